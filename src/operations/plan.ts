import { runReport } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import type { RunReport } from "../generated/types.ts";
import type { PlanOptions } from "../options.ts";
import { preview } from "../reconcile/reconcile.ts";
import type { Environment } from "./environment.ts";
import { devicesOf, filesOf, triggerOf } from "./inputs.ts";

export async function plan(options: PlanOptions, environment: Environment): Promise<RunReport> {
  const files = await filesOf(options);
  const devices = devicesOf(options, environment);
  const outcomes = await preview(files, devices, triggerOf(options), environment);
  let report = runReport("plan", outcomes);
  if (options.out !== undefined) {
    const inputs = [...options.profiles.map(String), ...files.flatMap((file) => file.dependsOn), ...devices.named];
    report = await (await import("./save-run.ts")).saveRun(report, outcomes, options.out, inputs);
  }
  const tellsChanges = options.detailedExitCode && report.changed && report.status < STATUS.changes;
  return tellsChanges ? { ...report, status: STATUS.changes } : report;
}
