// A driver at the ioctl boundary, over a Firmware. Its numbers come from the kernel's header and not from src/v4l2/abi.ts.
import { abiFor } from "../../src/v4l2/abi.ts";
import {
  BITMASK,
  BUTTON,
  CLASS,
  DYNAMIC_ARRAY,
  INTEGER64,
  INTEGER_MENU,
  READ_ONLY,
  STRING,
  WRITE_ONLY,
} from "./firmware.ts";

const ADDRESS = 0x10000;
const NEXT = 0x80000000;
const COMPOUND = 0x40000000;
const NAMES = new Map([
  [0x80685600, "QUERYCAP"],
  [0xc008561b, "G_CTRL"],
  [0xc008561c, "S_CTRL"],
  [0xc0445624, "QUERYCTRL"],
  [0xc02c5625, "QUERYMENU"],
  [0xc0e85667, "QUERY_EXT_CTRL"],
  ...[0xc0205600, 0xc0185600].flatMap((base) => [
    [base + 0x47, "G_EXT_CTRLS"],
    [base + 0x48, "S_EXT_CTRLS"],
    [base + 0x49, "TRY_EXT_CTRLS"],
  ]),
]);
const MISSING = {
  current: [],
  queryctrl: ["QUERY_EXT_CTRL"],
  ancient: ["QUERY_EXT_CTRL", "G_EXT_CTRLS", "S_EXT_CTRLS", "TRY_EXT_CTRLS"],
};

export class Driver {
  calls = [];
  queried = new Set();
  lockedBy = undefined;
  openCount = 0;

  /** `capability` is { driver, card, bus, caps }, or absent for a sub-device. */
  constructor(firmware, { generation = "current", architecture = "x64", capability } = {}) {
    Object.assign(this, { firmware, generation, architecture, capability });
  }

  open() {
    const handle = {};
    const release = () => void (this.lockedBy === handle && (this.lockedBy = undefined));
    this.openCount++;
    return {
      fd: -1,
      abi: abiFor(this.architecture),
      addressOf: () => BigInt(ADDRESS),
      tryLock: () => (this.lockedBy ??= handle) === handle,
      unlock: release,
      close: async () => void (release(), this.openCount--),
      ioctl: async (request, buffer) => {
        const name = NAMES.get(request);
        this.calls.push(name);
        if (this.firmware.unplugged) return "ENODEV";
        return !name || MISSING[this.generation].includes(name)
          ? "ENOTTY"
          : this[name](buffer, (request >>> 16) & 0xff);
      },
    };
  }

  QUERYCAP(buffer) {
    if (!this.capability) return "ENOTTY";
    const { driver, card, bus, caps = 1, version = 0x060c00 } = this.capability;
    buffer.write(driver, 0);
    buffer.write(card, 16);
    buffer.write(bus, 48);
    buffer.writeUInt32LE(version, 80);
    buffer.writeUInt32LE((caps | 0x80800001) >>> 0, 84);
    buffer.writeUInt32LE(caps, 88);
    return undefined;
  }

