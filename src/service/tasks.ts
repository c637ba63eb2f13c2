// What the installed units run. Each resolves to its unit's exit status.
import { basename, parse } from "node:path";
import { runReport, type Outcome } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import type { Status, WatchEvent } from "../generated/types.ts";
import type { LoadedFile } from "../profile/load.ts";
import { ActionLog, plugAt } from "../reconcile/actions.ts";
import { triggerFor } from "../reconcile/triggers.ts";
import { error, hasErrors, Refusal } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import { reconcilePatiently, type UnitContext } from "./attempts.ts";
import { loadFolder } from "./profiles.ts";
import { unescapeInstance } from "./quote.ts";
import { Results } from "./results.ts";

/** How long a service that is ordered after a profile waits for its devices. */
const DEVICE_WAIT_SECONDS = 60;
/** Two cameras of one file that come together each bring an apply of that file. */
const actionsDone = new ActionLog();

/** Applies the profiles that fit a node which udev has announced. */
export async function onDevice(node: string, context: UnitContext): Promise<Status> {
  // While this unit runs, systemd does not start it again for a replug.
  for (;;) {
    const before = plugAt(node);
    const files = await loadFolder(context.folder);
    const trigger = triggerFor("arrival", { actionsDone });
    const outcomes = await reconcilePatiently({ cause: "device", files, node, trigger }, context);
    const now = plugAt(node);
    if (now === undefined) return STATUS.done;
    if (now === before || context.signal?.aborted) return statusOnDevices(outcomes, files);
  }
}

export async function onResume(context: UnitContext): Promise<Status> {
  const files = await loadFolder(context.folder);
  const trigger = triggerFor("resume");
  return statusOnDevices(await reconcilePatiently({ cause: "resume", files, trigger }, context), files);
}

/** A file that cannot be read, or has no match, is no one camera's: it is reported, and fails no camera's unit. */
function statusOnDevices(outcomes: readonly Outcome[], files: readonly LoadedFile[]): Status {
  const counts = ({ file, noDevice }: Outcome): boolean =>
    noDevice !== "ambiguous" && files.some((each) => each.file === file && !hasErrors(each.diagnostics));
  return runReport("apply", outcomes.filter(counts)).status;
}

/** Succeeds once one profile's devices are there and in its state. Throws Refusal when there is no such profile. */
export async function untilApplied(instance: string, context: UnitContext): Promise<Status> {
  const name = unescapeInstance(instance);
  const files = await loadFolder(context.folder);
  const wanted =
    files.find(({ file }) => basename(file) === name) ?? files.find(({ file }) => parse(file).name === name);
  if (!wanted) {
    const names = listOf(
      files.map(({ file }) => parse(file).name),
      "or",
    );
    const fix = names ? `After the @ in the unit's name, write ${names}.` : "Put the profile there.";
    throw new Refusal(error("no-profiles", `there is no profile named ${name} in ${context.folder}`, fix));
  }
  const trigger = triggerFor("ordering", { waitSeconds: DEVICE_WAIT_SECONDS, only: (file) => file === wanted.file });
  return runReport("apply", await reconcilePatiently({ cause: "profile", files, trigger }, context)).status;
}

/** `watch`, with its results kept for status. */
export async function keepWatch(
  context: UnitContext & { signal: AbortSignal },
  onEvent: (event: WatchEvent) => void,
): Promise<Status> {
  const { watch } = await import("../operations/watch.ts");
  const { folder, signal, host, clock, journal } = context;
  const results = new Results(journal.folder);
  const record = (event: WatchEvent): void => {
    results.recordEvent(event);
    onEvent(event);
  };
  return watch({ profiles: [folder], signal, onEvent: record }, { host, clock, journal });
}
