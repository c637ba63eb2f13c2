import type { Value } from "./value.ts";

export type ControlType =
  | "integer"
  | "integer64"
  | "boolean"
  | "menu"
  | "integer-menu"
  | "bitmask"
  | "button"
  | "string"
  | "u8"
  | "u16"
  | "u32"
  | "area"
  | "rectangle"
  | "compound"
  /** The device has the control, but failed to describe it. */
  | "unknown";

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

export interface MenuItem {
  index: number;
  /** On an integer menu, the item's value in decimal. */
  label: string;
}

/** One control as the device reported it, nonsense included. What was not reported is absent. */
export interface Control {
  id: number;
  /** The display name, or the identifier where a listing has only that. */
  name: string;
  type: ControlType;
  flags: Flag[];
  /** The title of its class, such as "Camera Controls". */
  group?: string;
  /** For a string, these three bound its length. For a bitmask, `max` holds the usable bits, unsigned. */
  min?: bigint;
  max?: bigint;
  step?: bigint;
  default?: bigint;
  /** The default and the bounds of a string or a compound, which do not fit in a number. */
  payloadDefault?: Value;
  payloadMin?: Value;
  payloadMax?: Value;
  /** Absent unless the control is an array. For a dynamic array, the largest size. */
  dims?: number[];
  /** The bytes in one element of a payload. */
  elementSize?: number;
  items?: MenuItem[];
  /** The recording has no menu items: `items` holds what is known or standard, and holes are unknown. */
  itemsAssumed?: boolean;
  /** The recording has no ID and the name is not a standard one: `id` is a placeholder. */
  idAssumed?: boolean;
  /** Absent when the control is write-only, or could not be read. */
  value?: Value;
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
