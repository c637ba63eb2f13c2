import { STATUS } from "../apply/status.ts";
import { Transaction } from "../apply/transaction.ts";
import type { RunReport } from "../generated/types.ts";
import type { PlanOptions } from "../options.ts";
import type { Environment } from "./environment.ts";
import { gather } from "./gather.ts";
import { filesOf, gatheringOf } from "./inputs.ts";
import { runReport } from "./report.ts";

export async function plan(options: PlanOptions, environment: Environment): Promise<RunReport> {
  const files = await filesOf(options);
  const gathering = gatheringOf(options, environment);
  const transactions = (await gather(files, gathering)).map((work) => new Transaction(work, environment));
  let report = runReport("plan", await Promise.all(transactions.map((each) => each.preview("planned"))));
  if (options.out !== undefined) {
    const inputs = [...options.profiles.map(String), ...files.flatMap((file) => file.dependsOn), ...gathering.devices];
    report = (await import("./save-run.ts")).saveRun(report, transactions, options.out, inputs);
  }
  const tellsChanges = options.detailedExitCode && report.changed && report.status < STATUS.changes;
  return tellsChanges ? { ...report, status: STATUS.changes } : report;
}
