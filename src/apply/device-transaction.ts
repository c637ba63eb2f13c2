import type { Control } from "../control/control.ts";
import { keyOf } from "../control/names.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import { DeviceError, readIds } from "../device/device.ts";
import type { DeviceResult, Difference } from "../generated/types.ts";
import { differs } from "../plan/changes.ts";
import { diagnosticsOf, error, hasErrors, note, PassingRefusal, type Diagnostic } from "../text/diagnostic.ts";
import type { Context } from "./context.ts";
import { changedBy, rebased } from "./footprint.ts";
import { JournalEntry } from "./journal-entry.ts";
import type { Planner, ReadyPlan, RemainingSteps } from "./planner.ts";
import { difference, restore } from "./restore.ts";
import { explainLoss, Session } from "./session.ts";
import { sideEffects } from "./side-effects.ts";
import { blockedReturn } from "./stream.ts";

/** One device's part in a plan or a transaction. Its methods are the steps, in order. */
export class DeviceTransaction {
  readonly candidate: Candidate;
  readonly diagnostics: Diagnostic[] = [];
  session: Session | undefined;
  ready: ReadyPlan | undefined;
  after: Control[] = [];
  differences: Difference[] = [];
  /** The device was unplugged, or stopped answering. */
  loss: DeviceError | undefined;
  /** False after a refusal that the same try would meet again. */
  mayPass = true;
  readonly #planner: Planner;
  readonly #context: Context;
  readonly #entry: JournalEntry | undefined;
  readonly #acted: Control[] = [];
  #remaining: RemainingSteps = { actions: [] };
  /** What a rollback returns to. */
  #before: Control[] = [];

  constructor(planner: Planner, context: Context) {
    const { journal, run = "" } = context;
    this.candidate = planner.candidate;
    this.#planner = planner;
    this.#context = context;
    this.#entry =
      journal && !this.candidate.recording
        ? new JournalEntry(journal, run, this.candidate, this.diagnostics)
        : undefined;
  }

  /** Runs a step, and turns what a user or a device can cause into diagnostics. False when it failed. */
  async attempt(step: (device: DeviceTransaction) => Promise<void>): Promise<boolean> {
    try {
      await step(this);
      return !hasErrors(this.diagnostics);
    } catch (thrown) {
      if (thrown instanceof DeviceError) this.#lose(thrown);
      else this.diagnostics.push(...diagnosticsOf(thrown));
      this.mayPass &&= thrown instanceof DeviceError || thrown instanceof PassingRefusal;
      return false;
    }
  }

  async open(): Promise<Session> {
    return (this.session = new Session(await this.candidate.open(), this.candidate, this.#context));
  }

  /** `locked` is false in a preview, which takes the lock only to see whether an unfinished apply is still running. */
  async plan(locked: boolean): Promise<void> {
    const { device } = this.session ?? (await this.open());
    const ready = (this.ready = await this.#planner.plan(device));
    this.#before = ready.before;
    this.diagnostics.push(...ready.diagnostics);
    if (hasErrors(ready.diagnostics) && !ready.mayPass) this.mayPass = false;
    if (!ready.undoes) await this.#entry?.look(() => locked || device.tryLock());
    if (locked && !hasErrors(this.diagnostics)) await ready.check?.();
  }

  get hasActions(): boolean {
    return this.#remaining.actions.length > 0;
  }

  get differs(): boolean {
    return differs(this.ready?.changes ?? []);
  }

  get #planned(): Set<number> {
    return new Set(this.ready?.changes.filter(({ action }) => action === "change").map(({ id }) => Number(id)));
  }

  recordStart(file: string): void {
    if (this.differs && !this.ready?.undoes) this.#entry?.start(file, this.#before, this.#planned);
  }

  async carryOut(): Promise<void> {
    if (!this.session || !this.ready) return;
    this.#remaining = await this.ready.carryOut(this.session);
    this.after = this.differs ? await readIds(this.session.device, this.#before) : this.#before;
    this.session.checkpoint();
  }

  /** What other programs changed during a pause is theirs, so a rollback now leaves it. */
  async resume(verify: boolean): Promise<void> {
    if (!this.session) return;
    const changed = changedBy(this.#planned, this.#before, this.after);
    this.#before = rebased(changed, await readIds(this.session.device, this.#before));
    if (verify) await this.#remaining.verify?.();
  }

  async act(): Promise<void> {
    const { actions, onAction } = this.#remaining;
    for (const action of actions) {
      try {
        await this.session?.write([action]);
      } catch (thrown) {
        if (this.session?.unanswered.has(action.control.id)) onAction?.(action.control, false);
        throw thrown;
      }
      onAction?.(action.control, true);
      this.#acted.push(action.control);
    }
  }

  commit(): void {
    if (this.ready?.undoes) {
      this.differences = this.ready.beyondUndo ?? [];
      const fix =
        "The device is at fault: before the apply it gave no value, or one outside its own limits. The rest is undone.";
      this.diagnostics.push(
        ...this.differences.map(({ control, before }) =>
          error("device-fault", `${control} cannot return to ${before}`, fix),
        ),
      );
      return this.#entry?.markUndone(this.ready.undoes);
    }
    this.#entry?.finish(this.after);
    this.diagnostics.push(...(this.ready ? sideEffects(this.ready, this.after) : []));
  }

  async rollBack(): Promise<void> {
    const { session } = this;
    for (const control of this.#acted) {
      this.diagnostics.push(note("action-done", `${keyOf(control)} was triggered, and an action cannot be undone`));
    }
    if (session && session.attempted.size > 0) {
      // Writing an execute-on-write control back would act again.
      const triggered = new Set(this.#remaining.actions.map(({ control }) => control.id));
      const { differences, loss } = await restore(
        session,
        this.#before.filter(({ id }) => !triggered.has(id)),
        new Set(session.attempted),
      );
      if (loss) this.#lose(loss);
      else this.diagnostics.push(...(await blockedReturn(session.device, session.label, differences)));
      // An action that was under way when the device went may or may not have happened.
      const unsure = this.loss
        ? this.#remaining.actions.filter(
            ({ control }) => session.attempted.has(control.id) && !this.#acted.includes(control),
          )
        : [];
      this.differences = [...differences, ...unsure.map(({ control }) => difference(control))];
    }
    if (this.isRestored) this.#entry?.cancel();
    else if (!this.loss) {
      const fix = "Run camstate undo to try again, or replug the camera and apply once more.";
      this.diagnostics.push(error("unrestored", `${labelOf(this.candidate)} could not be put back as it was`, fix));
    }
  }

  get isRestored(): boolean {
    return this.differences.length === 0 && this.loss?.fault !== "gone";
  }

  result(): DeviceResult {
    const { identity, recording } = this.candidate;
    const { changes = [], unchanged = 0 } = this.ready ?? {};
    return {
      device: identity,
      ...(recording ? { recording } : {}),
      changes,
      unchanged,
      ...(this.differences.length > 0 ? { differences: this.differences } : {}),
    };
  }

  #lose(failure: DeviceError): void {
    if (this.loss?.fault !== failure.fault) this.diagnostics.push(explainLoss(failure, labelOf(this.candidate)));
    this.loss = failure;
  }
}
