import { hasErrors, internalError, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import type { Context, Saver } from "./context.ts";
import { DeviceTransaction } from "./device-transaction.ts";
import { lock } from "./lock.ts";
import { outcomeOf, type Outcome } from "./outcome.ts";
import type { Planner } from "./planner.ts";
import { interruption } from "./session.ts";

type Step = (device: DeviceTransaction) => Promise<void>;

/** One file's changes to all of its devices: all of them, or none. Call `begin`, then `end`. */
export class Transaction {
  readonly file: string;
  readonly devices: DeviceTransaction[];
  readonly #context: Context;
  readonly #diagnostics: Diagnostic[];
  readonly #fileHasErrors: boolean;
  #outcome: Outcome["outcome"] | undefined;

  constructor(file: string, planners: readonly Planner[], diagnostics: readonly Diagnostic[], context: Context) {
    this.file = file;
    this.devices = planners.map((planner) => new DeviceTransaction(planner, context));
    this.#context = context;
    this.#diagnostics = [...diagnostics];
    this.#fileHasErrors = hasErrors(diagnostics);
  }

  /** Reads and plans, with no lock and no write. */
  async preview(outcome: "planned" | "valid"): Promise<Outcome> {
    const passed = await this.#all((device) => device.plan(false)).catch((bug: unknown) => this.#closeAfter(bug));
    this.#outcome = passed && !this.#fileHasErrors ? outcome : this.#refusal();
    return this.#close();
  }

  /** Locks, plans, journals, writes and verifies. A failure is rolled back before this resolves. */
  async begin(): Promise<this> {
    const passed = await this.#lockAndPlan().catch((bug: unknown) => this.#closeAfter(bug));
    if (!passed || this.#fileHasErrors) this.#outcome = this.#refusal();
    else {
      for (const device of this.devices) device.recordStart(this.file);
      await this.#orRollBack((device) => device.carryOut());
    }
    return this;
  }

  /** It has changes or actions that can still be called off. */
  get isPending(): boolean {
    return !this.#outcome && this.devices.some((device) => device.differs || device.hasActions);
  }

  /** Does the actions and commits. */
  async end(): Promise<Outcome> {
    if (!this.#outcome) await this.#orRollBack((device) => device.act());
    if (!this.#outcome && !(await this.#save("write"))) await this.#rollBack();
    if (!this.#outcome) {
      for (const device of this.devices) device.commit();
      this.#outcome = this.devices.every((device) => device.isRestored) ? "applied" : "unrestored";
    }
    return this.#close();
  }

  /** Anything may have happened to the devices in a pause. With an objection, rolls back. */
  async endAfterPause(objection: Diagnostic | undefined): Promise<Outcome> {
    if (this.isPending) {
      await this.#orRollBack((device) => device.resume(objection === undefined));
      if (objection) this.#diagnostics.push(objection);
      if (objection && !this.#outcome) await this.#rollBack();
    }
    return this.end();
  }

  /** As it stands: before `end`, as it would be if confirmed. */
  outcome(): Outcome {
    const diagnostics = [...this.#diagnostics, ...this.devices.flatMap((device) => device.diagnostics)];
    const planned = this.devices.flatMap(({ candidate, ready, after }) =>
      ready ? [{ candidate, after, ...ready }] : [],
    );
    const [undone] = planned.flatMap(({ undoes }) => undoes ?? []);
    return outcomeOf(undone?.file ?? this.file, this.#outcome ?? "applied", diagnostics, {
      time: undone?.time,
      devices: this.devices.filter(({ ready }) => ready).map((device) => device.result()),
      plans: planned.flatMap(({ candidate, plan, before, after }) =>
        plan ? [{ candidate, plan, before, after }] : [],
      ),
      retry: hasErrors(diagnostics) && this.#mayPass() ? "later" : "never",
      noDevice: this.#isUnplugged ? "absent" : undefined,
    });
  }

  get #isUnplugged(): boolean {
    return this.devices.some(({ loss }) => loss?.fault === "gone");
  }

  /** An interruption, an objection and a mistake in the file are final. What a device did may not happen again. */
  #mayPass(): boolean {
    if (this.#context.signal?.aborted || hasErrors(this.#diagnostics)) return false;
    return this.#outcome !== "refused" || this.devices.every(({ mayPass }) => mayPass);
  }

  /** Locks in one order everywhere, so that two transactions never each hold what the other needs. */
  async #lockAndPlan(): Promise<boolean> {
    const pathOf = ({ candidate }: DeviceTransaction): string => candidate.identity.path ?? "";
    for (const device of [...this.devices].sort((a, b) => (pathOf(a) < pathOf(b) ? -1 : 1))) {
      if (!(await device.attempt(async () => lock(await device.open())))) return false;
    }
    return (await this.#all((device) => device.plan(true))) && this.#save("check");
  }

  async #save(step: keyof Saver): Promise<boolean> {
    const planned = this.devices.flatMap(({ candidate, session, ready }) =>
      session && ready?.plan ? [{ candidate, device: session.device, plan: ready.plan }] : [],
    );
    try {
      await this.#context.saver?.[step](planned);
      return true;
    } catch (thrown) {
      this.#diagnostics.push(...(thrown instanceof Refusal ? thrown.diagnostics : [internalError(thrown)]));
      return false;
    }
  }

  /** On every device at once. One that fails stops the others at their next write. */
  async #all(step: Step): Promise<boolean> {
    const attempt = async (device: DeviceTransaction): Promise<boolean> => {
      let passed = false;
      try {
        return (passed = await device.attempt(step));
      } finally {
        for (const { session } of passed ? [] : this.devices) if (session) session.abandoned = true;
      }
    };
    // Even after a bug on one device, the others must have stopped writing before the rollback starts.
    const results = await Promise.allSettled(this.devices.map(attempt));
    for (const result of results) if (result.status === "rejected") throw result.reason;
    return results.every((result) => result.status === "fulfilled" && result.value);
  }

  async #orRollBack(step: Step): Promise<boolean> {
    const passed = await this.#all(step).catch((bug: unknown) => {
      this.#diagnostics.push(internalError(bug));
      return false;
    });
    if (!passed) await this.#rollBack();
    return passed;
  }

  async #rollBack(): Promise<void> {
    await Promise.all(this.devices.map((device) => device.rollBack())).catch((bug: unknown) => this.#closeAfter(bug));
    this.#outcome = this.devices.every((device) => device.isRestored) ? "restored" : "unrestored";
  }

  /** The outcome of stopping before the first write. */
  #refusal(): Outcome["outcome"] {
    const { signal } = this.#context;
    if (signal?.aborted) {
      this.#diagnostics.push(interruption(signal));
      return "restored";
    }
    return this.#isUnplugged ? "no-device" : "refused";
  }

  /** Closing releases the locks. */
  async #close(): Promise<Outcome> {
    await Promise.all(this.devices.map(async ({ session }) => session?.device.close()));
    return this.outcome();
  }

  async #closeAfter(bug: unknown): Promise<never> {
    await this.#close();
    throw bug;
  }
}
