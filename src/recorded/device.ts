import { byId, type Control, type Flag, type Write } from "../control/control.ts";
import { CID, isStreamId } from "../control/ids.ts";
import { isAction, isAutomatic, modeWithId } from "../control/relations.ts";
import type { Value } from "../control/value.ts";
import { isVendor, isVendorId, type VendorControl } from "../control/vendor.ts";
import type { Device, DeviceStream } from "../device/device.ts";
import type { Recording } from "./recording.ts";
import { recordedModes, recordedStream } from "./stream.ts";

/** A device in memory. It keeps what is written, and follows the standard automatic modes and a sensor's blanking. */
export class RecordedDevice implements Device {
  readonly slow = false;
  readonly stream: DeviceStream;
  readonly #controls: Map<number, Control>;
  readonly #recording: Recording;

  constructor(recording: Recording) {
    this.#controls = byId([...recording.controls, ...recordedStream(recording)]);
    this.#recording = recording;
    this.stream = recordedModes(recording);
  }

  async hasControls(): Promise<boolean> {
    return (await this.readAll()).length > 0;
  }

  async readAll(): Promise<Control[]> {
    return [...this.#controls.values()].filter(({ id }) => !isStreamId(id));
  }

  async read(ids: readonly number[], declared: readonly VendorControl[] = []): Promise<Control[]> {
    const missing = ids.filter((id) => isVendorId(id) && !this.#holds(id, declared));
    if (missing.length > 0) {
      const { identity, controls } = this.#recording;
      const { unrecorded } = await import("../vendor/recorded.ts");
      for (const control of unrecorded(missing, declared, identity, controls.some(isVendor))) {
        this.#controls.set(control.id, control);
      }
    }
    return [...new Set(ids)].flatMap((id) => this.#controls.get(id) ?? []);
  }

  async check(): Promise<void> {}

  async write(writes: readonly Write[]): Promise<void> {
    for (const { control, value } of writes) {
      if (isAction(control)) continue;
      if (control.id === CID.VBLANK) {
        this.#update(CID.EXPOSURE, (exposure) => withLongerFrame(exposure, control.value, value));
      }
      this.#update(control.id, () => ({ value }));
      const mode = modeWithId(control.id);
      const automatic = mode !== undefined && isAutomatic(mode, value, this.#recording.identity.driver);
      for (const id of mode?.governs ?? []) this.#update(id, ({ flags }) => ({ flags: flagsUnder(automatic, flags) }));
    }
  }

  tryLock(): boolean {
    return true;
  }

  async close(): Promise<void> {}

  /** What was recorded by the table's row says nothing of a profile's own declaration of that name. */
  #holds(id: number, declared: readonly VendorControl[]): boolean {
    const held = this.#controls.get(id);
    return held !== undefined && !(held.vendor?.models && declared.some((own) => own.id === id && !own.vendor.models));
  }

  #update(id: number, change: (control: Control) => Partial<Control>): void {
    const control = this.#controls.get(id);
    if (control) this.#controls.set(id, { ...control, ...change(control) });
  }
}

/** Each line of blanking makes room for one more line of exposure. */
function withLongerFrame({ min = 0n, max, value }: Control, from: Value | undefined, to: Value): Partial<Control> {
  if (max === undefined || typeof from !== "bigint" || typeof to !== "bigint" || max + to - from < min) return {};
  const limit = max + to - from;
  return { max: limit, value: typeof value === "bigint" && value > limit ? limit : value };
}

function flagsUnder(automatic: boolean, flags: Flag[]): Flag[] {
  return automatic
    ? [...new Set<Flag>([...flags, "inactive"])]
    : flags.filter((flag) => flag !== "inactive" && flag !== "volatile");
}
