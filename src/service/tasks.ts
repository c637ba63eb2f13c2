// What the installed units run. Each resolves to its unit's exit status.
import { statSync } from "node:fs";
import { basename, parse } from "node:path";
import type { Outcome, Work } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import { orUndefined } from "../files/errors.ts";
import type { Status, WatchEvent } from "../generated/types.ts";
import { gather } from "../operations/gather.ts";
import type { Gathering } from "../operations/work.ts";
import type { LoadedFile } from "../profile/load.ts";
import { error, hasErrors, Refusal } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import { applyPatiently, highestStatus, type UnitContext } from "./attempts.ts";
import { loadFolder, withoutActions } from "./profiles.ts";
import { unescapeInstance } from "./quote.ts";
import { Results } from "./results.ts";

/** How long a service that is ordered after a profile waits for its devices. */
const DEVICE_WAIT_SECONDS = 60;

/** Applies the profiles that fit a node which udev has announced. */
export async function onDevice(node: string, context: UnitContext): Promise<Status> {
  // A replug makes a new inode. While this unit runs, systemd does not start it again for that.
  const inode = (): number | undefined => orUndefined(() => statSync(node).ino);
  for (;;) {
    const before = inode();
    const files = await loadFolder(context.folder);
    const request: Gathering = { host: context.host, devices: [node], ifPresent: true, triggered: true };
    const outcomes = await applyPatiently("device", () => gather(files, request), context);
    const now = inode();
    if (now === undefined) return STATUS.done;
    if (now === before || context.signal?.aborted) return statusOnDevices(outcomes, files);
  }
}

/** Writes even what reads right: the driver's cache hides what a camera lost in its sleep. */
export async function onResume(context: UnitContext): Promise<Status> {
  const files = (await loadFolder(context.folder)).map(withoutActions);
  const request: Gathering = { host: context.host, devices: [], ifPresent: true, rewrite: true };
  return statusOnDevices(await applyPatiently("resume", () => gather(files, request), context), files);
}

/** A file that cannot be read, or has no match, is no one camera's: it is reported, and fails no camera's unit. */
function statusOnDevices(outcomes: readonly Outcome[], files: readonly LoadedFile[]): Status {
  return highestStatus(
    outcomes.filter(
      ({ result, diagnostics }) =>
        files.some((each) => each.file === result.file && !hasErrors(each.diagnostics)) &&
        !diagnostics.some(({ code }) => code === "ambiguous-device"),
    ),
  );
}

/** Succeeds once one profile's devices are there and in its state. Throws Refusal when there is no such profile. */
export async function untilApplied(instance: string, context: UnitContext): Promise<Status> {
  const name = unescapeInstance(instance);
  const files = (await loadFolder(context.folder)).map(withoutActions);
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
  return highestStatus(await applyPatiently("profile", () => awaitWork(wanted.file, files, context), context));
}

/** The other files take part, since one of them may be the better fit for the device. */
async function awaitWork(file: string, files: readonly LoadedFile[], context: UnitContext): Promise<Work[]> {
  const request: Gathering = { host: context.host, devices: [] };
  const now = (await gather(files, request)).filter((work) => work.file === file);
  if (!now.some(({ worthWaiting }) => worthWaiting)) return now;
  context.onWait?.(`Waiting up to ${DEVICE_WAIT_SECONDS} s for the device of ${file}...`);
  const { gatherWithin } = await import("../operations/wait.ts");
  for await (const work of gatherWithin(DEVICE_WAIT_SECONDS, files, request, { ...context, onWait: undefined })) {
    // A failure to wait comes as the work of no file.
    if (work.file === file || !files.some((each) => each.file === work.file)) return [work];
  }
  return now;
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
