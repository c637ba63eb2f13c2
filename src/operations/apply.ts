import { runReport } from "../apply/outcome.ts";
import type { RunReport } from "../generated/types.ts";
import type { ApplyOptions } from "../options.ts";
import { reconcile } from "../reconcile/reconcile.ts";
import type { Environment } from "./environment.ts";
import { devicesOf, filesOf, triggerOf } from "./inputs.ts";

export async function apply(options: ApplyOptions, environment: Environment): Promise<RunReport> {
  const files = await filesOf(options);
  const { confirm, signal, onWait } = options;
  const context = { ...environment, confirm, signal, onWait };
  return runReport("apply", await reconcile(files, devicesOf(options, environment), triggerOf(options), context));
}
