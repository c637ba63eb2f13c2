import { STANDARD_INPUT } from "../files/read.ts";
import { loadProfiles, type LoadedFile } from "../profile/load.ts";
import { settingData, type LoadedProfile } from "../profile/profile.ts";
import { error, hasErrors, type Diagnostic } from "../text/diagnostic.ts";
import type { Log } from "./log.ts";

export interface Version {
  profile: LoadedProfile;
  /** Equal for two versions that ask for the same. */
  fingerprint: string;
}

function versionOf(profile: LoadedProfile): Version {
  const entries = profile.entries.map(({ match, optional, layers }) => [
    match,
    optional,
    layers.map((layer) => layer.map((setting) => [setting.key.text, setting.optional, settingData(setting)])),
  ]);
  return { profile, fingerprint: JSON.stringify(entries) };
}

/** The profiles in force. An edit replaces one only if it reads well, and is taken back when a device refuses it. */
export class ProfileSet {
  /** The files whose change calls for a reload. */
  dependsOn: string[] = [];
  readonly #inputs: readonly string[];
  readonly #log: Log;
  #current = new Map<string, Version>();
  /** What an edit replaced, until a device has accepted the edit. */
  readonly #replaced = new Map<string, Version>();
  /** The last reading of each file, so that a file that did not change is not reported or tried again. */
  #seen = new Map<string, string>();
  #fromInput: LoadedFile[] | undefined;

  constructor(inputs: readonly string[], log: Log) {
    this.#inputs = inputs;
    this.#log = log;
  }

  get versions(): Version[] {
    return [...this.#current.values()];
  }

  /** False when there are errors and no profile is left. */
  async load(): Promise<boolean> {
    const first = this.#fromInput === undefined;
    this.#fromInput ??= await loadProfiles(this.#inputs.filter((input) => input === STANDARD_INPUT));
    const files = [
      ...this.#fromInput,
      ...(await loadProfiles(this.#inputs.filter((input) => input !== STANDARD_INPUT))),
    ];
    const [current, seen] = [new Map<string, Version>(), new Map<string, string>()];
    let failed = false;
    for (const { file, profile, savedPlan, diagnostics: own } of files) {
      const diagnostics = savedPlan
        ? [error("wrong-kind", `${file} is a saved plan, which holds only once`, "Watch the profile itself.")]
        : own;
      const read = profile && !hasErrors(diagnostics) ? versionOf(profile) : undefined;
      const reading = read?.fingerprint ?? JSON.stringify(diagnostics);
      const version =
        this.#seen.get(file) === reading ? this.#current.get(file) : this.#change(file, read, diagnostics, first);
      if (version) current.set(file, version.fingerprint === read?.fingerprint ? read : version);
      seen.set(file, reading);
      failed ||= hasErrors(diagnostics);
    }
    for (const file of this.#current.keys()) {
      if (!seen.has(file)) this.#log.emit("reloaded", `${file} is gone`, { file });
    }
    [this.#current, this.#seen] = [current, seen];
    this.dependsOn = files.flatMap(({ dependsOn }) => dependsOn);
    return current.size > 0 || !failed;
  }

  accept(file: string): void {
    this.#replaced.delete(file);
  }

  /** Returns to the version before the last edit. False when there is none. */
  revert(file: string): boolean {
    const earlier = this.#replaced.get(file);
    if (!earlier || !this.#current.has(file)) return false;
    this.#replaced.delete(file);
    this.#current.set(file, earlier);
    this.#log.emit("notice", `keeping the last good version of ${file}`, { file });
    return true;
  }

  #change(file: string, read: Version | undefined, diagnostics: Diagnostic[], first: boolean): Version | undefined {
    const earlier = this.#current.get(file);
    if (earlier && hasErrors(diagnostics)) {
      this.#log.emit("failed", `keeping the last good version of ${file}`, { file, diagnostics });
      return earlier;
    }
    if (read && !first) this.#log.emit("reloaded", `reloaded ${file}`, { file });
    this.#log.notice(diagnostics, file);
    if (earlier && !this.#replaced.has(file)) this.#replaced.set(file, earlier);
    return read;
  }
}
