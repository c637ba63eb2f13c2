// A device's state as a profile. Nothing in it varies between runs, so a diff shows only real changes.
import { byId, hasFlag, isMenu, shapeOf, type Control } from "../control/control.ts";
import { formatMask, formatRules, itemAt } from "../control/format.ts";
import { keyOf, Names } from "../control/names.ts";
import { holderOf, isState, modeGoverning } from "../control/relations.ts";
import { allows, faultOf } from "../control/rules.ts";
import { sameValue, type Value } from "../control/value.ts";
import { inListOrder } from "../control/vendor.ts";
import { fromData } from "../document/node.ts";
import { resolveValue } from "../plan/values/resolve.ts";
import type { DraftSetting, DraftValue } from "../profile/write.ts";
import { LIMITS } from "../text/limits.ts";

export function captureSettings(state: readonly Control[], onlyChanged: boolean): DraftSetting[] {
  const [controls, names] = [byId(state), new Names(state)];
  const settable = state.filter(isState);
  const obstacles = new Map(settable.map((control) => [control, obstacleTo(control, controls, names)]));
  const changed = settable.filter((control) => !obstacles.get(control) && !isAtDefault(control));
  // A manual value is no use without its mode.
  const kept = new Set(changed.flatMap(({ id }) => [id, modeGoverning(id)?.id]));
  return settable
    .filter(({ id }) => !onlyChanged || kept.has(id))
    .sort(inListOrder)
    .map((control) => {
      const [key, obstacle] = [names.uniqueKey(control), obstacles.get(control)];
      const comment = [key !== keyOf(control) && keyOf(control), obstacle, !faultOf(control) && formatRules(control)]
        .filter(Boolean)
        .join("; ");
      return obstacle || control.value === undefined
        ? { key, comment, commentedOut: true }
        : { key, comment, value: draftValue(control, control.value) };
    });
}

/** Why the profile could not bring this value back. */
function obstacleTo(control: Control, controls: ReadonlyMap<number, Control>, names: Names): string | undefined {
  const holder = holderOf(control, controls);
  const fault = faultOf(control);
  if (holder) return `set by ${keyOf(holder)}`;
  if (fault) return `the device ${fault}`;
  if (hasFlag(control, "volatile")) return "set by the device";
  if (control.value === undefined) return "its value is not known";
  if (!allows(control, control.value)) return "the device reports a value outside its own limits";
  if (control.idAssumed && names.uniqueKey(control) !== keyOf(control)) {
    return "shares its name, and the listing has no ID";
  }
  const large =
    Array.isArray(control.value) && control.value.length > LIMITS.arrayElements && new Set(control.value).size > 1;
  return large ? "too large for a profile" : undefined;
}

function isAtDefault({ value, default: initial, payloadDefault }: Control): boolean {
  if (!Array.isArray(value)) return sameValue(value, initial ?? payloadDefault);
  return value.every((element) => element === initial);
}

export function draftValue(control: Control, value: Value): DraftValue {
  if (Array.isArray(value)) return draftArray(control, value);
  if (typeof value !== "bigint") return typeof value === "string" ? value : { ...value };
  if (control.type === "boolean") return value === 1n;
  if (control.type === "bitmask") return formatMask(value);
  return isMenu(control) && shapeOf(control) === "number" ? draftItem(control, value) : value;
}

/** The plainest spelling that reads back as this item, whatever the control's value is by then. */
function draftItem(control: Control, index: bigint): DraftValue {
  const label = itemAt(control, index)?.label;
  const item = label && /^(?:0|-?[1-9]\d*)$/.test(label) ? BigInt(label) : label;
  const meansIt = (data: unknown): boolean => resolveValue({ ...control, value: undefined }, fromData(data)) === index;
  if (item === undefined || item === "" || label?.trim() !== label) return { index };
  // With no list of items, a bare number could turn out to be another item's index.
  if (meansIt(label) && !(control.itemsAssumed && typeof item === "bigint")) return item;
  return meansIt({ item: label }) ? { item } : { index };
}

function draftArray(control: Control, elements: bigint[]): DraftValue {
  const [first] = elements;
  // One number would not say how long a dynamic array is.
  const uniform = !hasFlag(control, "dynamic-array") && elements.every((element) => element === first);
  const drafts: DraftValue[] = isMenu(control) ? elements.map((index) => ({ index })) : elements;
  if (uniform && drafts[0] !== undefined) return drafts[0];
  const rowsOf = (items: DraftValue[], size: number): DraftValue[] =>
    Array.from({ length: Math.ceil(items.length / size) }, (_, row) => items.slice(row * size, (row + 1) * size));
  return (control.dims ?? []).slice(1).reduceRight(rowsOf, drafts);
}
