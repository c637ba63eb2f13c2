// One device's journal record through one transaction. A disk that fails gives a warning and never stops the apply.
import { byId, formatId, type Control } from "../control/control.ts";
import { controlFrom, controlRecord } from "../control/record.ts";
import { labelOf, recognise, type Candidate } from "../device/candidate.ts";
import { reasonOf } from "../files/errors.ts";
import type { ControlRecord, JournalRecord } from "../generated/types.ts";
import { diagnosticsOf, warning, type Diagnostic } from "../text/diagnostic.ts";
import { changedBy, reachedBy } from "./footprint.ts";
import type { Journal } from "./journal.ts";

/** The controls that an undo of this record takes back, as they were. Those that could not be read have no value. */
export function changedIn({ state, before, written }: JournalRecord): Control[] {
  const controls = state === "undone" ? [] : before.map(controlFrom);
  return state === "started" ? reachedBy(new Set(written.map(Number)), controls) : controls;
}

/** Where two lists have the same control, the later one counts. */
function merged(...lists: (readonly Control[])[]): ControlRecord[] {
  return [...byId(lists.flat()).values()].map(controlRecord);
}

export class JournalEntry {
  readonly #journal: Journal;
  readonly #run: string;
  readonly #candidate: Candidate;
  readonly #diagnostics: Diagnostic[];
  #previous: JournalRecord | undefined;
  #damaged = false;
  #current: JournalRecord | undefined;

  constructor(journal: Journal, run: string, candidate: Candidate, diagnostics: Diagnostic[]) {
    this.#journal = journal;
    this.#run = run;
    this.#candidate = candidate;
    this.#diagnostics = diagnostics;
  }

  /** Reads the existing record, and warns when it is damaged or its apply never finished. `isIdle` is false while that apply runs. */
  async look(isIdle: () => boolean): Promise<void> {
    try {
      const record = await this.#journal.find(this.#candidate);
      if (record && recognise(record.device, this.#candidate) === "same") this.#previous = record;
    } catch (thrown) {
      this.#damaged = true;
      this.#diagnostics.push(
        ...diagnosticsOf(thrown).map((diagnostic): Diagnostic => ({ ...diagnostic, severity: "warning" })),
      );
    }
    if (this.#previous?.state !== "started" || !isIdle()) return;
    const { file, time } = this.#previous;
    const summary = `an apply of ${file} to ${labelOf(this.#candidate)} was interrupted at ${time}`;
    const fix = `To return to the state before it, run: camstate undo -d ${this.#candidate.identity.path}`;
    this.#diagnostics.push(warning("was-interrupted", summary, fix));
  }

  /** The record that this apply continues: an interrupted one, or an earlier step of the same run. */
  get #continued(): JournalRecord | undefined {
    const { state, run } = this.#previous ?? {};
    return state === "started" || (state === "finished" && run === this.#run) ? this.#previous : undefined;
  }

  start(file: string, before: readonly Control[], planned: ReadonlySet<number>): void {
    const kept = this.#continued;
    if (this.#damaged) this.#journal.setAside(this.#candidate);
    const record: JournalRecord = {
      version: 1,
      kind: "journal",
      device: this.#candidate.identity,
      state: "started",
      run: this.#run,
      time: this.#journal.nextTime(),
      file: kept?.file ?? file,
      before: merged(before, kept ? changedIn(kept) : []),
      written: [...new Set([...(kept?.written ?? []), ...[...planned].map(formatId)])],
    };
    // In a drag of a slider, the way back is on the disk already.
    const isKnown = kept?.run === this.#run && kept.written.length === record.written.length;
    if (isKnown || this.#save(record, "undo will not be able to take this apply back")) this.#current = record;
  }

  /** Keeps only what the apply changed. One that found nothing to change still completes an interrupted one. */
  finish(after: readonly Control[]): void {
    const record = this.#current ?? (this.#previous?.state === "started" ? this.#previous : undefined);
    if (!record) return;
    const before = this.#current ? record.before.map(controlFrom) : changedIn(record);
    const now = byId([...(this.#continued?.after ?? []).map(controlFrom), ...after]);
    const changed = changedBy(new Set(record.written.map(Number)), before, [...now.values()]);
    this.#save(
      {
        ...record,
        state: "finished",
        before: merged(changed),
        after: merged(changed.flatMap(({ id }) => now.get(id) ?? [])),
        written: [...new Set([...record.written, ...changed.map(({ id }) => formatId(id))])],
      },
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
      const fix = "A failure is still rolled back. Set STATE_DIRECTORY to a writable folder to keep a journal.";
      this.#diagnostics.push(warning("no-journal", summary, fix));
      return false;
    }
  }
}
