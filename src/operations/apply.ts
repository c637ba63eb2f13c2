import type { Context } from "../apply/context.ts";
import type { RunReport } from "../generated/types.ts";
import type { ApplyOptions } from "../options.ts";
import { applyEach, applyIfConfirmed } from "./commit.ts";
import type { Environment } from "./environment.ts";
import { gather } from "./gather.ts";
import { filesOf, gatheringOf } from "./inputs.ts";
import { runReport } from "./report.ts";

/** Read the profiles, match them to devices, then plan and apply each in a transaction of its own. */
export async function apply(options: ApplyOptions, environment: Environment): Promise<RunReport> {
  const files = await filesOf(options);
  const gathering = gatheringOf(options, environment);
  const now = await gather(files, gathering);
  const { wait = 0, confirm, signal, onWait } = options;
  const context: Context = { ...environment, signal, onWait };
  const mustWait = wait > 0 && now.some(({ worthWaiting }) => worthWaiting);
  const works = mustWait ? (await import("./wait.ts")).gatherWithin(wait, files, gathering, context) : now;
  const outcomes = await (confirm ? applyIfConfirmed(works, context, confirm) : applyEach(works, context));
  return runReport("apply", outcomes);
}
