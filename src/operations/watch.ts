import { STATUS } from "../apply/status.ts";
import type { Status } from "../generated/types.ts";
import type { WatchOptions } from "../options.ts";
import { diagnosticsOf } from "../text/diagnostic.ts";
import { Log } from "../watch/log.ts";
import { watchUntilAborted } from "../watch/watch.ts";
import type { Environment } from "./environment.ts";

export async function watch(options: WatchOptions, environment: Environment): Promise<Status> {
  const log = new Log(options.onEvent);
  try {
    return (await watchUntilAborted(options, environment, log)) ? STATUS.done : STATUS.refused;
  } catch (thrown) {
    log.emit("failed", "cannot watch", { diagnostics: diagnosticsOf(thrown) });
    return STATUS.refused;
  }
}