  #find(buffer) {
    const asked = buffer.readUInt32LE(0);
    if (asked & NEXT && this.generation === "ancient") return undefined;
    if (!(asked & NEXT)) return this.firmware.controls.get(asked);
    const visible = (control) => asked & COMPOUND || !control.payload || control.type === STRING;
    return [...this.firmware.controls.values()].find(
      (control) => control.id > (asked & 0x0fffffff) && visible(control),
    );
  }

  #describe(buffer, fill) {
    const control = this.#find(buffer);
    if (!control) return "EINVAL";
    this.queried.add(control.name);
    if (control.unqueryable) return "EPIPE";
    buffer.writeUInt32LE(control.id, 0);
    buffer.writeUInt32LE(control.type, 4);
    buffer.write(control.name.slice(0, 31), 8);
    fill(control, [control.min, this.firmware.maxOf(control), control.step, control.initial]);
    return undefined;
  }

  QUERYCTRL(buffer) {
    return this.#describe(buffer, (control, range) => {
      if (control.type !== INTEGER64) range.forEach((number, at) => buffer.writeInt32LE(number | 0, 40 + 4 * at));
      buffer.writeUInt32LE(this.firmware.flagsOf(control), 56);
    });
  }

  QUERY_EXT_CTRL(buffer) {
    return this.#describe(buffer, (control, range) => {
      range.forEach((number, at) => buffer.writeBigInt64LE(BigInt(number), 40 + 8 * at));
      buffer.writeUInt32LE(this.firmware.flagsOf(control), 72);
      buffer.writeUInt32LE(control.elementSize ?? 4, 76);
      buffer.writeUInt32LE(control.dims?.length ?? 0, 84);
      control.dims?.forEach((size, at) => buffer.writeUInt32LE(size, 88 + 4 * at));
    });
  }

  QUERYMENU(buffer) {
    const control = this.firmware.controls.get(buffer.readUInt32LE(0));
    const label = control?.items?.[buffer.readUInt32LE(4)];
    if (label === undefined) return "EINVAL";
    if (control.type === INTEGER_MENU) buffer.writeBigInt64LE(BigInt(label), 8);
    else buffer.write(label, 8);
    return undefined;
  }

  G_CTRL(buffer) {
    return this.#get({ control: this.firmware.controls.get(buffer.readUInt32LE(0)), at: 4 }, buffer);
  }

  S_CTRL(buffer) {
    const slot = { control: this.firmware.controls.get(buffer.readUInt32LE(0)), at: 4 };
    return this.#validate(slot, buffer) ?? this.firmware.write(slot.control, slot.value);
  }

  #slots(buffer, size) {
    const pointer = (at) => (size === 32 ? Number(buffer.readBigUInt64LE(at)) : buffer.readUInt32LE(at)) - ADDRESS;
    const which = buffer.readUInt32LE(0);
    return Array.from({ length: buffer.readUInt32LE(4) }, (_, index) => {
      const start = pointer(size === 32 ? 24 : 20) + 20 * index;
      const id = buffer.readUInt32LE(start);
      const allowed = id >> 16 !== 0x0800 && (which >= 0x0f000000 || which === (id & 0x0fff0000));
      const control = allowed ? this.firmware.controls.get(id) : undefined;
      const room =
        control?.payload && buffer.subarray(pointer(start + 12), pointer(start + 12) + buffer.readUInt32LE(start + 4));
      return { index, control, which, room, sizeAt: start + 4, at: start + 12 };
    });
  }

  #get({ control, which, room, sizeAt, at }, buffer) {
    if (!control) return "EINVAL";
    if (control.flags & WRITE_ONLY || control.type === CLASS) return "EACCES";
    if (control.unreadable) return control.unreadable;
    const value = this.firmware.read(control);
    if (room) {
      const payload = which >= 0x0f000000 ? control.payloads?.[which] : control.payload;
      if (!payload) return "EINVAL";
      if (room.length < payload.length || control.flags & DYNAMIC_ARRAY) buffer.writeUInt32LE(payload.length, sizeAt);
      if (room.length < payload.length) return "ENOSPC";
      payload.copy(room);
    } else if (control.type === INTEGER64) buffer.writeBigInt64LE(BigInt(value), at);
    else buffer.writeInt32LE(value | 0, at);
    return undefined;
  }

  #validate(slot, buffer) {
    const { control, room, at } = slot;
    if (!control) return "EINVAL";
    if (control.flags & READ_ONLY) return "EACCES";
    if (room) {
      return control.rejects?.((slot.value = Buffer.from(room))) ? "EINVAL" : void (slot.value = Buffer.from(room));
    }
    const read = { [INTEGER64]: "readBigInt64LE", [BITMASK]: "readUInt32LE" }[control.type] ?? "readInt32LE";
    slot.value = control.type === BUTTON ? 1 : this.firmware.adjust(control, buffer[read](at));
    return slot.value === undefined ? "EINVAL" : undefined;
  }

  #each(slots, buffer, step, tellsIndex) {
    for (const slot of slots) {
      const errno = step(slot);
      if (errno && tellsIndex) buffer.writeUInt32LE(slot.index, 8);
      if (errno) return errno;
    }
    return undefined;
  }

  G_EXT_CTRLS(buffer, size) {
    return this.#each(this.#slots(buffer, size), buffer, (slot) => this.#get(slot, buffer), false);
  }

  TRY_EXT_CTRLS(buffer, size) {
    return this.#each(this.#slots(buffer, size), buffer, (slot) => this.#validate(slot, buffer), true);
  }

  /** Not atomic, and in the least helpful order: as in uvcvideo, a value reaches the camera before its mode. */
  S_EXT_CTRLS(buffer, size) {
    const slots = this.#slots(buffer, size);
    const ordered = slots.toSorted((a, b) => Number(!a.control?.mode) - Number(!b.control?.mode));
    return (
      this.#each(slots, buffer, (slot) => this.#validate(slot, buffer), false) ??
      this.#each(ordered, buffer, ({ control, value }) => this.firmware.write(control, value), true)
    );
  }
}
