import type { Control } from "../../control/control.ts";
import { formatMask, formatRange } from "../../control/format.ts";
import { CID } from "../../control/ids.ts";
import { allowsNumber, rangeOf, type Range } from "../../control/rules.ts";
import { fold } from "../../control/spelling.ts";
import { standardBits } from "../../control/standard.ts";
import type { Node } from "../../document/node.ts";
import { hasLeadingZero, parseDecimal, parseSwitch, parseWhole } from "../../text/scalars.ts";
import { listOf } from "../../text/words.ts";
import { malformed, outOfLimits, Rejection, wordOf } from "./rejection.ts";

/** Reads a whole number, and names the slip in one that is not. */
export function readWhole(node: Node, expected: string): bigint | Rejection {
  const text = wordOf(node) ?? "";
  if (hasLeadingZero(text)) return malformed(leadingZeroFix(text), node);
  if (/^-?\d+,\d+$/.test(text)) {
    return malformed("A comma in a number is unclear. Write a whole number with digits only.", node);
  }
  return parseWhole(text) ?? malformed(expected, node);
}

export function leadingZeroFix(text: string): string {
  const [decimal, octal] = [Number(text), parseInt(text, 8)];
  const differs = !/[89]/.test(text) && decimal !== octal;
  const fix = differs ? `Write ${decimal}, or ${octal} if you mean octal, as v4l2-ctl does.` : `Write ${decimal}.`;
  return `A leading zero means octal to some tools and decimal to others. ${fix}`;
}

/** Whether its meaning moves with the control's limits. */
export function isRelative(node: Node): boolean {
  return /^(?:min|max|default)$|%$/.test(wordOf(node) ?? "");
}

/** The number that the node means, whether or not the control allows it. */
export function readInteger(control: Control, node: Node): bigint | Rejection {
  const word = wordOf(node) ?? "";
  const range = rangeOf(control);
  const advice = `Write a whole number${control.min === undefined ? "" : ` from ${formatRange(control)}`}, a percentage, min, max or default.`;
  if (word === "min" || word === "max" || word.endsWith("%")) {
    if (!range || control.min === undefined) {
      return outOfLimits("The device gives no usable range for it. Write a number.", node);
    }
    return word === "min" || word === "max" ? range[word] : readPercentage(range, control.max ?? range.max, node);
  }
  const switched = control.min === 0n && control.max === 1n ? parseSwitch(word) : undefined;
  if (switched !== undefined) return BigInt(switched);
  const fraction = parseDecimal(word);
  if (range && fraction && fraction.scale > 1n) {
    const floor = fraction.units / fraction.scale - (fraction.units < 0n ? 1n : 0n);
    return malformed(`It takes whole numbers only. ${rangeFix(control, range, floor, true)}`, node);
  }
  return readWhole(node, advice);
}

function readPercentage({ min, max, step }: Range, reportedMax: bigint, node: Node): bigint | Rejection {
  const share = parseDecimal((wordOf(node) ?? "").slice(0, -1));
  if (!share || share.units < 0n || share.units > 100n * share.scale) {
    return malformed("Write a percentage from 0% to 100%.", node);
  }
  const stepSize = 100n * share.scale * step;
  const nearest = min + ((2n * share.units * (reportedMax - min) + stepSize) / (2n * stepSize)) * step;
  return nearest > max ? max : nearest;
}

export function checkInteger(control: Control, number: bigint, node: Node): Rejection | undefined {
  const range = rangeOf(control);
  if (!range || allowsNumber(control, number)) return undefined;
  // Blanking moves only the top of a sensor's exposure range.
  return new Rejection(
    "out-of-range",
    rangeFix(control, range, number),
    node,
    control.id !== CID.EXPOSURE || number > range.max,
  );
}

function rangeFix(control: Control, { min, max, step }: Range, number: bigint, aboveIt = false): string {
  const below = number - ((number - min) % step);
  const choices = number < min ? [min] : number > max || (aboveIt && number === max) ? [max] : [below, below + step];
  const use = choices.length > 1 ? `Use ${choices.join(" or ")}.` : `The nearest value is ${choices[0]}.`;
  return `The range is ${formatRange(control) || `${min} to ${max}`}. ${use}`;
}

export function readBoolean(node: Node): bigint | Rejection {
  const word = wordOf(node) ?? "";
  const number = parseSwitch(word) ?? parseWhole(word);
  if (typeof number === "boolean" || number === 0n || number === 1n) return BigInt(number);
  return malformed("Write true or false (or on, off, yes, no, 1, 0).", node);
}

export function readBitmask(control: Control, node: Node): bigint | Rejection {
  const names = standardBits(control.id);
  const advice = `Write a number, such as ${formatMask(control.max ?? 1n)}${names ? `, or a list out of ${listOf(names, "and")}` : ""}.`;
  if (node.kind !== "list" || !names) {
    const number = readWhole(node, advice);
    // Some versions of v4l2-ctl print a mask with bit 31 as a negative number.
    return typeof number === "bigint" && number < 0n && number >= -(2n ** 31n) ? BigInt.asUintN(32, number) : number;
  }
  let mask = 0n;
  for (const item of node.items) {
    const bit = names.findIndex((name) => fold(name) === fold(wordOf(item) ?? ""));
    if (bit < 0) return malformed(advice, item);
    mask |= 1n << BigInt(bit);
  }
  return mask;
}

export function checkBitmask(control: Control, mask: bigint, node: Node): Rejection | undefined {
  if (allowsNumber(control, mask)) return undefined;
  const usable = control.max ?? 0xffffffffn;
  const names = standardBits(control.id)?.filter((_, bit) => usable & (1n << BigInt(bit)));
  const named = names?.length ? ` (${listOf(names, "and")})` : "";
  return outOfLimits(
    `The usable bits are ${formatMask(usable)}${named}. Without the others it is ${formatMask(mask & usable)}.`,
    node,
  );
}
