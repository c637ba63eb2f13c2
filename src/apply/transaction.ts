import type { ProfileResult } from "../generated/types.ts";
import { hasErrors, internalError, type Diagnostic } from "../text/diagnostic.ts";
import type { Context } from "./context.ts";
import { lock } from "./lock.ts";
import { Member } from "./member.ts";
import { outcomeOf, type Outcome, type Work } from "./outcome.ts";
import { interruption } from "./session.ts";

export async function transact(work: Work, context: Context): Promise<Outcome> {
  const transaction = new Transaction(work, context);
  await transaction.begin();
  return transaction.end();
}

/** One file's changes to all of its devices: all of them, or none. Call `begin`, then `end`. */
export class Transaction {
  readonly members: Member[];
  readonly #work: Work;
  readonly #context: Context;
  readonly #diagnostics: Diagnostic[];
  #outcome: ProfileResult["outcome"] | undefined;

  constructor(work: Work, context: Context) {
    this.#work = work;
    this.#context = context;
    this.#diagnostics = [...work.diagnostics];
    this.#outcome = work.settled;
    this.members = work.settled ? [] : work.jobs.map((job) => new Member(job, context));
  }

  /** Reads and plans, with no lock and no write. */
  async preview(outcome: "planned" | "valid"): Promise<Outcome> {
    this.#outcome ??=
      (await this.#all((member) => member.prepare(false))) && !hasErrors(this.#diagnostics) ? outcome : this.#refusal();
    return this.#close();
  }

  /** Locks, plans, journals, writes and verifies. A failure is rolled back before this resolves. */
  async begin(): Promise<void> {
    if (this.#outcome) return;
    if (
      !(await this.#lockAll()) ||
      !(await this.#all((member) => member.prepare(true))) ||
      hasErrors(this.#diagnostics)
    ) {
      this.#outcome = this.#refusal();
      return;
    }
    for (const member of this.members) member.recordStart(this.#work.file);
    await this.#orRollBack((member) => member.carryOut());
  }

  /** It has changes or actions that `end` can still call off. */
  get isPending(): boolean {
    return !this.#outcome && this.members.some((member) => member.differs || member.hasActions);
  }

  /** After a pause, in which anything may have happened to the devices. */
  async verifyAgain(): Promise<void> {
    if (this.isPending) await this.#orRollBack((member) => member.verifyAgain());
  }

  /** Does the actions and commits. With an objection, rolls back instead. */
  async end(objection?: Diagnostic): Promise<Outcome> {
    if (objection && this.isPending) {
      this.#diagnostics.push(objection);
      await this.#rollBack();
    }
    if (!this.#outcome && (await this.#orRollBack((member) => member.act()))) {
      for (const member of this.members) member.commit();
      this.#outcome = this.members.every((member) => member.isRestored) ? "applied" : "unrestored";
    }
    return this.#close();
  }

  /** As it stands: before `end`, as it would be if confirmed. */
  outcome(): Outcome {
    const diagnostics = [...this.#diagnostics, ...this.members.flatMap((member) => member.diagnostics)];
    const devices = this.members.filter(({ prepared }) => prepared).map((member) => member.result());
    return outcomeOf(this.#work.file, this.#outcome ?? "applied", diagnostics, devices);
  }

  /** In one order everywhere, so that two transactions never each hold what the other needs. */
  async #lockAll(): Promise<boolean> {
    const pathOf = ({ job }: Member): string => job.candidate.identity.path ?? "";
    for (const member of [...this.members].sort((a, b) => (pathOf(a) < pathOf(b) ? -1 : 1))) {
      if (!(await member.attempt(async () => lock(await member.open())))) return false;
    }
    return true;
  }

  /** On every device at once. One that fails stops the others at their next write. */
  async #all(step: (member: Member) => Promise<void>): Promise<boolean> {
    const attempt = async (member: Member): Promise<boolean> => {
      let passed = false;
      try {
        return (passed = await member.attempt(step));
      } finally {
        for (const { session } of passed ? [] : this.members) if (session) session.abandoned = true;
      }
    };
    // Even after a bug on one device, the others must have stopped writing before the rollback starts.
    const results = await Promise.allSettled(this.members.map(attempt));
    for (const result of results) if (result.status === "rejected") throw result.reason;
    return results.every((result) => result.status === "fulfilled" && result.value);
  }

  async #orRollBack(step: (member: Member) => Promise<void>): Promise<boolean> {
    const passed = await this.#all(step).catch((bug: unknown) => {
      this.#diagnostics.push(internalError(bug));
      return false;
    });
    if (!passed) await this.#rollBack();
    return passed;
  }

  async #rollBack(): Promise<void> {
    await Promise.all(this.members.map((member) => member.rollBack()));
    this.#outcome = this.members.every((member) => member.isRestored) ? "restored" : "unrestored";
  }

  /** The outcome of stopping before the first write. */
  #refusal(): ProfileResult["outcome"] {
    const { signal } = this.#context;
    if (signal?.aborted) {
      this.#diagnostics.push(interruption(signal));
      return "restored";
    }
    return this.members.some(({ loss }) => loss?.fault === "gone") ? "no-device" : "refused";
  }

  /** Closing releases the locks. */
  async #close(): Promise<Outcome> {
    await Promise.all(this.members.map(async ({ session }) => session?.device.close()));
    return this.outcome();
  }
}
