import type { Control, MenuItem } from "../../control/control.ts";
import { formatItem, formatItems } from "../../control/format.ts";
import { CID } from "../../control/ids.ts";
import { modeWithId } from "../../control/relations.ts";
import { allowsNumber } from "../../control/rules.ts";
import { takesIndexes } from "../../control/vendor.ts";
import { field, pairsOf, type Node, type Scalar } from "../../document/node.ts";
import { hasLeadingZero, parseDecimal, parseSwitch, parseWhole } from "../../text/scalars.ts";
import { listOf, nearest, shorten } from "../../text/words.ts";
import { leadingZeroFix, readWhole } from "./number.ts";
import { malformed, outOfLimits, Rejection } from "./rejection.ts";

/** The index that the node means. One given as a number may still be a hole. */
export function readMenu(control: Control, node: Node): bigint | Rejection {
  if (node.kind === "scalar") return readBare(control, node);
  const [index, item] = [field(node, "index"), field(node, "item")];
  if (pairsOf(node).length === 1 && index) return readWhole(index, choices(control));
  if (pairsOf(node).length === 1 && item?.kind === "scalar") return readLabel(control, item);
  return malformed(choices(control), node);
}

export function checkMenu(control: Control, index: bigint, node: Node): Rejection | undefined {
  return allowsNumber(control, index) ? undefined : outOfLimits(choices(control), node);
}

function choices(control: Control): string {
  const { itemsAssumed, min, max } = control;
  const known = listOf(formatItems(control), "or", 16);
  if (!itemsAssumed) return `Use ${known}.`;
  return `Use ${known && `${known}, or `}an index from ${min} to ${max}. The listing has no menu items: record it with v4l2-ctl -L.`;
}

function readBare(control: Control, node: Scalar): bigint | Rejection {
  if (hasLeadingZero(node.text) && exactly(control, node.text).length === 0) {
    return malformed(leadingZeroFix(node.text), node);
  }
  const number = parseWhole(node.text);
  if (number === undefined || !takesIndexes(control)) return readLabel(control, node);
  const labelled = exactly(control, node.text);
  const other = labelled.find(({ index }) => BigInt(index) !== number);
  if (other && allowsNumber(control, number)) {
    const atIndex = control.items?.find(({ index }) => BigInt(index) === number)?.label;
    const fix = `Write { index: ${number} } for ${atIndex ? `the item ${shorten(atIndex)}` : "that index"}, or { item: ${number} } for the item ${formatItem(other)}.`;
    return new Rejection("ambiguous-value", `${number} is both an index and another item's label. ${fix}`, node);
  }
  // A number among the indexes is never looked for in the words of a label: it would turn a hole into another item.
  const amongIndexes = number >= (control.min ?? 0n) && number <= (control.max ?? 0n);
  if (!other && (amongIndexes || control.value === number)) return number;
  return readLabel(control, node);
}

function readLabel(control: Control, node: Scalar): bigint | Rejection {
  const found = candidates(control, node.text);
  if (found.length === 1 && found[0]) return BigInt(found[0].index);
  if (found.length > 1) {
    const fitting = listOf(formatItems({ ...control, items: found }), "or");
    return new Rejection("ambiguous-value", `It fits several items. Use ${fitting}.`, node);
  }
  const labels = (control.items ?? []).map(({ label }) => label);
  const suggestion =
    parseDecimal(node.text) || parseSwitch(node.text) !== undefined ? undefined : nearest(node.text, labels);
  const reject = parseWhole(node.text) === undefined ? malformed : outOfLimits;
  return reject(`${suggestion ? `Did you mean ${shorten(suggestion)}? ` : ""}${choices(control)}`, node);
}

function candidates(control: Control, text: string): MenuItem[] {
  const items = control.items ?? [];
  const switched = parseSwitch(text);
  const wanted = wordsOf(text);
  const isAuto = control.id === CID.EXPOSURE_AUTO && /^auto(?:matic)?$/.test(wanted.join(""));
  const attempts = [
    () => items.filter(({ label }) => label === text),
    () => exactly(control, text),
    () => (switched === undefined ? [] : items.filter(({ label }) => parseSwitch(label) === switched)),
    () => (isAuto && control.itemsAssumed ? automaticItemsInUse(control) : []),
    () =>
      switched === undefined && wanted.length > 0
        ? items.filter(({ label }) => holdsWords(wordsOf(label), wanted))
        : [],
    () => (isAuto ? items.filter(({ index }) => BigInt(index) !== modeWithId(control.id)?.manual) : []),
  ];
  return attempts.reduce<MenuItem[]>((found, attempt) => (found.length > 0 ? found : attempt()), []);
}

/** With no list of items, the default and the current value show which automatic item exists. */
function automaticItemsInUse(control: Control): MenuItem[] {
  const index = [control.default, control.value].find(
    (each) => each !== undefined && each !== modeWithId(control.id)?.manual,
  );
  return (control.items ?? []).filter((item) => BigInt(item.index) === index);
}

function exactly({ items = [] }: Control, text: string): MenuItem[] {
  const number = parseDecimal(text);
  const squeezed = wordsOf(text).join("");
  return items.filter(({ label }) => {
    if (!number) return squeezed !== "" && wordsOf(label).join("") === squeezed;
    const other = parseDecimal(label);
    return other !== undefined && other.units * number.scale === number.units * other.scale;
  });
}

/** Signs and decimal points are kept, or "-1 EV" would equal "1 EV" and "1.1" would equal "11". */
function wordsOf(text: string): string[] {
  return (
    text
      .normalize("NFKC")
      .toLowerCase()
      .match(/(?:(?<!\w)-)?\d+(?:(?<![a-z]\d{0,9})\.\d+)?|[a-z\u00c0-\u1fff\u3040-\uffff]+/g) ?? []
  );
}

function holdsWords(words: readonly string[], wanted: readonly string[]): boolean {
  return words.some((_, start) => wanted.every((word, at) => words[start + at] === word));
}
