// The changes that wait to be saved, and what other programs do to the file meanwhile.
import { hasFlag, type Control } from "../../control/control.ts";
import { isStreamId } from "../../control/ids.ts";
import { keyOf } from "../../control/names.ts";
import { sameValue, type Value } from "../../control/value.ts";
import type { VendorControl } from "../../control/vendor.ts";
import { labelOf, type Candidate } from "../../device/candidate.ts";
import type { Match } from "../../device/identity.ts";
import type { StreamMode } from "../../generated/types.ts";
import { planDevice, type SettingGoal } from "../../plan/plan.ts";
import { isMet } from "../../plan/stages.ts";
import type { Entry } from "../../profile/profile.ts";
import { entryFor } from "../../save/entry.ts";
import { editProfile, profileIn, readProfileFile, writeProfileEdit } from "../../save/index.ts";
import type { ProfileEdit, ProfileFile } from "../../save/index.ts";
import { streamOf } from "../../stream/controls.ts";
import { streamSection } from "../../stream/stream.ts";
import { diagnosticsOf, error, Refusal } from "../../text/diagnostic.ts";
import { listOf } from "../../text/words.ts";
import type { Unsaved } from "../api.ts";
import { differences, keepable } from "./settings.ts";

/** Where Save goes. The cameras of one run share it. */
export interface Destination {
  /** Absent when Save downloads. */
  file?: string;
  /** What this run wrote last, which is no edit by another program. */
  written?: Buffer;
}

/** What is to be saved from. */
export interface TunedCamera {
  candidate: Candidate;
  match: Match;
  start: readonly Control[];
  controls: readonly Control[];
  modes?: StreamMode[];
}

const DOWNLOAD = "camera.yaml";

export class Draft {
  unsaved: Unsaved;
  /** The controls that Save would write. */
  changed: ReadonlySet<number> = new Set();
  readonly #destination: Destination;
  /** Changed in the panel since the last save, and before it. */
  readonly #touched = new Set<number>();
  readonly #saved = new Set<number>();
  readonly #conflicts = new Set<number>();
  /** The last value sent to each setting that cannot be read back. */
  readonly #sent = new Map<number, Value>();
  #edited = false;
  #seen: { bytes?: Buffer; goals: SettingGoal[] } | undefined;
  #reviewed: readonly Control[] | undefined;

  constructor(destination: Destination) {
    this.#destination = destination;
    const { file = DOWNLOAD } = destination;
    this.unsaved = { file, download: !destination.file, settings: 0, lines: [], unapplied: [], diagnostics: [] };
  }

  touch(ids: readonly number[]): void {
    for (const id of ids) this.#touched.add(id);
    this.#reviewed = undefined;
  }

  send(id: number, value: Value): void {
    this.#sent.set(id, value);
    this.touch([id]);
  }

