import type { Context } from "../apply/context.ts";
import type { Outcome } from "../apply/outcome.ts";
import { keyOf } from "../control/names.ts";
import { familyOf, writeGroupOf } from "../control/relations.ts";
import { isRepeatable } from "../control/vendor.ts";
import { labelOf, type Candidate, type Host } from "../device/candidate.ts";
import type { Events, OpenNode } from "../device/events.ts";
import { Turns } from "../device/turns.ts";
import type { DevicePlan } from "../plan/plan.ts";
import type { LoadedFile } from "../profile/load.ts";
import { reconcile } from "../reconcile/reconcile.ts";
import { retryDelay } from "../reconcile/retry.ts";
import { triggerFor } from "../reconcile/triggers.ts";
import { warning } from "../text/diagnostic.ts";
import { BackOff } from "./back-off.ts";
import type { Log } from "./log.ts";
import { Serial } from "./serial.ts";
import { StreamStarts } from "./stream-starts.ts";
import { Timers } from "./timers.ts";
import { Visits } from "./visits.ts";

/** A timer may fire a little before the clock says so. */
const PAUSE_MARGIN_MS = 10;

export interface WatchContext extends Context {
  host: Host;
  events: Events;
  log: Log;
}

export interface DeviceListener {
  gone(device: WatchedDevice): void;
  /** Another program has changed a control or closed the node, or else has started to stream. */
  used(device: WatchedDevice, isStreamStart: boolean): void;
}

type Cause = "drift" | "stream-start";

/** A mode and its values, or pan and tilt, are corrected together or not at all. */
const groupOf = (id: number): number => writeGroupOf(familyOf(id));

/** Keeps one device as the profile last applied to it says: against drift, and against a reset at stream start. */
export class WatchedDevice {
  /** Applies and corrections take turns, so that none writes the values of a profile that another has replaced. */
  readonly turns = new Turns();
  /** No profile has been applied to it yet. */
  isNew = true;
  readonly #context: WatchContext;
  readonly #listener: DeviceListener;
  readonly #timers: Timers;
  readonly #corrections = new Serial(() => this.#correct());
  #node!: OpenNode;
  #profile: LoadedFile | undefined;
  #backOff = new BackOff();
  /** The groups whose last correction failed. Each is tried by itself, so that it holds up no other. */
  #failing = new Set<number>();
  /** What the apply and the last correction have said already. */
  #told = { applied: new Set<string>(), corrected: new Set<string>() };
  #due = new Set<Cause>();
  #failures = 0;
  #cancelRetry = (): void => {};

  static async hold(candidate: Candidate, context: WatchContext, listener: DeviceListener): Promise<WatchedDevice> {
    const device = new WatchedDevice(context, listener);
    const streamStarted = (): void => {
      device.#request("stream-start");
      listener.used(device, true);
    };
    const visits = new Visits(device.#timers, streamStarted);
    let starts: StreamStarts | undefined = undefined;
    device.#node = await context.events.hold(candidate, {
      changed: () => (device.#request("drift"), listener.used(device, false)),
      opened: () => (visits.opened(), starts?.wake()),
      closed: () => (visits.closed(), starts?.wake(), listener.used(device, false)),
      gone: () => listener.gone(device),
    });
    starts = new StreamStarts(device.#timers, device.#node, streamStarted);
    starts.wake();
    return device;
  }

  private constructor(context: WatchContext, listener: DeviceListener) {
    this.#context = context;
    this.#listener = listener;
    this.#timers = new Timers(context.clock);
  }

  get candidate(): Candidate {
    return this.#node.candidate;
  }

  /** Takes over from an apply that succeeded. */
  async keep(profile: LoadedFile, { plans, diagnostics }: Outcome): Promise<void> {
    const { goals = [], steps = [] } = plans.find(({ candidate }) => candidate === this.candidate)?.plan ?? {};
    const kept = [...goals, ...steps].filter(
      ({ control, setting }) => (!setting.trigger || isRepeatable(control)) && !setting.stream,
    );
    this.isNew = false;
    this.#profile = kept.length > 0 ? profile : undefined;
    this.#backOff = new BackOff();
    this.#failing.clear();
    this.#told.applied = new Set(diagnostics.map(({ summary }) => summary));
    if (!(await this.#node.follow([...new Set(kept.flatMap(({ control: { id } }) => [id, familyOf(id)]))]))) {
      const summary = `${labelOf(this.candidate)} sends no control events`;
      this.#context.log.notice([
        warning("no-events", summary, "Drift is corrected only after a program opens the device."),
      ]);
    }
    // A change from before the subscription raised no event.
    void this.#corrections.request();
  }

