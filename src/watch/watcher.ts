import type { Outcome } from "../apply/outcome.ts";
import { labelOf, type Candidate, type Host } from "../device/candidate.ts";
import { asDeviceError, DeviceError } from "../device/device.ts";
import { assignDevices } from "../discover/assign.ts";
import type { Assignment } from "../plan/assign.ts";
import { ActionLog } from "../reconcile/actions.ts";
import { reconcile } from "../reconcile/reconcile.ts";
import { retryDelay } from "../reconcile/retry.ts";
import { triggerFor, type Trigger } from "../reconcile/triggers.ts";
import { diagnosticsOf, hasErrors, type Diagnostic } from "../text/diagnostic.ts";
import type { ProfileSet, Version } from "./profiles.ts";
import { Serial } from "./serial.ts";
import { Timers } from "./timers.ts";
import { WatchedDevice, type WatchContext } from "./watched-device.ts";

/** One version of a file on one set of devices, through all its tries. */
interface Attempt {
  version: Version;
  devices: WatchedDevice[];
  trigger: Trigger;
}

/** Holds each device that a profile wants, and applies a file whenever it or its devices are not those of before. */
export class Watcher {
  readonly #context: WatchContext;
  readonly #profiles: ProfileSet;
  readonly #timers: Timers;
  readonly #devices = new Map<string | undefined, WatchedDevice>();
  readonly #actionsDone = new ActionLog();
  readonly #reviews = new Serial(() => this.#review());
  readonly #busy = new Set<Promise<unknown>>();
  #attempts = new Map<string, Attempt>();
  /** The last failure of each file that no timer will try again, and the version that failed. */
  readonly #givenUp = new Map<string, [Outcome, Version]>();
  /** What was last said of each file, so that a review repeats nothing. */
  #told = new Map<string, string>();
  #failedOpens = 0;
  #cancelReview = (): void => {};
  #stopped = false;

  constructor(profiles: ProfileSet, context: WatchContext) {
    this.#profiles = profiles;
    this.#context = context;
    this.#timers = new Timers(context.clock);
  }

  review(): void {
    void this.#reviews.request();
  }

