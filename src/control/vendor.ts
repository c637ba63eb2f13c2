// What sets a vendor setting apart from a V4L2 control. The settings themselves are in src/vendor.
import type { VendorRecord } from "../generated/types.ts";
import type { Control } from "./control.ts";
import { fold } from "./spelling.ts";
import type { Value } from "./value.ts";

export type VendorControl = Control & { vendor: VendorRecord };
export type VendorItem = NonNullable<VendorRecord["items"]>[number];

/** Above every V4L2 ID, and in no V4L2 class. */
const ID_PREFIX = 0x1c;

/** A hash (FNV-1a) of the name. Journals and saved plans hold these IDs, so it must never change. */
export function vendorId(name: string): number {
  const hash = Buffer.from(fold(name)).reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5);
  return (ID_PREFIX << 24) | ((hash ^ (hash >>> 24)) & 0xffffff);
}

/** A profile may give an item by its index, unless a label has a number that it could be mistaken for. */
export function takesIndexes({ vendor, items = [] }: Control): boolean {
  return !vendor || !items.some(({ label }) => /\d/.test(label));
}

export function isVendorId(id: number): boolean {
  return id >>> 24 === ID_PREFIX;
}

export function isVendor(control: Control): control is VendorControl {
  return control.vendor !== undefined;
}

export function vendorItem({ vendor }: Control, value: Value | undefined): VendorItem | undefined {
  return vendor?.items?.find(({ index }) => BigInt(index) === value);
}

/** With no value: whether every write does. */
export function writesFlash(control: Control, value?: Value): boolean {
  return control.vendor?.flash === true || vendorItem(control, value)?.flash === true;
}

/** An action only because it cannot be read back: sending it twice is the same as sending it once. */
export function isRepeatable({ vendor }: Control): boolean {
  return vendor?.repeatable === true;
}

/** V4L2 controls by ID, then vendor settings by name, since their IDs say nothing. */
export function inListOrder(a: Control, b: Control): number {
  if (!a.vendor || !b.vendor) return a.id - b.id;
  return a.name < b.name ? -1 : Number(a.name > b.name);
}
