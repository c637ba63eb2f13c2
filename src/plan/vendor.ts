// What a plan says of vendor settings, beyond what it says of any control.
import type { Control } from "../control/control.ts";
import { formatValue } from "../control/format.ts";
import { keyOf } from "../control/names.ts";
import type { Value } from "../control/value.ts";
import { vendorItem, writesFlash } from "../control/vendor.ts";
import { placeOf } from "../document/node.ts";
import type { Setting } from "../profile/profile.ts";
import { error, note, type Diagnostic } from "../text/diagnostic.ts";

interface Asked {
  control: Control;
  setting: Setting;
  value: Value;
}

/** For a setting that the device does not offer. */
export function notOffered(control: Control, { key, optional }: Setting, label: string): Diagnostic {
  const [name, place, { unavailable, advice } = {}] = [keyOf(control), placeOf(key), control.vendor];
  if (optional) return note("skipped", `${name} is skipped: ${label} does not offer it`, advice, place);
  const summary = unavailable === "privacy" ? `${name} is locked on ${label}` : `${label} does not offer ${name}`;
  return error("vendor-unavailable", summary, advice, place);
}

/** What forbids the write, whatever state the device is in. */
export function objectionTo(
  { control, setting, value }: Asked,
  named: readonly Control[],
  flash = false,
): Diagnostic | undefined {
  const [name, place] = [keyOf(control), placeOf(setting.key)];
  if (writesFlash(control, value) && !flash) {
    const word = `${name}=${control.type === "button" ? 1 : formatValue(control, value)}`;
    const how = control.vendor?.models ? "" : " --save FILE, where FILE holds its declaration";
    const fix = `Flash wears out, and a profile is applied again and again. Remove it, and do it once by hand:\ncamstate set ${word}${how}`;
    return error("writes-flash", `${name} writes the camera's flash, so only camstate set does it`, fix, place);
  }
  const twin = named.find(({ id }) => id === Number(control.vendor?.mappedAs));
  if (!twin) return undefined;
  const summary = `${name} and ${keyOf(twin)} are the same control`;
  return error("duplicate-key", summary, "Keep one of them.", place);
}

/** For a setting that is about to be written. */
export function vendorNotes({ control, setting, value }: Asked, label: string): Diagnostic[] {
  const [name, place, remark] = [keyOf(control), placeOf(setting.key), vendorItem(control, value)?.note];
  const notes: Diagnostic[] = [];
  if (remark) notes.push(note("vendor-note", `${name} will be ${formatValue(control, value)}`, remark, place));
  if (control.vendor?.assumed) {
    const why = "The recording does not hold this vendor setting. It is checked on the camera itself.";
    notes.push(note("unchecked", `could not check that ${label} has ${name}`, why, place));
  }
  return notes;
}
