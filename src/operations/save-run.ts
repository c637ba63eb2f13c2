import { readFileSync, statSync } from "node:fs";
import { STATUS } from "../apply/status.ts";
import type { Transaction } from "../apply/transaction.ts";
import { orUndefined } from "../files/errors.ts";
import { writeOutput } from "../files/write.ts";
import type { RunReport, SavedPlan } from "../generated/types.ts";
import { savePlan } from "../plan/saved.ts";
import { diagnosticsOf, error, note, Refusal } from "../text/diagnostic.ts";
import { toJson } from "../text/escape.ts";
import { LIMITS } from "../text/limits.ts";

/** A plan with errors is not saved. */
export function saveRun(
  report: RunReport,
  transactions: readonly Transaction[],
  path: string,
  inputs: readonly string[],
): RunReport {
  if (report.status !== STATUS.done) {
    return { ...report, diagnostics: [...report.diagnostics, note("not-saved", `${path} is not written`)] };
  }
  const saved: SavedPlan = {
    version: 1,
    kind: "saved-plan",
    transactions: transactions
      .filter(({ members }) => members.length > 0)
      .map((transaction) => ({
        file: transaction.outcome().result.file,
        devices: transaction.members.flatMap(({ job, prepared }) =>
          prepared?.plan ? [savePlan(job.candidate.identity, prepared.plan, prepared.before)] : [],
        ),
      })),
  };
  try {
    if (holdsProfile(path)) {
      throw new Refusal(
        error("unwritable", `${path} is a profile, and would be lost`, "Choose another name for the plan."),
      );
    }
    writeOutput(path, `${toJson(saved, 2)}\n`, inputs);
    return report;
  } catch (thrown) {
    return {
      ...report,
      status: STATUS.refused,
      changed: false,
      diagnostics: [...report.diagnostics, ...diagnosticsOf(thrown)],
    };
  }
}

function holdsProfile(path: string): boolean {
  const stats = orUndefined(() => statSync(path));
  const text =
    stats?.isFile() && stats.size <= LIMITS.fileBytes ? orUndefined(() => readFileSync(path, "utf8")) : undefined;
  return /^(?:controls|devices|extends):|"controls"\s*:/m.test(text ?? "");
}
