import type { Match } from "../device/identity.ts";
import { error, note, Refusal, warning, type Diagnostic, type SourceRange } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import type { Source } from "../text/source.ts";
import { shorten } from "../text/words.ts";
import { UNKNOWN, type Excerpt } from "./excerpt.ts";

/** One control's value, as the other tool's file has it. */
export interface FoundSetting {
  /** Empty where the file gives only an ID. */
  name: string;
  id?: number;
  value: bigint | string;
  /** A number on a menu is the item's own value, not its index. */
  byItem?: boolean;
  /** It is no control but a part of the stream, and `name` says which. */
  ofStream?: boolean;
  /** Someone wrote it to be sent, so an action is meant. Otherwise a tool may have saved it along with everything else. */
  commanded?: boolean;
  /** The camera may not have such a control. */
  optional?: boolean;
  /** The preset that it belongs to, when that is not the one imported. */
  sparePreset?: string;
  /** A loop or a function gives this very setting more than once. */
  repeated?: boolean;
  at: Excerpt;
}

/** Why the settings in a part of the file, if it has any, are not imported. */
export interface Explanation {
  reason: string;
  fix: string;
}

export interface Camera {
  /** Empty where the file does not say which camera it means. */
  match: Match;
  /** What the file calls it. Tells apart cameras that have no match. */
  label?: string;
  /** Told to the user once, if the camera gets any settings. */
  caveat?: { code: string; summary: string; detail: string; at: Excerpt };
}

const MOST_DIAGNOSTICS = 1000;
export const BY_HAND = "Add the setting to the profile by hand.";

/** What a reader has found in a file: settings by camera, and what it had to leave out. */
export class Findings {
  readonly source: Source;
  readonly cameras = new Map<string, { camera: Camera; settings: Map<string, FoundSetting> }>();
  /** The functions of a script that set what they are given. The net reports a call of one that did not run. */
  readonly setters = new Set<string>();
  /** How often a setting has been added, repeats included. */
  additions = 0;
  readonly #diagnostics: Diagnostic[] = [];
  readonly #reported = new Set<string>();
  /** Marks each character that has reached a setting or a diagnostic. The net looks at the others. */
  readonly #accounted: Uint8Array;
  readonly #explanations = new Map<string, { from: number; to: number; explanation: Explanation }>();
  #settings = 0;

  constructor(source: Source) {
    this.source = source;
    this.#accounted = new Uint8Array(source.text.length);
  }

  add(camera: Camera, setting: FoundSetting): void {
    this.additions++;
    this.accountFor(setting.at);
    const pairs = Object.entries(camera.match).sort();
    const key = JSON.stringify(pairs.length > 0 ? pairs : (camera.label ?? ""));
    const known = this.cameras.get(key) ?? { camera: { ...camera }, settings: new Map() };
    known.camera.caveat ??= camera.caveat;
    const identity = [setting.at.start, setting.name, setting.value].join();
    const repeated = known.settings.delete(identity);
    if (!repeated && ++this.#settings > LIMITS.controls) throw this.tooLarge(`${LIMITS.controls} settings`, setting.at);
    known.settings.set(identity, { ...setting, repeated });
    if (this.cameras.set(key, known).size > LIMITS.devices) {
      throw this.tooLarge(`${LIMITS.devices} devices`, setting.at);
    }
  }

  warn(code: string, summary: string, detail: string | undefined, at: Excerpt): void {
    this.#report(warning, code, summary, detail, at);
  }

  note(code: string, summary: string, detail: string | undefined, at: Excerpt): void {
    this.#report(note, code, summary, detail, at);
  }

  /** For what may have been meant as a setting, but cannot be read as one. */
  leaveOut(what: string, reason: string, fix: string, at: Excerpt): void {
    this.warn("left-out", `${shown(what)} is left out: ${reason}`, fix, at);
  }

  notAControl(name: string, at: Excerpt): void {
    this.note("not-a-control", `${shown(name)} is left out: it is not a V4L2 control`, undefined, at);
  }

  /** For a file that holds settings of its own, and that import does not open. */
  otherFile(what: string, at: Excerpt, fix = "If it sets controls, import it too."): void {
    this.warn("other-file", `${what} is not read`, fix, at);
  }

  /** Keeps the net from reporting text that the reader has understood. Settings and diagnostics do so by themselves. */
  accountFor({ offsets }: Excerpt): void {
    for (const offset of offsets) this.#accounted[offset] = 1;
  }

  isAccountedFor(from: number, to: number): boolean {
    return this.#accounted.subarray(from, to).includes(1);
  }

  /** Gives the net the reason for what it finds between two offsets, or takes that reason back. */
  explain(from: number, to: number, explanation: Explanation | undefined): void {
    if (explanation) this.#explanations.set(`${from}-${to}`, { from, to, explanation });
    else this.#explanations.delete(`${from}-${to}`);
  }

  explainAll({ start, offsets }: Excerpt, explanation: Explanation): void {
    const end = offsets.at(-1) ?? start;
    // Text that was put together from variables stands in no one place.
    if (end - start < 2 * offsets.length) this.explain(start, end, explanation);
  }

  /** That of the smallest part around the offset. */
  explanationAt(offset: number): Explanation | undefined {
    let best: { from: number; to: number; explanation: Explanation } | undefined;
    for (const part of this.#diagnostics.length < MOST_DIAGNOSTICS ? this.#explanations.values() : []) {
      if (part.from <= offset && offset <= part.to && (!best || part.to - part.from <= best.to - best.from)) {
        best = part;
      }
    }
    return best?.explanation;
  }

  tooLarge(limit: string, at: Excerpt): Refusal {
    const fix = "Import only the part of the file that sets controls.";
    return new Refusal(error("too-large", `this goes past the limit of ${limit}`, fix, this.placeOf(at)));
  }

  placeOf({ start, offsets }: Excerpt): SourceRange {
    return this.source.range(start, offsets.reduce((last, offset) => Math.max(last, offset), start) + 1);
  }

  /** In the order of the file. */
  diagnostics(): Diagnostic[] {
    const sorted = [...this.#diagnostics].sort(
      ({ source: a }, { source: b }) => (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0),
    );
    const unshown = this.#reported.size - sorted.length;
    if (unshown === 0) return sorted;
    return [...sorted, warning("too-many", `${unshown} more warnings and notes are not shown`)];
  }

  #report(make: typeof note, code: string, summary: string, detail: string | undefined, at: Excerpt): void {
    this.accountFor(at);
    // A loop comes past one place many times.
    const identity = `${at.start} ${summary}`;
    if (this.#reported.has(identity)) return;
    this.#reported.add(identity);
    if (this.#diagnostics.length < MOST_DIAGNOSTICS) {
      this.#diagnostics.push(make(code, summary, detail, this.placeOf(at)));
    }
  }
}

/** Text from the file, fit for a message. */
export function shown(text: string): string {
  return shorten(text.replaceAll(UNKNOWN, "...").replace(/[\u2060\u200b]/g, ""));
}
