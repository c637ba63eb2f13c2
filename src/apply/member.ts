import type { Control } from "../control/control.ts";
import { keyOf } from "../control/names.ts";
import { labelOf } from "../device/candidate.ts";
import { DeviceError, readIds } from "../device/device.ts";
import type { DeviceResult, Difference } from "../generated/types.ts";
import { differs } from "../plan/changes.ts";
import { diagnosticsOf, error, hasErrors, note, type Diagnostic } from "../text/diagnostic.ts";
import type { Context } from "./context.ts";
import type { Carried, Job, Prepared } from "./job.ts";
import { difference, restore } from "./restore.ts";
import { explainLoss, Session } from "./session.ts";
import { sideEffects } from "./side-effects.ts";
import { WayBack } from "./way-back.ts";

/** One device's part in a plan or a transaction. Its methods are the steps, in order. */
export class Member {
  readonly job: Job;
  readonly diagnostics: Diagnostic[] = [];
  session: Session | undefined;
  prepared: Prepared | undefined;
  differences: Difference[] = [];
  /** The device was unplugged, or stopped answering. */
  loss: DeviceError | undefined;
  readonly #context: Context;
  readonly #wayBack: WayBack | undefined;
  readonly #acted: Control[] = [];
  #carried: Carried = { actions: [] };
  #after: Control[] = [];

  constructor(job: Job, context: Context) {
    this.job = job;
    this.#context = context;
    const { journal } = context;
    this.#wayBack =
      journal && !job.candidate.recording ? new WayBack(journal, job.candidate, this.diagnostics) : undefined;
  }

  /** Runs a step, and turns what a user or a device can cause into diagnostics. False when it failed. */
  async attempt(step: (member: Member) => Promise<void>): Promise<boolean> {
    try {
      await step(this);
      return !hasErrors(this.diagnostics);
    } catch (thrown) {
      if (thrown instanceof DeviceError) this.#lose(thrown);
      else this.diagnostics.push(...diagnosticsOf(thrown));
      return false;
    }
  }

  async open(): Promise<Session> {
    return (this.session = new Session(await this.job.candidate.open(), this.job.candidate, this.#context));
  }

  /** `locked` is false in a plan, which takes the lock only to see whether an unfinished apply is still running. */
  async prepare(locked: boolean): Promise<void> {
    const { device } = this.session ?? (await this.open());
    this.prepared = await this.job.prepare(device);
    this.diagnostics.push(...this.prepared.diagnostics);
    if (!this.prepared.undoes) await this.#wayBack?.look(() => locked || device.tryLock());
    if (locked && !hasErrors(this.diagnostics)) await this.prepared.check?.();
  }

  get hasActions(): boolean {
    return this.#carried.actions.length > 0;
  }

  get differs(): boolean {
    return differs(this.prepared?.changes ?? []);
  }

  recordStart(file: string): void {
    const { before = [], changes = [], undoes } = this.prepared ?? {};
    const planned = changes.filter(({ action }) => action !== "trigger").map(({ id }) => Number(id));
    if (this.differs && !undoes) this.#wayBack?.start(file, before, planned);
  }

  async carryOut(): Promise<void> {
    if (!this.session || !this.prepared) return;
    this.#carried = await this.prepared.carryOut(this.session);
    if (this.differs) this.#after = await readIds(this.session.device, this.prepared.before);
    this.session.checkpoint();
  }

  async verifyAgain(): Promise<void> {
    await this.#carried.verify?.();
  }

  async act(): Promise<void> {
    for (const action of this.#carried.actions) {
      await this.session?.write([action]);
      this.#acted.push(action.control);
    }
  }

  commit(): void {
    if (this.prepared?.undoes) {
      this.differences = this.prepared.beyondUndo ?? [];
      const fix = "The device is at fault: it reported a value that breaks its own limits. The rest is undone.";
      this.diagnostics.push(
        ...this.differences.map(({ control, before }) =>
          error("device-fault", `${control} cannot return to ${before}`, fix),
        ),
      );
      return this.#wayBack?.markUndone(this.prepared.undoes);
    }
    this.#wayBack?.finish(this.#after);
    this.diagnostics.push(...(this.prepared ? sideEffects(this.prepared, this.#after) : []));
  }

  async rollBack(): Promise<void> {
    const { session, prepared } = this;
    for (const control of this.#acted) {
      this.diagnostics.push(note("action-done", `${keyOf(control)} was triggered, and an action cannot be undone`));
    }
    if (session && prepared && session.attempted.size > 0) {
      // Writing an execute-on-write control back would act again.
      const triggered = new Set(this.#carried.actions.map(({ control }) => control.id));
      const { differences, loss } = await restore(
        session,
        prepared.before.filter(({ id }) => !triggered.has(id)),
        new Set(session.attempted),
      );
      if (loss) this.#lose(loss);
      // An action that was under way when the device went may or may not have happened.
      const unsure = this.loss
        ? this.#carried.actions.filter(
            ({ control }) => session.attempted.has(control.id) && !this.#acted.includes(control),
          )
        : [];
      this.differences = [...differences, ...unsure.map(({ control }) => difference(control))];
    }
    if (this.isRestored) this.#wayBack?.cancel();
    else if (!this.loss) {
      const fix = "Run camstate undo to try again, or replug the camera and apply once more.";
      this.diagnostics.push(error("unrestored", `${labelOf(this.job.candidate)} could not be put back as it was`, fix));
    }
  }

  get isRestored(): boolean {
    return this.differences.length === 0 && this.loss?.fault !== "gone";
  }

  result(): DeviceResult {
    const { identity, recording } = this.job.candidate;
    const { changes = [], unchanged = 0 } = this.prepared ?? {};
    return {
      device: identity,
      ...(recording ? { recording } : {}),
      changes,
      unchanged,
      ...(this.differences.length > 0 ? { differences: this.differences } : {}),
    };
  }

  #lose(failure: DeviceError): void {
    if (this.loss?.fault !== failure.fault) this.diagnostics.push(explainLoss(failure, labelOf(this.job.candidate)));
    this.loss = failure;
  }
}
