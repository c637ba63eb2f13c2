// One G, TRY or S_EXT_CTRLS call, and the single-control calls of old drivers.
import { hasFlag, type Control } from "../control/control.ts";
import type { Value } from "../control/value.ts";
import { CONTROL, EXT_CONTROL } from "./abi.ts";
import type { Channel } from "./channel.ts";
import { decodePayload, encodePayload, payloadCapacity, readNumber, writeNumber } from "./payload.ts";

/** With no value, the slot is for reading. */
export interface Slot {
  control: Control;
  value?: Value;
}

export type Transferred = { values: (Value | undefined)[]; errno?: undefined } | { errno: string; culprit?: Control };

const ALIGNMENT = 8;

function aligned(size: number): number {
  return Math.ceil(size / ALIGNMENT) * ALIGNMENT;
}

export async function transfer(
  channel: Channel,
  request: "G_EXT_CTRLS" | "S_EXT_CTRLS" | "TRY_EXT_CTRLS",
  which: number,
  slots: readonly Slot[],
  leastCapacity = 0,
): Promise<Transferred> {
  const { abi } = channel.descriptor;
  const header = abi.extControls;
  // The header, the array and the payloads share one buffer, so nothing it points to can be collected during the call.
  let size = aligned(header.size + slots.length * EXT_CONTROL.size);
  const placed = slots.map(({ control, value }, index) => {
    const payload = payloadOf(control, value, leastCapacity);
    const payloadAt = size;
    size += aligned(payload?.length ?? 0);
    return { control, value, payload, payloadAt, at: header.size + index * EXT_CONTROL.size };
  });
  const buffer = Buffer.alloc(size);
  const address = channel.descriptor.addressOf(buffer);
  const writePointer = (at: number, offset: number): number =>
    abi.pointerSize === 8
      ? buffer.writeBigUInt64LE(address + BigInt(offset), at)
      : buffer.writeUInt32LE(Number(BigInt.asUintN(32, address)) + offset, at);

  buffer.writeUInt32LE(which, header.which);
  buffer.writeUInt32LE(slots.length, header.count);
  // Some errors leave error_idx alone.
  buffer.writeUInt32LE(slots.length, header.errorIndex);
  writePointer(header.controls, header.size);
  for (const { control, value, payload, payloadAt, at } of placed) {
    buffer.writeUInt32LE(control.id, at + EXT_CONTROL.id);
    if (payload) {
      buffer.writeUInt32LE(payload.length, at + EXT_CONTROL.payloadSize);
      writePointer(at + EXT_CONTROL.value, payloadAt);
      payload.copy(buffer, payloadAt);
    } else if (typeof value === "bigint") writeNumber(control, buffer, at + EXT_CONTROL.value, value);
  }

  const errno = await channel.call(request, buffer);
  const sizeAt = (at: number): number => buffer.readUInt32LE(at + EXT_CONTROL.payloadSize);
  if (errno === "ENOSPC" && request === "G_EXT_CTRLS" && leastCapacity === 0) {
    return transfer(channel, request, which, slots, Math.max(1, ...placed.map(({ at }) => sizeAt(at))));
  }
  if (errno) return { errno, culprit: slots[slots.length === 1 ? 0 : buffer.readUInt32LE(header.errorIndex)]?.control };
  const values = placed.map(({ control, payload, payloadAt, at }) => {
    if (!payload) return readNumber(control, buffer, at + EXT_CONTROL.value);
    const used = Math.min(payload.length, sizeAt(at) || payload.length);
    return decodePayload(control, buffer.subarray(payloadAt, payloadAt + used));
  });
  return { values };
}

function payloadOf(control: Control, value: Value | undefined, leastCapacity: number): Buffer | undefined {
  if (!hasFlag(control, "has-payload")) return undefined;
  return value === undefined
    ? Buffer.alloc(Math.max(leastCapacity, payloadCapacity(control)))
    : encodePayload(control, value);
}

/** Whether G_CTRL and S_CTRL can carry its value. */
export function fitsOldCall(control: Control): boolean {
  return control.type !== "integer64" && !hasFlag(control, "has-payload");
}

export async function transferOld(
  channel: Channel,
  request: "G_CTRL" | "S_CTRL",
  { control, value }: Slot,
): Promise<Transferred> {
  const buffer = Buffer.alloc(CONTROL.size);
  buffer.writeUInt32LE(control.id, CONTROL.id);
  if (typeof value === "bigint") writeNumber(control, buffer, CONTROL.value, value);
  const errno = await channel.call(request, buffer);
  return errno ? { errno, culprit: control } : { values: [readNumber(control, buffer, CONTROL.value)] };
}
