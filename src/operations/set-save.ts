// `set --save`: the file is the last part of the transaction, so it and the devices change together or not at all.
import type { PlannedDevice, Saver } from "../apply/context.ts";
import { STATUS } from "../apply/status.ts";
import { surveyStream } from "../apply/stream.ts";
import { formatValue } from "../control/format.ts";
import { keyOf } from "../control/names.ts";
import { writesFlash } from "../control/vendor.ts";
import { labelOf, type Candidate, type Host } from "../device/candidate.ts";
import type { Device } from "../device/device.ts";
import { keysOf } from "../device/match.ts";
import type { RunReport } from "../generated/types.ts";
import type { DevicePlan, Step } from "../plan/plan.ts";
import { readNeeded } from "../plan/scope.ts";
import type { Entry, LoadedProfile, Setting } from "../profile/profile.ts";
import { streamSettings } from "../profile/stream.ts";
import {
  checkWritable,
  editProfile,
  entryFor,
  profileIn,
  readProfileFile,
  writeProfileEdit,
  type DeviceChanges,
  type ProfileEdit,
  type SettingToSave,
} from "../save/index.ts";
import { STREAM_KEYS } from "../stream/stream.ts";
import { error, note, type Diagnostic } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import { matchFor } from "./inspect.ts";
import { refusingLoss } from "./reading.ts";

/** Throws Refusal for a file that cannot be saved into, whatever the device. */
export async function saverFor(file: string, host: Host): Promise<ProfileSaver> {
  const original = readProfileFile(file);
  checkWritable(original);
  return new ProfileSaver(file, await profileIn(original), host);
}

class ProfileSaver implements Saver {
  readonly #file: string;
  readonly #profile: LoadedProfile | undefined;
  readonly #host: Host;
  #edit: ProfileEdit | undefined;
  #written: ProfileEdit | undefined;

  constructor(file: string, profile: LoadedProfile | undefined, host: Host) {
    this.#file = file;
    this.#profile = profile;
    this.#host = host;
  }

  get hasMatch(): boolean {
    return this.#profile?.entries.some(({ match }) => keysOf(match).length > 0) ?? false;
  }

  /** The file's entries for these devices, or all of them when none is named. Throws Refusal. */
  entriesFor(named: readonly Candidate[]): Entry[] | undefined {
    const profile = this.#profile;
    if (!profile || named.length === 0) return profile?.entries;
    return [...new Set(named.map((candidate) => entryFor(profile, candidate)))];
  }

  async check(devices: readonly PlannedDevice[]): Promise<void> {
    this.#edit = await this.#editFor(devices, false);
  }

  async write(devices: readonly PlannedDevice[]): Promise<void> {
    const wasComplete = devices.every(({ plan }) => plan.steps.every(({ value }) => value !== undefined));
    const edit = (wasComplete && this.#edit) || (await this.#editFor(devices, true));
    writeProfileEdit(edit);
    this.#written = edit;
  }

  report(run: RunReport): RunReport {
    if (!this.#written) {
      const told = run.status === STATUS.done ? [this.#nothingSaved()] : [];
      return {
        ...run,
        status: told.length > 0 ? STATUS.noDevice : run.status,
        diagnostics: [...run.diagnostics, ...told],
      };
    }
    const { file, before, lines, diagnostics } = this.#written;
    // What was said of a word is not said again of the line that it became.
    const fresh = diagnostics.filter(({ summary }) => !run.diagnostics.some((told) => told.summary === summary));
    return { ...run, diagnostics: [...run.diagnostics, ...fresh], saved: { file, created: !before, lines } };
  }

  #nothingSaved(): Diagnostic {
    return error("no-device", `no device of ${this.#file} is present, so nothing is set or saved`, "Plug one in.");
  }

  /** It reads the file again, now that the devices are locked, so that it keeps what an earlier holder saved. */
  async #editFor(devices: readonly PlannedDevice[], applied: boolean): Promise<ProfileEdit> {
    const original = readProfileFile(this.#file);
    const profile = await profileIn(original);
    const notes = devices.flatMap(({ plan }) => plan.steps.filter(isFlashWrite).map(leftOut));
    const changes: DeviceChanges[] = [];
    for (const { candidate, device, plan } of devices) {
      const layers = [
        ...(profile ? entryFor(profile, candidate).layers : []),
        plan.bound.map(({ setting }) => setting),
      ];
      if (plan.stream.goals.length > 0) notes.push(...partOfStream(this.#file, layers));
      changes.push({
        candidate,
        match: profile ? {} : await matchFor(candidate, this.#host, notes),
        ...(await refusingLoss(candidate, readFor(device, layers, labelOf(candidate)))),
        settings: settingsIn(plan, applied),
        stream: Object.fromEntries(
          plan.stream.goals.map(({ control, value }) => [control.name, formatValue(control, value)]),
        ),
      });
    }
    const edit = await editProfile(original, changes);
    return { ...edit, diagnostics: [...notes, ...edit.diagnostics] };
  }
}

async function readFor(
  device: Device,
  layers: readonly Setting[][],
  label: string,
): Promise<Pick<DeviceChanges, "controls" | "modes">> {
  const known = await readNeeded(device, layers);
  const { controls, facts } = await surveyStream(device, { layers, label }, known);
  return { controls: [...known, ...controls], modes: facts.modes };
}

/** A value that depends on another write is known only once that is applied. */
function settingsIn({ goals, steps }: DevicePlan, applied: boolean): SettingToSave[] {
  const others = steps.filter(({ action, value }) => (value === undefined ? applied : action === "trigger"));
  return [...goals, ...others]
    .filter((each) => !each.setting.stream && !isFlashWrite(each))
    .map(({ control, value, node, setting }) => ({
      id: control.id,
      value,
      spelling: setting.move || control.type === "button" ? undefined : node,
      options: setting,
    }));
}

/** What works with the camera's present format may not with the one that it starts in. */
function partOfStream(file: string, layers: readonly Setting[][]): Diagnostic[] {
  const missing = STREAM_KEYS.filter((key) => !streamSettings(layers).has(key));
  if (missing.length === 0) return [];
  const fix = `What is left out keeps whatever value it has, and an apply fails when that does not go with the rest. To be sure after a replug, save ${missing.length > 1 ? "those" : "that"} too.`;
  return [note("part-of-stream", `the stream in ${file} has no ${listOf(missing, "or")}`, fix)];
}

function isFlashWrite({ control, value }: Pick<Step, "control" | "value">): boolean {
  return writesFlash(control, value);
}

function leftOut({ control }: Step): Diagnostic {
  const why = "It writes the camera's flash, which a profile would wear out.";
  return note("not-saved", `${keyOf(control)} is done, and left out of the profile`, why);
}
