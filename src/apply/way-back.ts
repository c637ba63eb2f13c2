// One device's journal record through one transaction. A disk that fails gives a warning and never stops the apply.
import { byId, formatId, type Control } from "../control/control.ts";
import { controlFrom, controlRecord } from "../control/record.ts";
import { modeGoverning } from "../control/relations.ts";
import { sameValue } from "../control/value.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import { reasonOf } from "../files/errors.ts";
import type { JournalRecord } from "../generated/types.ts";
import { diagnosticsOf, warning, type Diagnostic } from "../text/diagnostic.ts";
import type { Journal } from "./journal.ts";

export class WayBack {
  readonly #journal: Journal;
  readonly #candidate: Candidate;
  readonly #diagnostics: Diagnostic[];
  #previous: JournalRecord | undefined;
  #damaged = false;
  #current: JournalRecord | undefined;

  constructor(journal: Journal, candidate: Candidate, diagnostics: Diagnostic[]) {
    this.#journal = journal;
    this.#candidate = candidate;
    this.#diagnostics = diagnostics;
  }

  /** Reads the existing record, and warns when it is damaged or its apply never finished. `isIdle` is false while that apply runs. */
  async look(isIdle: () => boolean = () => true): Promise<void> {
    try {
      this.#previous = await this.#journal.find(this.#candidate);
    } catch (thrown) {
      this.#damaged = true;
      this.#diagnostics.push(
        ...diagnosticsOf(thrown).map((diagnostic): Diagnostic => ({ ...diagnostic, severity: "warning" })),
      );
    }
    if (this.#previous?.state !== "started" || !isIdle()) return;
    const { file, time } = this.#previous;
    const summary = `an apply of ${file} to ${labelOf(this.#candidate)} was interrupted at ${time}`;
    this.#diagnostics.push(
      warning(
        "was-interrupted",
        summary,
        `To return to the state before it, run: camstate undo -d ${this.#candidate.identity.path}`,
      ),
    );
  }

  /** After an interrupted apply, the way back stays the state before that one. */
  start(file: string, before: readonly Control[], planned: readonly number[]): void {
    const kept = this.#previous?.state === "started" ? this.#previous : undefined;
    const records = [...before.filter(({ value }) => value !== undefined).map(controlRecord), ...(kept?.before ?? [])];
    if (this.#damaged) this.#journal.setAside(this.#candidate);
    const record: JournalRecord = {
      version: 1,
      kind: "journal",
      device: this.#candidate.identity,
      state: "started",
      run: this.#journal.run,
      time: this.#journal.nextTime(),
      file: kept?.file ?? file,
      before: [...new Map(records.map((each) => [each.id, each])).values()],
      written: [...new Set([...(kept?.written ?? []), ...planned.map(formatId)])],
    };
    if (this.#save(record, "undo will not be able to take this apply back")) this.#current = record;
  }

  /** Keeps only what the apply changed, so that a later undo leaves other people's changes alone. */
  finish(after: readonly Control[]): void {
    if (!this.#current) return;
    const { before, written } = this.#current;
    const now = byId(after);
    const changed = before
      .map(controlFrom)
      .filter(({ id, value, flags }) => !flags.includes("volatile") && !sameValue(value, now.get(id)?.value));
    const family = (id: number): number => modeGoverning(id)?.id ?? id;
    const families = new Set([...written.map(Number), ...changed.map(({ id }) => id)].map(family));
    this.#save(
      { ...this.#current, state: "finished", before: before.filter(({ id }) => families.has(family(Number(id)))) },
      "it will read as interrupted",
    );
  }

  /** After a rollback, the last apply that changed something is the earlier one again. */
  cancel(): void {
    if (this.#current) this.#save(this.#previous, "it will read as interrupted");
  }

  markUndone(record: JournalRecord): void {
    this.#save({ ...record, state: "undone" }, "it will still offer this undo");
  }

  #save(record: JournalRecord | undefined, consequence: string): boolean {
    try {
      this.#journal.save(this.#candidate, record);
      return true;
    } catch (thrown) {
      const summary = `cannot write the journal in ${this.#journal.folder} (${reasonOf(thrown)}), so ${consequence}`;
      this.#diagnostics.push(
        warning(
          "no-journal",
          summary,
          "A failure is still rolled back. Set STATE_DIRECTORY to a writable folder to keep a journal.",
        ),
      );
      return false;
    }
  }
}
