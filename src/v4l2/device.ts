import { classOf, hasFlag, isEnabled, shapeOf, type Control, type Write } from "../control/control.ts";
import { isStreamId } from "../control/ids.ts";
import { writeGroupOf } from "../control/relations.ts";
import type { Value } from "../control/value.ts";
import { isVendorId, type VendorControl } from "../control/vendor.ts";
import type { Device } from "../device/device.ts";
import { streamWritten } from "../stream/controls.ts";
import { CID_PRIVATE_BASE, MAX_CONTROLS_PER_CALL, WHICH } from "./abi.ts";
import type { Driver } from "./capability.ts";
import { Channel, deviceError } from "./channel.ts";
import type { Descriptor } from "./descriptor.ts";
import { enumerate, exactly, hasAnyControl } from "./enumerate.ts";
import { payloadCapacity } from "./payload.ts";
import { isControl, Querier } from "./query.ts";
import { V4l2Stream, type NodeAccess } from "./stream.ts";
import { fitsOldCall, transfer, transferOld, type Slot, type Transferred } from "./transfer.ts";
import { V4l2Vendor, type UsbNode } from "./vendor.ts";

/** A payload that claims to be larger counts as unreadable. */
const LARGEST_PAYLOAD_BYTES = 16 * 1024 * 1024;
const LINUX_5_16 = 0x051000;

/** A Device on a V4L2 node. */
export class V4l2Device implements Device {
  readonly slow: boolean;
  readonly channel: Channel;
  readonly stream: V4l2Stream;
  readonly #querier: Querier;
  readonly #vendor: V4l2Vendor;
  /** Before Linux 5.16, uvcvideo leaves error_idx at 0 whichever write failed. */
  readonly #blamesFirst: boolean;
  /** The driver has only G_CTRL and S_CTRL. */
  #old = false;

  constructor(descriptor: Descriptor, slow: boolean, driver?: Driver, node?: NodeAccess & UsbNode) {
    this.#blamesFirst = driver?.name === "uvcvideo" && driver.version < LINUX_5_16;
    this.slow = slow;
    this.channel = new Channel(descriptor);
    this.stream = new V4l2Stream(this.channel, driver?.captureType, node);
    this.#querier = new Querier(this.channel, driver?.name);
    this.#vendor = new V4l2Vendor(this.channel, this, node);
  }