  withSent(controls: readonly Control[]): Control[] {
    return controls.map((control) => ({ ...control, value: this.#sent.get(control.id) ?? control.value }));
  }

  /** After a revert, only what was saved earlier is left to put right. */
  revert(): void {
    this.forget();
    this.touch([...this.#saved]);
  }

  forget(ids: Iterable<number> = [...this.#touched]): void {
    for (const id of ids) this.#touched.delete(id);
    this.acceptEdit();
  }

  /** The person has seen the other program's edit. */
  acceptEdit(): void {
    this.#conflicts.clear();
    this.#edited = false;
    this.#reviewed = undefined;
  }

  /** The file's entry for this camera, as the file is now. Throws Refusal. */
  async entry(candidate: Candidate, file = this.#read()): Promise<Entry | undefined> {
    const profile = await profileIn(file);
    return profile && entryFor(profile, candidate);
  }

  /** What is wrong with the file is for `review` to tell. */
  async declared(candidate: Candidate): Promise<readonly VendorControl[]> {
    try {
      return (await this.entry(candidate))?.declared ?? [];
    } catch (thrown) {
      if (thrown instanceof Refusal) return [];
      throw thrown;
    }
  }

  /** Brings `unsaved` up to date. It costs little when nothing has changed. */
  async review(camera: TunedCamera): Promise<void> {
    try {
      const file = this.#read();
      const same = this.#reviewed?.every((control, at) => isAlike(control, camera.controls[at]));
      if (!same || !sameBytes(file.bytes, this.#seen?.bytes)) await this.#edit(file, camera);
    } catch (thrown) {
      this.#reviewed = undefined;
      this.unsaved = { ...this.unsaved, lines: [], unapplied: [], diagnostics: diagnosticsOf(thrown) };
    }
  }

  /** Resolves to the profile's new text, or to nothing when there is nothing to save. Throws Refusal. */
  async save(camera: TunedCamera): Promise<string | undefined> {
    const edit = await this.#edit(this.#read(), camera);
    if (!edit || !this.#destination.file) return edit?.text;
    const disputed = camera.controls.filter(({ id }) => this.#conflicts.has(id)).map(keyOf);
    if (disputed.length > 0) {
      const summary = `another program has changed ${listOf(disputed, "and")} in ${edit.file}, so nothing was saved`;
      throw new Refusal(error("file-changed", summary, "Choose between the file's value and yours, then save again."));
    }
    writeProfileEdit(edit);
    this.#destination.written = edit.after;
    for (const id of this.changed) this.#saved.add(id);
    this.forget();
    return edit.text;
  }

  #read(): ProfileFile {
    const { file } = this.#destination;
    return file === undefined ? { file: DOWNLOAD } : readProfileFile(file);
  }

  async #edit(file: ProfileFile, camera: TunedCamera): Promise<ProfileEdit | undefined> {
    const { candidate, match, start, controls, modes } = camera;
    const { layers = [] } = (await this.entry(candidate, file)) ?? {};
    const { goals } = planDevice(
      { layers, label: labelOf(candidate), driver: candidate.identity.driver, streamFacts: { modes } },
      controls,
    );
    const unmet = goals.filter((goal) => !isMet(goal)).map(({ control }) => control);
    this.#noteEdit(file, goals);
    for (const id of this.#conflicts) if (!unmet.some((control) => control.id === id)) this.#conflicts.delete(id);

    // A setting that is back where it started needs no line, unless the file says something else.
    const due = new Set([...differences(controls, start), ...unmet].map(({ id }) => id));
    const kept = keepable(controls).flatMap(({ id }) => (due.has(id) ? [id] : []));
    const ids = [...kept, ...this.#sent.keys()].filter((id) => this.#touched.has(id));
    const settings = ids.filter((id) => !isStreamId(id)).map((id) => ({ id, value: this.#sent.get(id) }));
    const section = ids.some(isStreamId) ? Object.entries(streamSection(streamOf(keepable(controls)))) : [];
    const stream = Object.fromEntries(section.map(([key, value]) => [key, String(value)]));
    const edit =
      ids.length > 0 ? await editProfile(file, [{ candidate, match, controls, modes, settings, stream }]) : undefined;

    const isRight = (id: number): boolean => goals.some((goal) => goal.control.id === id && isMet(goal));
    this.changed = new Set(ids.filter((id) => !isRight(id)));
    this.#reviewed = controls;
    this.unsaved = {
      ...this.unsaved,
      settings: this.changed.size,
      lines: (edit?.lines ?? []).map(({ kind, text }) => ({ mark: kind === "added" ? "+" : "-", text })),
      edited: this.#conflicts.size > 0 ? "conflict" : this.#edited ? "elsewhere" : undefined,
      unapplied: unmet.filter(({ id }) => !this.#touched.has(id)).map(keyOf),
      diagnostics: edit?.diagnostics ?? [],
    };
    return edit?.lines.length ? edit : undefined;
  }

  #noteEdit({ bytes }: ProfileFile, goals: SettingGoal[]): void {
    const seen = this.#seen;
    this.#seen = { bytes, goals };
    const { written } = this.#destination;
    if (!seen || sameBytes(bytes, seen.bytes) || (written && sameBytes(bytes, written))) return;
    this.#edited = true;
    for (const { control, value } of goals) {
      const before = seen.goals.find((goal) => goal.control.id === control.id)?.value;
      if (this.#touched.has(control.id) && !sameValue(before, value)) this.#conflicts.add(control.id);
    }
  }
}

/** As far as saving goes. What the device sets by itself is never saved. */
function isAlike(before: Control, now: Control | undefined): boolean {
  if (before.id !== now?.id) return false;
  const isOwn = hasFlag(now, "read-only") || (hasFlag(now, "volatile") && !hasFlag(now, "execute-on-write"));
  return isOwn || before.value === now.value || sameValue(before.value, now.value);
}

function sameBytes(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}