  /** What one device refused, another may take. */
  devicesChanged(): void {
    this.#failedOpens = 0;
    this.#tryAgain(() => true);
    this.review();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#timers.stop();
    await this.#reviews.idle();
    for (const device of this.#devices.values()) this.#release(device);
    await Promise.all(this.#busy);
  }

  async #review(): Promise<void> {
    if (this.#stopped) return;
    const versions = this.#profiles.inForce;
    const profiles = versions.map(({ loaded }) => loaded.profile);
    const assignments = await assignDevices(profiles, { host: this.#host(true) });
    const [attempts, told, wanted] = [new Map<string, Attempt>(), new Map<string, string>(), new Set<WatchedDevice>()];
    let failedToOpen = false;
    // One review is one apply for undo.
    const { run } = triggerFor("edit");
    for (const [at, assignment] of assignments.entries()) {
      const version = versions[at] as Version;
      const { file, diagnostics } = version.loaded;
      const problems = [...assignment.diagnostics];
      // A file with a wrong setting keeps its device from other files, as under apply.
      const isUsable = !hasErrors([...diagnostics, ...problems]);
      const devices = isUsable ? await this.#hold(assignment, problems) : [];
      const isWhole = assignment.missing.length === 0 && devices.length === assignment.targets.length;
      failedToOpen ||= isUsable && devices.length < assignment.targets.length;
      told.set(file, this.#tell(file, problems, assignment.missing.length > 0));
      for (const device of devices) {
        wanted.add(device);
        device.keepOnly(isWhole ? file : undefined);
      }
      const trigger = triggerFor(devices.some(({ isNew }) => isNew) ? "arrival" : "edit", { run });
      if (isWhole && devices.length > 0) attempts.set(file, { version, devices, trigger });
    }
    this.#told = told;
    for (const device of this.#devices.values()) if (!wanted.has(device)) this.#release(device);
    this.#start(attempts, versions);
    this.#cancelReview();
    const delay = failedToOpen ? retryDelay([{ retry: "later" }], this.#failedOpens++) : undefined;
    if (delay !== undefined) this.#cancelReview = this.#timers.after(delay, () => this.review());
  }

  #tell(file: string, problems: Diagnostic[], isWaiting: boolean): string {
    const { log } = this.#context;
    const state = JSON.stringify([isWaiting, problems]);
    if (state === this.#told.get(file)) return state;
    log.notice(problems, file);
    if (isWaiting) log.emit("notice", `waiting for the device of ${file}`, { file });
    return state;
  }

  /** Finds held devices without opening them again. */
  #host(withOthers: boolean): Host {
    const { host } = this.#context;
    const held = [...this.#devices.values()].map(({ candidate }) => candidate);
    const isOther = ({ identity }: Candidate): boolean => !held.some((each) => each.identity.path === identity.path);
    return {
      ...host,
      discover: async (wanted = () => true) => [
        ...held,
        ...(withOthers ? await host.discover((candidate) => isOther(candidate) && wanted(candidate)) : []),
      ],
    };
  }

  /** Those that open. */
  async #hold({ targets }: Assignment, problems: Diagnostic[]): Promise<WatchedDevice[]> {
    const devices: WatchedDevice[] = [];
    for (const { candidate } of targets) {
      const { problem, identity } = candidate;
      if (problem) problems.push(problem);
      try {
        const device = problem ? undefined : (this.#devices.get(identity.path) ?? (await this.#open(candidate)));
        if (device) devices.push(device);
      } catch (thrown) {
        // One that went during this review has asked for another.
        if (!(thrown instanceof DeviceError)) problems.push(...diagnosticsOf(thrown));
      }
    }
    return devices;
  }

  async #open(candidate: Candidate): Promise<WatchedDevice> {
    const device = await WatchedDevice.hold(candidate, this.#context, {
      gone: (gone) => this.#lose(gone),
      // A try that writes raises events of its own, so only a stream start repeats that kind.
      used: (used, isStreamStart) =>
        this.#tryAgain(
          ({ file, retry, outcome }) =>
            retry === "later" &&
            (isStreamStart || outcome === "refused") &&
            this.#attempts.get(file)?.devices.includes(used) === true,
        ),
    });
    this.#devices.set(candidate.identity.path, device);
    return device;
  }

  /** An attempt that is the same as before goes on as it was. */
  #start(wanted: Map<string, Attempt>, versions: readonly Version[]): void {
    const earlier = this.#attempts;
    this.#attempts = wanted;
    for (const [file, attempt] of wanted) {
      const last = earlier.get(file);
      const isSame =
        last?.version === attempt.version &&
        last.devices.length === attempt.devices.length &&
        last.devices.every((device) => attempt.devices.includes(device));
      if (isSame) wanted.set(file, last);
      else this.#track(this.#apply(attempt, versions, 0));
    }
  }

  async #apply(attempt: Attempt, versions: readonly Version[], tries: number): Promise<void> {
    const { version, devices } = attempt;
    const { file } = version.loaded;
    const isDue = (): boolean =>
      !this.#stopped && this.#attempts.get(file) === attempt && devices.every((device) => this.#isHeld(device));
    const turns = await Promise.all(devices.map((device) => device.turns.take()));
    try {
      if (!isDue()) return;
      const trigger = { ...attempt.trigger, actionsDone: this.#actionsDone, only: (each: string) => each === file };
      const files = versions.map(({ loaded }) => loaded);
      const [outcome] = await reconcile(files, { host: this.#host(false) }, trigger, this.#context);
      if (!outcome || this.#stopped) return;
      this.#context.log.application(outcome);
      if (!isDue()) return;
      if (outcome.outcome === "applied") {
        this.#profiles.accept(version);
        await Promise.all(devices.map((device) => device.keep(version.loaded, outcome).catch(asDeviceError)));
        return;
      }
      const delay = retryDelay([outcome], tries);
      if (delay !== undefined) {
        this.#timers.after(delay, () => this.#track(this.#apply(attempt, this.#profiles.inForce, tries + 1)));
      } else if (this.#profiles.setAside(version) || outcome.retry === "later") {
        this.#givenUp.set(file, [outcome, version]);
        this.review();
      }
    } finally {
      for (const endTurn of turns) endTurn();
    }
  }

  #tryAgain(isWanted: (failure: Outcome) => boolean): void {
    for (const [file, [failure, version]] of this.#givenUp) {
      if (!isWanted(failure)) continue;
      this.#givenUp.delete(file);
      if (!this.#profiles.takeUp(version)) continue;
      this.#attempts.delete(file);
      this.review();
    }
  }

  #isHeld(device: WatchedDevice): boolean {
    return this.#devices.get(device.candidate.identity.path) === device;
  }

  #lose(device: WatchedDevice): void {
    if (!this.#isHeld(device)) return;
    const { candidate } = device;
    this.#context.log.emit("removed", `${labelOf(candidate)} was unplugged`, { device: candidate.identity });
    this.#actionsDone.forget(candidate);
    this.#release(device);
    this.devicesChanged();
  }

  #release(device: WatchedDevice): void {
    this.#devices.delete(device.candidate.identity.path);
    this.#track(device.release());
  }

  #track(task: Promise<unknown>): void {
    this.#busy.add(task);
    void task.finally(() => this.#busy.delete(task));
  }
}
