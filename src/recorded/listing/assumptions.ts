// Fills in what a listing leaves out, from the kernel's standard controls.
import { isMenu, type Control, type MenuItem } from "../../control/control.ts";
import { standardItems, standardNamed } from "../../control/standard.ts";
import { itemOf, type Entry } from "./entries.ts";

const FIRST_PLACEHOLDER_ID = 0x0fff0001;

export function completeControls(entries: readonly Entry[]): Control[] {
  const showsItems = entries.some(({ control }) => control.items);
  const ids = idsOf(entries);
  return entries.map((entry) => {
    const control: Control = { id: 0, ...ids.get(entry), ...entry.control };
    if (!isMenu(control) || control.items) return control;
    if (showsItems) return { ...control, items: [] };
    return { ...control, items: assumedItems(control, entry.valueLabel), itemsAssumed: true };
  });
}

/** IDs for the entries that have none. A control that could not be read is the last to get a standard one. */
function idsOf(entries: readonly Entry[]): Map<Entry, Pick<Control, "id" | "idAssumed">> {
  const taken = new Set(entries.map(({ control }) => control.id));
  const lacking = entries.filter(({ control }) => control.id === undefined);
  const isUnknown = ({ control }: Entry): number => Number(control.type === "unknown");
  const ids = new Map<Entry, Pick<Control, "id" | "idAssumed">>();
  let placeholder = FIRST_PLACEHOLDER_ID;
  for (const entry of lacking.sort((a, b) => isUnknown(a) - isUnknown(b))) {
    while (taken.has(placeholder)) placeholder++;
    const standard = standardNamed(entry.control.name)?.id;
    const found =
      standard === undefined || taken.has(standard) ? { id: placeholder, idAssumed: true } : { id: standard };
    taken.add(found.id);
    ids.set(entry, found);
  }
  return ids;
}

function assumedItems(control: Control, valueLabel: string | undefined): MenuItem[] {
  const { id, type, min = 0n, max, value } = control;
  const standard = (type === "menu" && standardItems(id)) || [];
  const inRange = standard.filter(({ index }) => index >= min && (max === undefined || index <= max));
  const isLabelled = valueLabel !== undefined && typeof value === "bigint" && value >= 0n;
  const shown = isLabelled && itemOf(control, Number(value), valueLabel);
  if (!shown) return inRange;
  return [...inRange.filter(({ index }) => index !== shown.index), shown].sort((a, b) => a.index - b.index);
}
