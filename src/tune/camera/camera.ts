// One camera, kept open, and what was last read from it.
import { explainLoss } from "../../apply/session.ts";
import { byId, hasFlag, isEnabled, type Control } from "../../control/control.ts";
import { isStreamId } from "../../control/ids.ts";
import { holderOf, isState, movesByItself } from "../../control/relations.ts";
import type { VendorControl } from "../../control/vendor.ts";
import { labelOf, withDevice, type Candidate } from "../../device/candidate.ts";
import { asDeviceError, readIds, type Device } from "../../device/device.ts";
import type { Events, OpenNode } from "../../device/events.ts";
import type { StreamMode } from "../../generated/types.ts";
import { STREAM_IDS } from "../../stream/controls.ts";
import { Refusal, type Diagnostic } from "../../text/diagnostic.ts";

type Held = Pick<OpenNode, "candidate" | "follow" | "isShared" | "release">;

/** How often to read what no event announces. A vendor setting costs transfers, which some firmware takes badly. */
const [POLL_MS, VENDOR_POLL_MS] = [1000, 5000];

/** Its methods must be called one at a time. None of them throws for a device's fault: see `problems`. */
export class Camera {
  /** As it was last found. */
  found: Candidate;
  present = true;
  /** With the stream's three keys. */
  controls: Control[] = [];
  modes: StreamMode[] | undefined;
  /** The vendor settings that FILE declares. */
  declared: readonly VendorControl[] = [];
  /** Why it could not be read. */
  problems: Diagnostic[] = [];
  readonly #events: Events | undefined;
  readonly #onEvent: (event: "changed" | "gone") => void;
  #held: Held | undefined;
  #hasEvents = false;
  #stale = true;
  #readAt = -Infinity;
  #vendorReadAt = -Infinity;

  /** With no events, it is a recorded device. */
  constructor(found: Candidate, events: Events | undefined, onEvent: (event: "changed" | "gone") => void) {
    this.found = found;
    this.#events = events;
    this.#onEvent = onEvent;
  }

  /** What to give the reconciler. Absent while the camera is not open. */
  get candidate(): Candidate | undefined {
    const held = this.#held?.candidate;
    if (!held || held.recording) return held;
    // At 20 writes a second any device is slow: the reconciler then reads only the controls that are named.
    return { ...held, open: async () => Object.create(await held.open(), { slow: { value: true } }) as Device };
  }

  get isDue(): boolean {
    return this.present && ((this.#stale && this.problems.length === 0) || performance.now() - this.#readAt >= POLL_MS);
  }

  /** Reads what may have changed since the last time. */
  async refresh(): Promise<void> {
    const controls = byId(this.controls);
    const withVendor = this.#held?.isShared && performance.now() - this.#vendorReadAt >= VENDOR_POLL_MS;
    if (withVendor) this.#vendorReadAt = performance.now();
    const unannounced = this.controls.filter((control) =>
      control.vendor
        ? withVendor && isState(control)
        : !isAnnounced(control) || movesByItself(control, controls) || holderOf(control, controls),
    );
    await this.read(this.#stale || !this.#hasEvents ? undefined : unannounced.map(({ id }) => id));
    this.#readAt = performance.now();
  }

  /** These controls, or all. */
  async read(ids?: readonly number[]): Promise<void> {
    if (!this.present) return;
    try {
      const { candidate } = this.#held ?? (await this.#open());
      await withDevice(candidate, async (device) =>
        ids && !this.#stale ? this.learn(await device.read(ids, this.declared)) : this.#readAll(device),
      );
      this.problems = [];
    } catch (thrown) {
      this.#stale = true;
      const loss = thrown instanceof Refusal ? undefined : asDeviceError(thrown);
      if (loss?.fault === "gone") this.#onEvent("gone");
      this.problems = loss ? [explainLoss(loss, labelOf(this.found))] : (thrown as Refusal).diagnostics;
    }
  }

  /** Takes in a newer reading of some controls. */
  learn(reading: readonly Control[]): void {
    const fresh = byId(reading);
    // Only a reading of all tells the names of the classes.
    this.controls = this.controls.map((control) => ({ ...(fresh.get(control.id) ?? control), group: control.group }));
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
    const listener = { changed, closed, opened() {}, gone: () => this.#onEvent("gone") };
    const held = (this.#held = await (this.#events?.hold(this.found, listener) ?? inMemory(this.found)));
    try {
      await withDevice(held.candidate, async (device) => {
        await this.#readAll(device);
        this.modes = await device.stream.modes();
      });
      const followed = this.controls.filter((each) => isEnabled(each) && isAnnounced(each));
      this.#hasEvents = await held.follow(followed.map(({ id }) => id));
      return held;
    } catch (thrown) {
      await this.close();
      throw thrown;
    }
  }

  async #readAll(device: Device): Promise<void> {
    this.#stale = false;
    const lists = [await device.readAll(), await readIds(device, this.declared), await device.read(STREAM_IDS)];
    this.controls = [...byId(lists.flat()).values()];
  }
}

/** An event makes it read every control. A read-only one may be a counter that raises one with each frame. */
function isAnnounced(control: Control): boolean {
  return !isStreamId(control.id) && !control.vendor && !hasFlag(control, "read-only");
}

/** Each open of a recorded device starts again from its file, so a rehearsal opens it once. */
async function inMemory(candidate: Candidate): Promise<Held> {
  const device = await candidate.open();
  return {
    candidate: { ...candidate, open: async () => device },
    follow: async () => false,
    isShared: false,
    async release() {},
  };
}
