// Controls as JSON, in snapshots, saved plans and journals.
import type { ControlRecord, ValueRecord, WholeNumber } from "../generated/types.ts";
import { FLAGS, formatId, NUMBER_FIELDS, shapeOf, VALUE_FIELDS, type Control } from "./control.ts";
import { keyOf } from "./names.ts";
import type { Value } from "./value.ts";

function numberRecord(number: bigint): WholeNumber {
  return Number.isSafeInteger(Number(number)) ? Number(number) : String(number);
}

export function valueRecord(value: Value): ValueRecord {
  if (typeof value === "bigint") return numberRecord(value);
  return Array.isArray(value) ? value.map(numberRecord) : value;
}

export function controlRecord(control: Control): ControlRecord {
  const { name, type, group, flags, dims, elementSize, items, itemsAssumed, idAssumed, rangeLost, vendor } = control;
  const record: ControlRecord = { id: formatId(control.id), key: keyOf(control), name, type, group, flags };
  for (const field of NUMBER_FIELDS) if (control[field] !== undefined) record[field] = numberRecord(control[field]);
  Object.assign(record, { dims, elementSize, items, itemsAssumed, idAssumed, rangeLost, vendor });
  for (const field of VALUE_FIELDS) if (control[field] !== undefined) record[field] = valueRecord(control[field]);
  return withoutAbsent(record);
}

/** Flags from a later release are dropped, and a value of the wrong shape counts as unread. */
export function controlFrom(record: ControlRecord): Control {
  const { name, type, group, dims, elementSize, items, itemsAssumed, idAssumed, rangeLost, vendor } = record;
  const flags = FLAGS.filter((flag) => record.flags.includes(flag));
  const control: Control = {
    id: Number(record.id),
    name,
    type,
    group,
    flags,
    dims,
    elementSize,
    items,
    itemsAssumed,
    idAssumed,
    rangeLost,
    vendor,
  };
  for (const field of NUMBER_FIELDS) if (record[field] !== undefined) control[field] = BigInt(record[field]);
  for (const field of VALUE_FIELDS) if (record[field] !== undefined) control[field] = valueFrom(control, record[field]);
  return withoutAbsent(control);
}

function valueFrom(control: Control, record: ValueRecord): Value | undefined {
  const shape = shapeOf(control);
  if (Array.isArray(record)) return shape === "array" ? record.map(BigInt) : undefined;
  if (typeof record !== "object") {
    if (shape === "string") return String(record);
    return shape === "number" && /^-?\d+$/.test(String(record)) ? BigInt(record) : undefined;
  }
  if ("hex" in record) return shape === "bytes" && typeof record.hex === "string" ? { hex: record.hex } : undefined;
  const { left = 0, top = 0, width, height } = record;
  if (shape === "rectangle") return { left, top, width, height };
  return shape === "area" ? { width, height } : undefined;
}

function withoutAbsent<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}
