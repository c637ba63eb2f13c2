// Settings in a vendor's USB extension unit, which have cameractrls' names.
import type { MenuItem } from "../../control/control.ts";
import { isAction } from "../../control/relations.ts";
import { fold } from "../../control/spelling.ts";
import { isRepeatable, writesFlash } from "../../control/vendor.ts";
import type { DraftSetting, DraftValue } from "../../profile/write.ts";
import { listOf } from "../../text/words.ts";
import { knownVendorControls } from "../../vendor/table.ts";
import { shown, type Findings, type FoundSetting } from "../findings.ts";

const VENDOR_PREFIX = /^(?:logitech|kiyo_pro|dell_ultrasharp|ankerwork|uvcx)_/i;

export function isVendorKey(name: string): boolean {
  return VENDOR_PREFIX.test(name) || knownVendorControls(name).length > 0;
}

export function vendorSetting(
  { name, value, commanded, at }: FoundSetting,
  findings: Findings,
): DraftSetting | undefined {
  const leaveOut = (reason: string, fix: string): undefined => void findings.leaveOut(name, reason, fix, at);
  const known = knownVendorControls(name);
  const isNamed = ({ label }: MenuItem): boolean =>
    typeof value === "string" ? fold(label) === fold(value) : label === String(value);
  const control = known.find(({ items }) => (items ? items.some(isNamed) : typeof value === "bigint"));
  if (known.length === 0) {
    return leaveOut("camstate does not know this vendor setting", "A profile can declare it under vendor_controls.");
  }
  if (!control) {
    const labels = [...new Set(known.flatMap(({ items = [] }) => items.map(({ label }) => label)))];
    return leaveOut(
      `${shown(String(value))} is not one of its values`,
      `Add it by hand, with ${listOf(labels, "or") || "a number"}.`,
    );
  }
  const item = control.items?.find(isNamed);
  if (writesFlash(control, item && BigInt(item.index))) {
    return leaveOut(
      "it writes the camera's flash memory",
      `Do it once, with camstate set ${control.name}=${item?.label ?? value}`,
    );
  }
  // A small number could be taken for an index.
  const isAmbiguous = typeof value === "bigint" && control.items?.some(({ index }) => BigInt(index) === value);
  const written: DraftValue = isAmbiguous
    ? { item: value }
    : typeof value === "string"
      ? (item?.label ?? value)
      : value;
  if (!isAction(control)) return { key: control.name, value: written };
  if (isRepeatable(control) || commanded) {
    const comment = isRepeatable(control)
      ? "cannot be read back, so sent on every apply"
      : "an action, done on every apply";
    return { key: control.name, value: { value: written, trigger: true }, comment };
  }
  return void findings.note("action", `${shown(name)} is left out: it is an action, not a state`, undefined, at);
}
