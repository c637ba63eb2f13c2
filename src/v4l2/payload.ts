import { isUtf8 } from "node:buffer";
import { elementCount, shapeOf, type Control, type ControlType } from "../control/control.ts";
import { isBytes, type Value } from "../control/value.ts";

const WIDTHS: Partial<Record<ControlType, number>> = { u8: 1, u16: 2, integer64: 8 };
const UNSIGNED: ControlType[] = ["u8", "u16", "u32", "bitmask"];

function widthOf({ type }: Control): number {
  return WIDTHS[type] ?? 4;
}

/** The room that the largest value of the control needs. */
export function payloadCapacity(control: Control): number {
  return (control.elementSize ?? widthOf(control)) * elementCount(control);
}

export function readNumber(control: Control, buffer: Buffer, offset: number): bigint {
  const width = widthOf(control);
  if (width === 8) return buffer.readBigInt64LE(offset);
  return BigInt(UNSIGNED.includes(control.type) ? buffer.readUIntLE(offset, width) : buffer.readIntLE(offset, width));
}

export function writeNumber(control: Control, buffer: Buffer, offset: number, number: bigint): void {
  const width = widthOf(control);
  if (width === 8) buffer.writeBigInt64LE(BigInt.asIntN(64, number), offset);
  else buffer.writeUIntLE(Number(BigInt.asUintN(8 * width, number)), offset, width);
}

/** Nothing for a payload that could not be written back as it was. */
export function decodePayload(control: Control, payload: Buffer): Value | undefined {
  switch (shapeOf(control)) {
    case "number":
      return readNumber(control, payload, 0);
    case "array": {
      const width = widthOf(control);
      return Array.from({ length: payload.length / width }, (_, at) => readNumber(control, payload, at * width));
    }
    case "string": {
      const text = payload.subarray(0, payload.includes(0) ? payload.indexOf(0) : undefined);
      return isUtf8(text) ? text.toString() : undefined;
    }
    case "area":
      return { width: payload.readUInt32LE(0), height: payload.readUInt32LE(4) };
    case "rectangle":
      return {
        left: payload.readInt32LE(0),
        top: payload.readInt32LE(4),
        width: payload.readUInt32LE(8),
        height: payload.readUInt32LE(12),
      };
    case "bytes":
      return { hex: payload.toString("hex") };
  }
}

export function encodePayload(control: Control, value: Value): Buffer {
  if (typeof value === "string") return Buffer.from(`${value}\0`);
  if (isBytes(value)) return Buffer.from(value.hex, "hex");
  if (typeof value === "bigint" || Array.isArray(value)) {
    const numbers = Array.isArray(value) ? value : [value];
    const payload = Buffer.alloc(numbers.length * widthOf(control));
    numbers.forEach((number, at) => writeNumber(control, payload, at * widthOf(control), number));
    return payload;
  }
  const fields = [...("left" in value ? [value.left, value.top] : []), value.width, value.height];
  return Buffer.from(Uint32Array.from(fields).buffer);
}
