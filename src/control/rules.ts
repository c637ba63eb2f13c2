// What values a control's own description allows.
import { isEnabled, isMenu, type Control, type ControlType } from "./control.ts";
import type { Value } from "./value.ts";

export interface Range {
  min: bigint;
  /** The highest value on a step, which may be below the reported maximum. */
  max: bigint;
  step: bigint;
}

const WIDEST: Partial<Record<ControlType, [bigint, bigint]>> = {
  integer64: [-(2n ** 63n), 2n ** 63n - 1n],
  u8: [0n, 2n ** 8n - 1n],
  u16: [0n, 2n ** 16n - 1n],
  u32: [0n, 2n ** 32n - 1n],
  boolean: [0n, 1n],
};

/** Where the device gave no range, the type's own. Nothing when the range is nonsense. */
export function rangeOf(control: Control): Range | undefined {
  const [lowest, highest] = WIDEST[control.type] ?? [-(2n ** 31n), 2n ** 31n - 1n];
  // Some drivers report 0 to 0 for a switch.
  if (control.type === "boolean" && control.min !== 1n) return { min: 0n, max: 1n, step: 1n };
  const { min = lowest, max = highest } = control;
  const step = control.step && control.step > 0n ? control.step : 1n;
  if (min > max) return undefined;
  const top = max < highest ? max : highest;
  return min < lowest || min > top ? undefined : { min, max: top - ((top - min) % step), step };
}

function isOnRange({ min, max, step }: Range, number: bigint): boolean {
  return number >= min && number <= max && (number - min) % step === 0n;
}

/** What is wrong with the device's description of the control, if that leaves no value to choose. */
export function faultOf(control: Control): string | undefined {
  if (control.type === "unknown") return "fails when asked about it";
  if (isMenu(control) && !control.itemsAssumed && control.items?.length === 0) return "reports a menu with no items";
  if (control.min === undefined || control.type === "bitmask") return undefined;
  if (!rangeOf(control)) return `reports the impossible range ${control.min} to ${control.max}`;
  const empty = control.type === "integer" && control.min === 0n && control.max === 0n && control.step === 0n;
  return empty ? "reports an empty range" : undefined;
}

export function allowsNumber(control: Control, number: bigint): boolean {
  if (control.type === "bitmask") return number >= 0n && (number & ~(control.max ?? 0xffffffffn)) === 0n;
  if (isMenu(control) && control.items && !control.itemsAssumed) {
    return control.items.some(({ index }) => BigInt(index) === number);
  }
  const range = rangeOf(isMenu(control) ? { ...control, step: 1n } : control);
  return range !== undefined && isOnRange(range, number);
}

/** Whether a value that the device reported could be written back to it unchanged. */
export function allows(control: Control, value: Value): boolean {
  if (faultOf(control)) return false;
  if (typeof value === "bigint") return allowsNumber(control, value);
  if (typeof value === "string") return allowsNumber(control, BigInt(Buffer.byteLength(value)));
  return !Array.isArray(value) || value.every((element) => allowsNumber(control, element));
}

/** From Linux 6.16, uvcvideo flags a control as disabled after one failed query of its range. Get and set still work. */
export function asUsable(control: Control, driver: string | undefined): Control {
  if (driver !== "uvcvideo" || isEnabled(control) || control.vendor) return control;
  const { min, max, step, default: _default, ...rest } = control;
  // The driver knows these ranges without asking the camera.
  const range = isMenu(control) || control.type === "boolean" ? { min, max, step } : {};
  return { ...rest, ...range, flags: control.flags.filter((flag) => flag !== "disabled"), rangeLost: true };
}
