// One camera, kept open, and what was last read from it.
import { explainLoss } from "../../apply/session.ts";
import { byId, isEnabled, type Control } from "../../control/control.ts";
import { isStreamId } from "../../control/ids.ts";
import { holderOf, movesByItself } from "../../control/relations.ts";
import { labelOf, withDevice, type Candidate } from "../../device/candidate.ts";
import { asDeviceError, type Device } from "../../device/device.ts";
import type { StreamMode } from "../../generated/types.ts";
import { STREAM_IDS } from "../../stream/controls.ts";
import { Refusal, type Diagnostic } from "../../text/diagnostic.ts";
import type { Hardware, Held } from "../hardware.ts";

/** How often to read what no event announces. */
const POLL_MS = 1000;

/** Its methods must be called one at a time. None of them throws for a device's fault: see `problems`. */
export class Camera {
  /** As it was last found. */
  found: Candidate;
  present = true;
  /** With the stream's three keys. */
  controls: Control[] = [];
  modes: StreamMode[] = [];
  /** Why it could not be read. */
  problems: Diagnostic[] = [];
  readonly #hardware: Hardware | undefined;
  readonly #onEvent: (event: "changed" | "gone") => void;
  #held: Held | undefined;
  #hasEvents = false;
  #stale = true;
  #readAt = -Infinity;

  /** With no hardware, it is a recorded device. */
  constructor(found: Candidate, hardware: Hardware | undefined, onEvent: (event: "changed" | "gone") => void) {
    this.found = found;
    this.#hardware = hardware;
    this.#onEvent = onEvent;
  }

  /** What to give the reconciler. Absent while the camera is not open. */
  get candidate(): Candidate | undefined {
    return this.#held?.candidate;
  }

  get isDue(): boolean {
    return this.present && ((this.#stale && this.problems.length === 0) || performance.now() - this.#readAt >= POLL_MS);
  }

  /** Reads what may have changed since the last time. */
  async refresh(): Promise<void> {
    const controls = byId(this.controls);
    const unannounced = this.controls.filter(
      (control) => isStreamId(control.id) || movesByItself(control, controls) || holderOf(control, controls),
    );
    await this.read(this.#stale || !this.#hasEvents ? undefined : unannounced.map(({ id }) => id));
    this.#readAt = performance.now();
  }

  /** These controls, or all. */
  async read(ids?: readonly number[]): Promise<void> {
    if (!this.present) return;
    try {
      const { candidate } = this.#held ?? (await this.#open());
      await withDevice(candidate, (device) =>
        ids && !this.#stale ? this.#readSome(device, ids) : this.#readAll(device),
      );
      this.problems = [];
    } catch (thrown) {
      this.#stale = true;
      const loss = thrown instanceof Refusal ? undefined : asDeviceError(thrown);
      if (loss?.fault === "gone") this.#onEvent("gone");
      this.problems = loss ? [explainLoss(loss, labelOf(this.found))] : (thrown as Refusal).diagnostics;
    }
  }

  async close(): Promise<void> {
    const held = this.#held;
    this.#held = undefined;
    this.#stale = true;
    await held?.release();
  }

  async #open(): Promise<Held> {
    const changed = (): void => {
      this.#stale = true;
      this.#onEvent("changed");
    };
    // A vendor setting raises no event, but the program that changed it closes the node sooner or later.
    const closed = (): void => void (this.controls.some(({ vendor }) => vendor) && changed());
    const events = { changed, closed, opened() {}, gone: () => this.#onEvent("gone") };
    const held = (this.#held = await (this.#hardware?.hold(this.found, events) ?? inMemory(this.found)));
    try {
      await withDevice(held.candidate, async (device) => {
        await this.#readAll(device);
        this.modes = (await device.stream.modes()) ?? [];
      });
      const followed = this.controls.filter((each) => isEnabled(each) && !isStreamId(each.id) && !each.vendor);
      this.#hasEvents = await held.follow(followed.map(({ id }) => id));
      return held;
    } catch (thrown) {
      await this.close();
      throw thrown;
    }
  }

  async #readAll(device: Device): Promise<void> {
    this.#stale = false;
    this.controls = [...(await device.readAll()), ...(await device.read(STREAM_IDS))];
  }

  async #readSome(device: Device, ids: readonly number[]): Promise<void> {
    const fresh = byId(await device.read(ids));
    this.controls = this.controls.map((control) => fresh.get(control.id) ?? control);
  }
}

/** Each open of a recorded device starts again from its file, so a rehearsal opens it once. */
async function inMemory(candidate: Candidate): Promise<Held> {
  const device = await candidate.open();
  return { candidate: { ...candidate, open: async () => device }, follow: async () => false, async release() {} };
}