  /** Ends the corrections, unless they are for this file. */
  keepOnly(file?: string): void {
    if (this.#profile?.file !== file) this.#profile = undefined;
  }

  async release(): Promise<void> {
    this.keepOnly();
    this.#timers.stop();
    await Promise.all([this.#node.release(), this.#corrections.idle()]);
  }

  #request(cause: Cause): void {
    this.#due.add(cause);
    void this.#corrections.request();
  }

  async #correct(): Promise<void> {
    const endTurn = await this.turns.take();
    const due = this.#due;
    this.#due = new Set();
    try {
      const outcomes = await this.#correctEachGroup(due);
      if (outcomes.some(({ noDevice }) => noDevice === "absent")) return this.#listener.gone(this);
      if (this.#profile) this.#report(outcomes, due);
    } finally {
      endTurn();
    }
  }

  /** All at once, and after a failure one by one. */
  async #correctEachGroup(due: ReadonlySet<Cause>): Promise<Outcome[]> {
    const alone = this.#failing;
    const together = await this.#reconcile(due, (group) => !alone.has(group), true);
    if (!together) return [];
    const groups = new Set(together.plans.flatMap(({ plan }) => plan.steps.map(({ control }) => groupOf(control.id))));
    const failed = together.outcome !== "applied";
    const splits = failed && groups.size > 1 && together.noDevice === undefined;
    const outcomes = splits ? [] : [together];
    this.#failing = new Set(failed && !splits ? groups : []);
    for (const group of [...alone, ...(splits ? groups : [])]) {
      const outcome = await this.#reconcile(due, (each) => each === group, false);
      if (outcome) outcomes.push(outcome);
      if (outcome?.outcome !== "applied") this.#failing.add(group);
    }
    return outcomes;
  }

  async #reconcile(
    due: ReadonlySet<Cause>,
    isWanted: (group: number) => boolean,
    countsDrift: boolean,
  ): Promise<Outcome | undefined> {
    if (!this.#profile) return undefined;
    const leaveOut = (plan: DevicePlan): number[] => {
      const now = this.#timers.now();
      if (countsDrift && due.size > 0) this.#countDrift(plan, isWanted, now);
      const isPaused = (id: number): boolean =>
        this.#backOff.isPaused(id, now) || this.#backOff.isPaused(familyOf(id), now);
      // With no event to go by, a value that cannot be verified says nothing.
      return plan.bound
        .filter(
          ({ control: { id }, setting }) =>
            !isWanted(groupOf(id)) || isPaused(id) || (due.size === 0 && !setting.verify),
        )
        .map(({ control }) => control.id);
    };
    const trigger = triggerFor(due.has("stream-start") ? "stream-start" : "drift", { leaveOut });
    const host = { ...this.#context.host, discover: async () => [] };
    const [outcome] = await reconcile([this.#profile], { host, named: [this.candidate] }, trigger, this.#context);
    return outcome;
  }

  #countDrift({ steps }: DevicePlan, isWanted: (group: number) => boolean, now: number): void {
    for (const { action, fromAutomatic, control } of steps) {
      const drifted = action === "change" && !fromAutomatic && control.value !== undefined;
      const pause = drifted && isWanted(groupOf(control.id)) ? this.#backOff.strike(control.id, now) : undefined;
      if (pause === undefined) continue;
      this.#context.log.backingOff(this.candidate, keyOf(control), pause);
      this.#timers.after(pause + PAUSE_MARGIN_MS, () => this.#request("drift"));
    }
  }

  #report(outcomes: readonly Outcome[], due: ReadonlySet<Cause>): void {
    const { log } = this.#context;
    const warnings = outcomes
      .flatMap(({ outcome, diagnostics }) => (outcome === "applied" ? diagnostics : []))
      .filter(({ severity, summary }) => severity === "warning" && !this.#told.applied.has(summary));
    log.notice(
      warnings.filter(({ summary }) => !this.#told.corrected.has(summary)),
      this.#profile?.file,
    );
    this.#told.corrected = new Set(warnings.map(({ summary }) => summary));
    for (const outcome of outcomes) log.correction(outcome);
    const delay = retryDelay(outcomes, this.#failures);
    this.#failures = outcomes.every(({ outcome }) => outcome === "applied") ? 0 : this.#failures + 1;
    this.#cancelRetry();
    if (delay === undefined) return;
    this.#cancelRetry = this.#timers.after(delay, () =>
      this.#request(due.has("stream-start") ? "stream-start" : "drift"),
    );
  }
}
