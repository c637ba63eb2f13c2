import type { Context } from "../apply/context.ts";
import { profileJob, type Job, type Prepared } from "../apply/job.ts";
import type { Outcome } from "../apply/outcome.ts";
import { transact } from "../apply/transaction.ts";
import { keyOf } from "../control/names.ts";
import { modeGoverning } from "../control/relations.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import type { Device } from "../device/device.ts";
import type { Bound } from "../plan/bind.ts";
import type { Setting } from "../profile/profile.ts";
import { hasErrors, warning } from "../text/diagnostic.ts";
import { HeldNode } from "../v4l2/held.ts";
import type { Notifier } from "../v4l2/notifier.ts";
import { BackOff } from "./back-off.ts";
import type { Log } from "./log.ts";
import { Serial } from "./serial.ts";
import { Timers } from "./timers.ts";
import { Visits } from "./visits.ts";

/** After a failure, the waits before each further try. Then only an event brings one. */
export const RETRY_DELAYS_MS = [500, 2000, 8000, 30_000];
/** A timer may fire a little before the clock says so. */
const PAUSE_MARGIN_MS = 10;

/** What a guard keeps a device at. */
export interface Charge {
  file: string;
  fingerprint: string;
  layers: readonly Setting[][];
}

export interface Post {
  notifier: Notifier;
  context: Context;
  log: Log;
  onGone(guard: Guard): void;
}

/** Keeps one device in its state: against drift, and against a reset at stream start. */
export class Guard {
  charge: Charge | undefined;
  readonly #post: Post;
  readonly #timers = new Timers();
  readonly #visits = new Visits(this.#timers, () => this.#request(true));
  readonly #corrections = new Serial(() => this.#correct());
  #node!: HeldNode;
  #backOff = new BackOff();
  /** The settings to keep: no actions, and no inherited ones that were overridden. */
  #kept: Bound[] = [];
  #rewriteDue = false;
  #failures = 0;
  #stopped = false;

  static async start(candidate: Candidate, post: Post): Promise<Guard> {
    const guard = new Guard(post);
    guard.#node = await HeldNode.hold(candidate, post.notifier, {
      changed: () => guard.#request(false),
      opened: () => guard.#visits.opened(),
      closed: () => guard.#visits.closed(),
      gone: () => post.onGone(guard),
    });
    return guard;
  }

  private constructor(post: Post) {
    this.#post = post;
  }

  get candidate(): Candidate {
    return this.#node.candidate;
  }

  /** The job that puts the device in a new charge's state. Actions are done only for a device that has just come. */
  takeCharge(charge: Charge): Job {
    const arrived = this.charge === undefined;
    this.charge = charge;
    this.#kept = [];
    this.#backOff = new BackOff();
    return this.#job(async (device) => {
      const { plan, diagnostics } = await profileJob(this.candidate, charge.layers).prepare(device);
      const bound = (plan?.bound ?? []).filter(({ setting }) => !setting.trigger);
      const named = [...(plan?.goals ?? []), ...(plan?.steps ?? [])].map(({ control }) => control.id);
      this.#kept = hasErrors(diagnostics) ? [] : bound.filter(({ control }) => named.includes(control.id));
      const followed = this.#kept.flatMap(({ control }) => [control.id, modeGoverning(control.id)?.id ?? control.id]);
      if (!(await this.#node.follow([...new Set(followed)]))) {
        const summary = `${labelOf(this.candidate)} sends no control events`;
        this.#post.log.notice([
          warning("no-events", summary, "Drift is corrected only after a program opens the device."),
        ]);
      }
      // Read again, since a change from before the subscription raises no event.
      const layers = arrived || hasErrors(diagnostics) ? charge.layers : [bound.map(({ setting }) => setting)];
      return profileJob(this.candidate, layers).prepare(device);
    });
  }

  /** When its file failed as a whole, no part of it may be enforced. */
  standDown(): void {
    this.#kept = [];
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#timers.stop();
    await Promise.all([this.#node.release(), this.#corrections.idle()]);
  }

  #job(prepare: (device: Device) => Promise<Prepared>): Job {
    return { candidate: this.candidate, prepare };
  }

  #request(rewrite: boolean): void {
    this.#rewriteDue ||= rewrite;
    void this.#corrections.request();
  }

  async #correct(): Promise<void> {
    const rewrite = this.#rewriteDue;
    this.#rewriteDue = false;
    if (this.#stopped || !this.charge || this.#kept.length === 0) return;
    const job = this.#job((device) => this.#prepareCorrection(device, rewrite));
    // A correction returns to the profile's state, so it must not replace the way back to the state before the profile.
    const outcome = await transact(
      { file: this.charge.file, jobs: [job], diagnostics: [] },
      { ...this.#post.context, journal: undefined },
    );
    this.#report(outcome);
  }

  async #prepareCorrection(device: Device, rewrite: boolean): Promise<Prepared> {
    const now = this.#timers.now();
    const prepare = (): Promise<Prepared> => {
      const isPaused = (id: number): boolean =>
        this.#backOff.isPaused(id, now) || this.#backOff.isPaused(modeGoverning(id)?.id, now);
      const settings = this.#kept.filter(({ control }) => !isPaused(control.id)).map(({ setting }) => setting);
      return profileJob(this.candidate, [settings], rewrite).prepare(device);
    };
    const prepared = await prepare();
    const drifted = (prepared.plan?.steps ?? []).filter(
      ({ action, fromAutomatic, control }) => action === "change" && !fromAutomatic && control.value !== undefined,
    );
    const paused = drifted.filter(({ control }) => {
      const pause = this.#backOff.strike(control.id, now);
      if (pause === undefined) return false;
      this.#post.log.backingOff(this.candidate, keyOf(control), pause);
      this.#timers.after(pause + PAUSE_MARGIN_MS, () => this.#request(false));
      return true;
    });
    return paused.length > 0 ? prepare() : prepared;
  }

  #report(outcome: Outcome): void {
    const { log, onGone } = this.#post;
    if (outcome.diagnostics.some(({ code }) => code === "unplugged")) return onGone(this);
    if (this.#stopped) return;
    log.correction(outcome);
    const delay = outcome.result.outcome === "applied" ? undefined : RETRY_DELAYS_MS[this.#failures];
    this.#failures = outcome.result.outcome === "applied" ? 0 : this.#failures + 1;
    if (delay !== undefined) this.#timers.after(delay, () => this.#request(false));
  }
}
