import type { Outcome } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import { Budget, pairsOf } from "../document/node.ts";
import { parseDocument } from "../document/parse.ts";
import { readSource, STANDARD_INPUT } from "../files/read.ts";
import { writeOutput } from "../files/write.ts";
import type { RunReport, SavedPlan } from "../generated/types.ts";
import { savePlan } from "../plan/saved.ts";
import { diagnosticsOf, error, note, Refusal } from "../text/diagnostic.ts";
import { toJson } from "../text/escape.ts";
import { LIMITS } from "../text/limits.ts";
import type { Source } from "../text/source.ts";

const SECTIONS = ["match", "controls", "stream", "vendor_controls", "devices", "extends"];

/** A plan with errors is not saved. */
export async function saveRun(
  report: RunReport,
  outcomes: readonly Outcome[],
  path: string,
  inputs: readonly string[],
): Promise<RunReport> {
  if (report.status !== STATUS.done) {
    return { ...report, diagnostics: [...report.diagnostics, note("not-saved", `${path} is not written`)] };
  }
  const saved: SavedPlan = {
    version: 1,
    kind: "saved-plan",
    transactions: outcomes
      .filter(({ plans }) => plans.length > 0)
      .map(({ file, plans }) => ({
        file,
        devices: plans.map(({ candidate, plan, before }) => savePlan(candidate.identity, plan, before)),
      })),
  };
  try {
    if (await holdsProfile(path)) {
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

/** A profile with a mistake in it is as much someone's work as a valid one. */
async function holdsProfile(path: string): Promise<boolean> {
  if (path === STANDARD_INPUT) return false;
  let source: Source | undefined;
  try {
    source = readSource(path, LIMITS.fileBytes, true);
    const root = await parseDocument(source, new Budget(LIMITS.values));
    const keys = pairsOf(root).map(({ key }) => key.text);
    return keys.some((key) => SECTIONS.includes(key));
  } catch (thrown) {
    diagnosticsOf(thrown);
    return new RegExp(`(?:^|[{,])\\s*["']?(?:${SECTIONS.join("|")})["']?\\s*:`, "m").test(source?.text ?? "");
  }
}
