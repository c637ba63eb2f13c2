import type { Context } from "../apply/context.ts";
import { transact } from "../apply/transaction.ts";
import { labelOf, type Candidate, type Host } from "../device/candidate.ts";
import { DeviceError } from "../device/device.ts";
import { assignDevices } from "../discover/scene.ts";
import type { Assignment } from "../plan/assign.ts";
import { diagnosticsOf, hasErrors, type Diagnostic } from "../text/diagnostic.ts";
import type { Notifier } from "../v4l2/notifier.ts";
import { Guard, RETRY_DELAYS_MS } from "./guard.ts";
import type { Log } from "./log.ts";
import type { ProfileSet, Version } from "./profiles.ts";
import { Serial } from "./serial.ts";
import { Timers } from "./timers.ts";

/** Refusals that may be gone on a later try. */
const PASSING_PROBLEMS = ["locked", "grabbed", "not-answering", "device-fault"];

export interface RosterParts {
  host: Host;
  notifier: Notifier;
  context: Context;
  log: Log;
  profiles: ProfileSet;
}

/** Keeps one guard on each device that a profile wants, as devices and profiles come and go. */
export class Roster {
  readonly #parts: RosterParts;
  readonly #guards = new Map<string | undefined, Guard>();
  readonly #reviews = new Serial(() => this.#review());
  readonly #timers = new Timers();
  readonly #busy = new Set<Promise<unknown>>();
  /** What was last said of each file, so that a review repeats nothing. */
  #told = new Map<string, string>();
  #stopped = false;

  constructor(parts: RosterParts) {
    this.#parts = parts;
  }

  review(): Promise<void> {
    return this.#reviews.request();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#timers.stop();
    await this.#reviews.idle();
    for (const guard of this.#guards.values()) this.#dismiss(guard);
    await Promise.all(this.#busy);
  }

  async #review(): Promise<void> {
    if (this.#stopped) return;
    const { versions } = this.#parts.profiles;
    const assignments = await assignDevices(
      versions.map(({ profile }) => profile),
      { host: this.#host() },
    );
    const wanted = new Set<Guard>();
    const told = new Map<string, string>();
    for (const [at, assignment] of assignments.entries()) {
      const { file } = assignment.profile;
      const problems = [...assignment.diagnostics];
      const guards = await this.#guardsFor(assignment, problems);
      const waiting = assignment.missing.length > 0;
      told.set(file, JSON.stringify([waiting, problems]));
      if (told.get(file) !== this.#told.get(file)) {
        this.#parts.log.notice(problems, file);
        if (waiting) this.#parts.log.emit("notice", `waiting for the device of ${file}`, { file });
      }
      for (const guard of guards) wanted.add(guard);
      const version = versions[at];
      const outdated = guards.some(
        ({ charge }) => charge?.file !== file || charge.fingerprint !== version?.fingerprint,
      );
      if (version && outdated) this.#track(this.#apply(version, assignment, guards, 0));
    }
    this.#told = told;
    for (const guard of this.#guards.values()) if (!wanted.has(guard)) this.#dismiss(guard);
  }

  /** Finds guarded devices without opening them again. */
  #host(): Host {
    const { host } = this.#parts;
    return {
      locate: (path) => host.locate(path),
      discover: async (wanted) => {
        const held = [...this.#guards.values()].map(({ candidate }) => candidate);
        const isNew = (candidate: Candidate): boolean =>
          !held.some(({ identity }) => identity.path === candidate.identity.path);
        return [...held, ...(await host.discover((candidate) => isNew(candidate) && (wanted?.(candidate) ?? true)))];
      },
    };
  }

  /** None unless the file can be applied as a whole. */
  async #guardsFor({ targets, missing }: Assignment, problems: Diagnostic[]): Promise<Guard[]> {
    if (missing.length > 0 || hasErrors(problems)) return [];
    const guards: Guard[] = [];
    try {
      for (const { candidate } of targets) {
        const guard =
          this.#guards.get(candidate.identity.path) ??
          (await Guard.start(candidate, { ...this.#parts, onGone: (gone) => this.#lose(gone) }));
        this.#guards.set(candidate.identity.path, guard);
        guards.push(guard);
      }
      return guards;
    } catch (thrown) {
      // It went during this review, and its going has asked for another.
      if (thrown instanceof DeviceError && thrown.fault === "gone") return [];
      problems.push(...diagnosticsOf(thrown));
      return [];
    }
  }

  async #apply(version: Version, assignment: Assignment, guards: Guard[], tries: number): Promise<void> {
    const { context, log, profiles } = this.#parts;
    const { file } = version.profile;
    const jobs = guards.map((guard, at) =>
      guard.takeCharge({ file, fingerprint: version.fingerprint, layers: assignment.targets[at]?.entry.layers ?? [] }),
    );
    const charges = guards.map(({ charge }) => charge);
    const stillDue = (): boolean =>
      !this.#stopped && guards.every((guard, at) => guard.charge === charges[at] && this.#isOnDuty(guard));
    const outcome = await transact({ file, jobs, diagnostics: [] }, context);
    if (!this.#stopped) log.application(outcome);
    if (!stillDue()) return;
    if (outcome.result.outcome === "applied") return profiles.accept(file);
    for (const guard of guards) guard.standDown();
    if (profiles.revert(file)) return void this.review();
    const delay = RETRY_DELAYS_MS[tries];
    const profileAtFault =
      outcome.result.outcome === "refused" && !outcome.diagnostics.some(({ code }) => PASSING_PROBLEMS.includes(code));
    if (delay === undefined || profileAtFault) return;
    this.#timers.after(delay, () => stillDue() && this.#track(this.#apply(version, assignment, guards, tries + 1)));
  }

  #isOnDuty(guard: Guard): boolean {
    return this.#guards.get(guard.candidate.identity.path) === guard;
  }

  #lose(guard: Guard): void {
    if (!this.#isOnDuty(guard)) return;
    this.#parts.log.emit("removed", `${labelOf(guard.candidate)} was unplugged`, { device: guard.candidate.identity });
    this.#dismiss(guard);
    void this.review();
  }

  #dismiss(guard: Guard): void {
    this.#guards.delete(guard.candidate.identity.path);
    this.#track(guard.stop());
  }

  #track(work: Promise<unknown>): void {
    this.#busy.add(work);
    void work.finally(() => this.#busy.delete(work));
  }
}
