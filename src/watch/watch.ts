import { dirname } from "node:path";
import type { Context } from "../apply/context.ts";
import type { Host } from "../device/candidate.ts";
import type { Stop } from "../device/events.ts";
import type { WatchOptions } from "../options.ts";
import { isProfileName } from "../profile/load.ts";
import { listOf } from "../text/words.ts";
import type { Log } from "./log.ts";
import { ProfileSet } from "./profiles.ts";
import { Serial } from "./serial.ts";
import { Watcher } from "./watcher.ts";

/** A save or a checkout is several changes in a row. Reading waits for their end. */
const EDIT_SETTLES_MS = 100;

/** False when no profile could be read at the start. */
export async function watchUntilAborted(
  options: WatchOptions,
  environment: Context & { host: Host },
  log: Log,
): Promise<boolean> {
  const profiles = new ProfileSet(options.profiles, log);
  if (!(await profiles.load())) return false;
  // The command makes its signal only when asked, so that SIGTERM still ends a read of standard input.
  const { profiles: inputs, signal } = options;
  const events = await environment.host.listen();
  const onWait = (message: string): void => log.emit("notice", message);
  const watcher = new Watcher(profiles, { ...environment, signal, onWait, events, log });
  let stops: Stop[] = [];
  let cancelReload: Stop | undefined;

  const reloads = new Serial(async () => {
    if (signal.aborted) return;
    await profiles.load();
    listen();
    watcher.review();
  });
  const onEdit = (): void => {
    cancelReload?.();
    cancelReload = environment.clock.after(EDIT_SETTLES_MS, () => void reloads.request());
  };
  function listen(): void {
    const earlier = stops;
    const links = profiles.inForce.flatMap(({ loaded }) =>
      loaded.profile.entries.flatMap(({ match }) => match.path ?? []),
    );
    stops = [
      events.onEdits([...inputs, ...profiles.dependsOn], isProfileName, onEdit),
      events.onArrivals(links.map(dirname), () => watcher.devicesChanged()),
    ];
    for (const stop of earlier) stop();
  }

  try {
    listen();
    log.emit("started", `watching ${listOf(inputs, "and")}`);
    // An edit between the first reading and the first watch raised no event.
    await reloads.request();
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve, { once: true }));
  } finally {
    await reloads.idle();
    for (const stop of stops) stop();
    cancelReload?.();
    await watcher.stop();
    await events.close();
  }
  log.emit("stopped", "stopped");
  return true;
}
