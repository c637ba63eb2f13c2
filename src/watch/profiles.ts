import { controlRecord } from "../control/record.ts";
import { STANDARD_INPUT } from "../files/read.ts";
import { loadProfiles, type LoadedFile } from "../profile/load.ts";
import { settingData, type LoadedProfile } from "../profile/profile.ts";
import { error, hasErrors, type Diagnostic } from "../text/diagnostic.ts";
import type { Log } from "./log.ts";

/** It stays the same object for as long as the file asks for the same. */
export interface Version {
  loaded: LoadedFile & { profile: LoadedProfile };
}

interface WatchedFile {
  /** Equal for two readings that ask for the same, or have the same errors. */
  reading: string;
  /** The last version with no error. Until there is one, any that has a match to claim its device with. */
  newest?: Version;
  /** The last that its devices took. */
  accepted?: Version;
  /** The devices refused the newest. */
  isSetAside?: boolean;
}

function readingOf(profile: LoadedProfile | undefined, diagnostics: Diagnostic[]): string {
  const entries = profile?.entries.map(({ match, optional, layers, declared }) => [
    match,
    optional,
    declared?.map(controlRecord),
    layers.map((layer) => layer.map((setting) => [setting.key.text, setting.optional, settingData(setting)])),
  ]);
  return JSON.stringify([entries, profile && !hasErrors(diagnostics) ? [] : diagnostics]);
}

const isGood = (version: Version | undefined): boolean =>
  version !== undefined && !hasErrors(version.loaded.diagnostics);

/** The profiles in force. An edit replaces one only if it reads well, and is set aside when a device refuses it. */
export class ProfileSet {
  /** The files whose change calls for a reload. */
  dependsOn: string[] = [];
  readonly #inputs: readonly string[];
  readonly #log: Log;
  #files = new Map<string, WatchedFile>();
  #fromInput: LoadedFile[] | undefined;

  constructor(inputs: readonly string[], log: Log) {
    this.#inputs = inputs;
    this.#log = log;
  }

  get inForce(): Version[] {
    return [...this.#files.values()].flatMap(
      ({ newest, accepted, isSetAside }) => (isSetAside ? accepted : newest) ?? [],
    );
  }

  /** False when there are errors and no good profile. */
  async load(): Promise<boolean> {
    const first = this.#fromInput === undefined;
    this.#fromInput ??= await loadProfiles(this.#inputs.filter((input) => input === STANDARD_INPUT));
    const fromDisk = await loadProfiles(this.#inputs.filter((input) => input !== STANDARD_INPUT));
    const files = [...this.#fromInput, ...fromDisk].map(refusingSavedPlans);
    const earlier = this.#files;
    this.#files = new Map(files.map((each) => [each.file, this.#update(earlier.get(each.file), each, first)]));
    for (const [file, { newest }] of earlier) {
      if (!this.#files.has(file) && isGood(newest)) this.#log.emit("reloaded", `${file} is gone`, { file });
    }
    this.dependsOn = files.flatMap(({ dependsOn }) => dependsOn);
    return this.inForce.some(isGood) || !files.some(({ diagnostics }) => hasErrors(diagnostics));
  }

  accept(version: Version): void {
    const watched = this.#files.get(version.loaded.file);
    if (watched) watched.accepted = version;
  }

  /** Returns to the last version that the devices took. False when there is none. */
  setAside(version: Version): boolean {
    const { file } = version.loaded;
    const watched = this.#files.get(file);
    if (watched?.newest !== version || !watched.accepted || watched.accepted === version) return false;
    this.#log.emit("notice", `keeping the last good version of ${file}`, { file });
    return (watched.isSetAside = true);
  }

  /** Puts a version in force again. False when an edit has replaced it. */
  takeUp(version: Version): boolean {
    const watched = this.#files.get(version.loaded.file);
    if (watched?.newest === version) watched.isSetAside = false;
    return watched?.newest === version;
  }

  #update(earlier: WatchedFile | undefined, loaded: LoadedFile, first: boolean): WatchedFile {
    const { file, profile, diagnostics } = loaded;
    const reading = readingOf(profile, diagnostics);
    const read = profile && { loaded: { ...loaded, profile } };
    if (earlier?.reading === reading) {
      // Its lines may have moved.
      if (earlier.newest && isGood(read)) Object.assign(earlier.newest, read);
      return earlier;
    }
    if (hasErrors(diagnostics) && isGood(earlier?.newest)) {
      this.#log.emit("failed", `keeping the last good version of ${file}`, { file, diagnostics });
      return { ...earlier, reading };
    }
    if (isGood(read) && !first) this.#log.emit("reloaded", `reloaded ${file}`, { file });
    this.#log.notice(diagnostics, file);
    return { reading, newest: read, accepted: read && earlier?.accepted };
  }
}

function refusingSavedPlans(loaded: LoadedFile): LoadedFile {
  const summary = `${loaded.file} is a saved plan, which holds only once`;
  return loaded.savedPlan
    ? { ...loaded, diagnostics: [error("wrong-kind", summary, "Watch the profile itself.")] }
    : loaded;
}