  hasControls(): Promise<boolean> {
    return hasAnyControl(this.#querier);
  }

  async readAll({ vendor = true } = {}): Promise<Control[]> {
    const controls = await this.#withValues(await enumerate(this.#querier));
    return vendor ? [...controls, ...(await this.#vendor.readAll(controls))] : controls;
  }

  async read(ids: readonly number[], declared: readonly VendorControl[] = []): Promise<Control[]> {
    const controls: Control[] = [];
    for (const id of [...new Set(ids)].filter(isV4l2Id).sort((a, b) => a - b)) {
      const entry = await exactly(this.#querier, id);
      if (entry && isControl(entry) && entry.id === id) controls.push(entry);
    }
    const stream = ids.some(isStreamId) ? await this.stream.controls() : [];
    return [
      ...(await this.#withValues(controls)),
      ...stream.filter(({ id }) => ids.includes(id)),
      ...(await this.#vendor.read(ids.filter(isVendorId), declared)),
    ];
  }

  async check(writes: readonly Write[]): Promise<void> {
    for (const group of this.#groups(v4l2Writes(writes))) {
      if (this.#needsOldCall(group[0].control)) continue;
      const result = await transfer(this.channel, "TRY_EXT_CTRLS", classOf(group[0].control.id), group);
      if (result.errno && result.errno !== "ENOTTY") throw deviceError(result.errno, result.culprit?.id);
    }
  }

  async write(writes: readonly Write[]): Promise<void> {
    if (writes.some(({ control }) => isStreamId(control.id))) await this.stream.write(streamWritten(writes));
    for (const group of this.#groups(v4l2Writes(writes))) {
      const result = await this.#transfer("S", group);
      if (result.errno === undefined) continue;
      if (result.errno === "ENOTTY" && !this.#old) {
        this.#old = true;
        await this.write(group);
        continue;
      }
      // After a failure, uvcvideo before 6.16 keeps the unsent values pending. Any G drops them.
      if (group.length > 1) await this.#transfer("G", [{ control: group[0].control }]);
      const doubtful = this.#blamesFirst && group.length > 1 && result.culprit === group[0].control;
      throw deviceError(result.errno, doubtful ? undefined : result.culprit?.id);
    }
    await this.#vendor.write(writes.filter(({ control }) => isVendorId(control.id)));
  }

  tryLock(): boolean {
    return this.channel.descriptor.tryLock();
  }

  close(): Promise<void> {
    return this.channel.descriptor.close();
  }

  async #withValues(controls: Control[]): Promise<Control[]> {
    const values = new Map<Control, Value | undefined>();
    for (const group of this.#groups(controls.filter(isReadable).map((control) => ({ control })))) {
      const together = group.length > 1 ? await this.#transfer("G", group) : undefined;
      // One unreadable control fails its whole group.
      for (const [at, { control }] of group.entries()) {
        values.set(
          control,
          together && together.errno === undefined ? together.values[at] : await this.#readOne(control),
        );
      }
    }
    const complete: Control[] = [];
    for (const control of controls) {
      const value = values.get(control);
      complete.push(value === undefined ? control : { ...control, ...(await this.#payloadRules(control)), value });
    }
    return complete;
  }

  async #readOne(control: Control): Promise<Value | undefined> {
    let result = await this.#transfer("G", [{ control }]);
    if (
      (result.errno === "ENOTTY" || result.errno === "EINVAL") &&
      fitsOldCall(control) &&
      !this.#needsOldCall(control)
    ) {
      result = await transferOld(this.channel, "G_CTRL", { control });
      this.#old = result.errno === undefined;
    }
    return result.errno === undefined ? result.values[0] : undefined;
  }

  async #payloadRules(control: Control): Promise<Partial<Control>> {
    const shape = shapeOf(control);
    if (shape === "number" || shape === "array" || hasFlag(control, "read-only")) return {};
    const bounded = shape !== "string" && hasFlag(control, "has-min-max");
    const rules: Partial<Control> = {};
    for (const [field, which] of [
      ["payloadDefault", WHICH.default],
      ...(bounded
        ? ([
            ["payloadMin", WHICH.min],
            ["payloadMax", WHICH.max],
          ] as const)
        : []),
    ] as const) {
      const result = await transfer(this.channel, "G_EXT_CTRLS", which, [{ control }]);
      if (result.errno === undefined && result.values[0] !== undefined) rules[field] = result.values[0];
    }
    return rules;
  }

  #transfer(direction: "G" | "S", group: Group<Slot>): Promise<Transferred> {
    const [first] = group;
    if (group.length === 1 && this.#needsOldCall(first.control)) {
      return transferOld(this.channel, `${direction}_CTRL`, first);
    }
    return transfer(this.channel, `${direction}_EXT_CTRLS`, classOf(first.control.id), group);
  }

  #needsOldCall(control: Control): boolean {
    return fitsOldCall(control) && (this.#old || classOf(control.id) === CID_PRIVATE_BASE);
  }

  /** What one call can carry. Old drivers want one class a call, and new ones gain no atomicity from mixing. */
  #groups<T extends Slot>(slots: readonly T[]): Group<T>[] {
    const groups: Group<T>[] = [];
    const filling = new Map<number, Group<T>>();
    const keyOf = this.channel.descriptor.paced ? writeGroupOf : classOf;
    for (const slot of slots) {
      const alone = this.#needsOldCall(slot.control);
      const group = alone ? undefined : filling.get(keyOf(slot.control.id));
      if (group && group.length < MAX_CONTROLS_PER_CALL) group.push(slot);
      else {
        const started: Group<T> = [slot];
        groups.push(started);
        if (!alone) filling.set(keyOf(slot.control.id), started);
      }
    }
    return groups;
  }
}

type Group<T> = [T, ...T[]];

function isV4l2Id(id: number): boolean {
  return !isStreamId(id) && !isVendorId(id);
}

function v4l2Writes(writes: readonly Write[]): Write[] {
  return writes.filter(({ control }) => isV4l2Id(control.id));
}

function isReadable(control: Control): boolean {
  if (control.type === "unknown" || control.type === "button" || hasFlag(control, "write-only")) return false;
  return isEnabled(control) && payloadCapacity(control) > 0 && payloadCapacity(control) <= LARGEST_PAYLOAD_BYTES;
}
