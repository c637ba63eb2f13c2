import type { Match } from "../device/identity.ts";
import { error, note, Refusal, warning, type Diagnostic, type SourceRange } from "../text/diagnostic.ts";
import { printable } from "../text/escape.ts";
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
  /** Someone wrote it to be sent, so an action is meant. Otherwise a tool may have saved it along with everything else. */
  commanded?: boolean;
  /** The camera may not have such a control. */
  optional?: boolean;
  /** The preset that it belongs to, when that is not the one imported. */
  sparePreset?: string;
  at: Excerpt;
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

/** What a reader has found in a file: settings by camera, and what it had to leave out. */
export class Findings {
  readonly source: Source;
  readonly cameras = new Map<string, { camera: Camera; settings: FoundSetting[] }>();
  readonly #diagnostics: Diagnostic[] = [];
  #unreported = 0;
  #settings = 0;

  constructor(source: Source) {
    this.source = source;
  }

  add(camera: Camera, setting: FoundSetting): void {
    if (++this.#settings > LIMITS.controls) throw this.tooLarge(`${LIMITS.controls} settings`, setting.at);
    const pairs = Object.entries(camera.match).sort();
    const key = JSON.stringify(pairs.length > 0 ? pairs : (camera.label ?? ""));
    const known = this.cameras.get(key) ?? { camera: { ...camera }, settings: [] };
    known.camera.caveat ??= camera.caveat;
    known.settings.push(setting);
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
    if (this.#unreported === 0) return sorted;
    return [...sorted, warning("too-many", `${this.#unreported} more warnings and notes are not shown`)];
  }

  #report(make: typeof note, code: string, summary: string, detail: string | undefined, at: Excerpt): void {
    if (this.#diagnostics.length >= MOST_DIAGNOSTICS) this.#unreported++;
    else this.#diagnostics.push(make(code, summary, detail, this.placeOf(at)));
  }
}

/** Text from the file, fit for a message. */
export function shown(text: string): string {
  return printable(shorten(text).replaceAll(UNKNOWN, "..."));
}
