import { error, Refusal, warning, type Diagnostic } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";
import { count } from "../../text/words.ts";
import type { Line } from "./lines.ts";

const MOST_WARNINGS = 20;

/** Words the problems of one listing, and gives each its place. */
export class Problems {
  readonly #source: Source;
  readonly #warnings: Diagnostic[] = [];
  #unshown = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  get warnings(): Diagnostic[] {
    if (this.#unshown === 0) return this.#warnings;
    const summary = `${this.#source.file} has ${count(this.#unshown, "more problem")} like these`;
    return [...this.#warnings, warning("listing-line", summary)];
  }

  warn(code: string, summary: string, detail: string, line: Line): void {
    if (this.#warnings.length === MOST_WARNINGS) this.#unshown++;
    else this.#warnings.push(warning(code, summary, detail, this.#source.line(line.number)));
  }

  notUnderstood(what: string, line: Line): void {
    const fix = "It may be cut short or edited. Paste it again as v4l2-ctl printed it.";
    this.warn("listing-line", `cannot understand this ${what}, so it is left out`, fix, line);
  }

  severalDevices(evidence: string, line: Line): Refusal {
    const summary = `${this.#source.file} holds listings of more than one device`;
    const detail = `${evidence} Keep one device's listing in each file.`;
    return new Refusal(error("several-devices", summary, detail, this.#source.line(line.number)));
  }

  tooLarge(what: string, limit: number, line: Line): Refusal {
    const summary = `${this.#source.file} has more than ${limit} ${what}`;
    const detail = "No device has that many. List the device again with v4l2-ctl --all.";
    return new Refusal(error("too-large", summary, detail, this.#source.line(line.number)));
  }
}
