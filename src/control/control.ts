import type { ControlRecord } from "../generated/types.ts";
import type { Value } from "./value.ts";

export type ControlType = ControlRecord["type"];

/** The flags in the order of their bits, from bit 0. */
export const FLAGS = [
  "disabled",
  "grabbed",
  "read-only",
  "update",
  "inactive",
  "slider",
  "write-only",
  "volatile",
  "has-payload",
  "execute-on-write",
  "modify-layout",
  "dynamic-array",
  "has-min-max",
] as const;
export type Flag = (typeof FLAGS)[number];

export type MenuItem = NonNullable<ControlRecord["items"]>[number];

/** For a string, the first three bound its length. For a bitmask, `max` holds the usable bits, unsigned. */
export const NUMBER_FIELDS = ["min", "max", "step", "default"] as const;
/** The payload fields hold what does not fit in a number. `value` is absent when it is write-only or unreadable. */
export const VALUE_FIELDS = ["payloadDefault", "payloadMin", "payloadMax", "value"] as const;
type NumberField = (typeof NUMBER_FIELDS)[number];
type ValueField = (typeof VALUE_FIELDS)[number];

/** One control as the device reported it, nonsense included: its record in a snapshot, with exact numbers. */
export interface Control
  extends
    Omit<ControlRecord, "id" | "key" | "flags" | NumberField | ValueField>,
    Partial<Record<NumberField, bigint> & Record<ValueField, Value>> {
  id: number;
  flags: Flag[];
}

export interface Write {
  control: Control;
  value: Value;
}

export function hasFlag(control: Control, flag: Flag): boolean {
  return control.flags.includes(flag);
}

/** False for a control that exists only on paper. */
export function isEnabled(control: Control): boolean {
  return !hasFlag(control, "disabled");
}

export function flagsOf(bits: number): Flag[] {
  return FLAGS.filter((_, bit) => bits & (1 << bit));
}

export function classOf(id: number): number {
  return id & 0x0fff0000;
}

export function formatId(id: number): string {
  return `0x${id.toString(16).padStart(8, "0")}`;
}

export function byId(controls: readonly Control[]): Map<number, Control> {
  return new Map(controls.map((control) => [control.id, control]));
}

export function isMenu(control: Control): boolean {
  return control.type === "menu" || control.type === "integer-menu";
}

export function elementCount(control: Control): number {
  return (control.dims ?? []).reduce((product, size) => product * size, 1);
}

/** Which member of `Value` the control holds. */
export function shapeOf(control: Control): "number" | "array" | "string" | "area" | "rectangle" | "bytes" {
  switch (control.type) {
    case "string":
    case "area":
    case "rectangle":
      return control.dims ? "bytes" : control.type;
    case "compound":
      return "bytes";
    default:
      return control.dims ? "array" : "number";
  }
}
