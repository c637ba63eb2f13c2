import { dirname } from "node:path";
import type { Context } from "../apply/context.ts";
import type { Host } from "../device/candidate.ts";
import type { WatchOptions } from "../options.ts";
import { listOf } from "../text/words.ts";
import { watchArrivals } from "../v4l2/arrivals.ts";
import { Notifier, type Stop } from "../v4l2/notifier.ts";
import { watchEdits } from "./edits.ts";
import type { Log } from "./log.ts";
import { ProfileSet } from "./profiles.ts";
import { Roster } from "./roster.ts";
import { Serial } from "./serial.ts";

/** A save or a checkout is several changes in a row. Reading waits for their end. */
const EDIT_SETTLES_MS = 100;

/** False when no profile could be read at the start. */
export async function watchUntilAborted(
  { profiles: inputs, signal }: WatchOptions,
  { host, ...rest }: Context & { host: Host },
  log: Log,
): Promise<boolean> {
  const profiles = new ProfileSet(inputs, log);
  if (!(await profiles.load())) return false;
  const notifier = new Notifier();
  const context: Context = { ...rest, signal, onWait: (message) => log.emit("notice", message) };
  const roster = new Roster({ host, notifier, context, log, profiles });
  let stops: Stop[] = [];
  let settling: NodeJS.Timeout | undefined;

  const reloads = new Serial(async () => {
    if (signal.aborted) return;
    await profiles.load();
    arm();
    void roster.review();
  });
  const onEdit = (): void => {
    clearTimeout(settling);
    settling = setTimeout(() => void reloads.request(), EDIT_SETTLES_MS);
  };
  function arm(): void {
    const earlier = stops;
    const links = profiles.versions.flatMap(({ profile }) => profile.entries.flatMap(({ match }) => match.path ?? []));
    stops = [
      watchEdits(notifier, [...inputs, ...profiles.dependsOn], onEdit),
      watchArrivals(notifier, links.map(dirname), () => void roster.review()),
    ];
    for (const stop of earlier) stop();
  }

  try {
    arm();
    log.emit("started", `watching ${listOf(inputs, "and")}`);
    // An edit between the first reading and the first watch raised no event.
    await reloads.request();
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve, { once: true }));
  } finally {
    await reloads.idle();
    for (const stop of stops) stop();
    clearTimeout(settling);
    await roster.stop();
    await notifier.close();
  }
  log.emit("stopped", "stopped");
  return true;
}
