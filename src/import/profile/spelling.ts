// How a setting from another tool is spelt in a profile.
import { formatId, type MenuItem } from "../../control/control.ts";
import { idInKey } from "../../control/names.ts";
import { fold, identifierOf } from "../../control/spelling.ts";
import { standardItems, standardNamed, standardWithId, type StandardControl } from "../../control/standard.ts";
import type { DraftValue } from "../../profile/write.ts";
import { parseDecimal, parseSwitch } from "../../text/scalars.ts";
import { shown, type FoundSetting } from "../findings.ts";
import { isIntegerMenu, isSwitch } from "./traits.ts";

export interface Spelt {
  found: FoundSetting;
  /** The same for every spelling of one control. */
  meaning: number | string;
  standard?: StandardControl;
  key: string;
  value: DraftValue;
  /** The number that the driver gets, where that can be told with no device. */
  raw?: bigint;
  comment?: string;
}

type Key = Pick<Spelt, "meaning" | "standard" | "key" | "comment">;
type Written = Pick<Spelt, "value" | "raw" | "comment">;

export function spell(found: FoundSetting): Spelt {
  const key = keyFor(found);
  return { found, ...key, ...valueFor(found, key.standard) };
}

function keyFor({ name, id }: FoundSetting): Key {
  const standard = name === "" && id !== undefined ? standardWithId(id) : standardNamed(name);
  // Where name and ID disagree, the driver uses one of them for something of its own, and only the ID is exact.
  if (standard && (id === undefined || id === standard.id)) {
    const key = identifierOf(standard.name);
    return {
      meaning: standard.id,
      standard,
      key: standardNamed(key)?.id === standard.id ? key : formatId(standard.id),
    };
  }
  if (id !== undefined) return { meaning: id, key: formatId(id), comment: shown(name) || undefined };
  const identifier = identifierOf(name);
  const isFaithful = fold(identifier) === fold(name) && idInKey(identifier) === undefined;
  return { meaning: fold(name), key: isFaithful ? identifier : name };
}

function valueFor({ value, byItem }: FoundSetting, standard: StandardControl | undefined): Written {
  if (standard && isIntegerMenu(standard) && typeof value === "bigint") {
    return { value: byItem ? { item: value } : { index: value } };
  }
  const isOn = typeof value === "string" ? parseSwitch(value) : [false, true][Number(value)];
  if (standard && isSwitch(standard) && isOn !== undefined) return { value: isOn, raw: BigInt(isOn) };
  const items = (standard && standardItems(standard.id)) ?? [];
  const labelled = typeof value === "string" || byItem ? itemLabelled(items, String(value)) : undefined;
  if (labelled) {
    const raw = BigInt(labelled.index);
    return isNumeric(labelled)
      ? { value: { index: raw }, raw, comment: labelled.label }
      : { value: labelled.label, raw };
  }
  if (typeof value === "string") return { value };
  if (items.length === 0) return { value, raw: value };
  // A bare number that is no index would be looked for in the labels: 50 would become 50 Hz.
  const item = items.find(({ index }) => BigInt(index) === value);
  return { value: item && !items.some(isNumeric) ? value : { index: value }, raw: value, comment: item?.label };
}

function itemLabelled(items: readonly MenuItem[], text: string): MenuItem | undefined {
  const fitting = items.filter(({ label }) => fold(label) === fold(text));
  return fitting.length === 1 ? fitting[0] : undefined;
}

function isNumeric({ label }: MenuItem): boolean {
  return parseDecimal(label) !== undefined;
}
