// += and -=: a value that is reckoned from the one that the control has.
import { isMenu, shapeOf, type Control } from "../../control/control.ts";
import { isAction } from "../../control/relations.ts";
import { faultOf, rangeOf, type Range } from "../../control/rules.ts";
import { distance, type Value } from "../../control/value.ts";
import type { Node } from "../../document/node.ts";
import { parseDecimal } from "../../text/scalars.ts";
import { readWhole } from "./number.ts";
import { malformed, Rejection, wordOf } from "./rejection.ts";

/** The node is an amount in the control's own units, a share of its range, or a number of menu items. */
export function resolveMove(
  control: Control,
  node: Node,
  direction: bigint,
  from: Value | undefined,
): bigint | Rejection {
  const range = rangeOf(control);
  if (isAction(control) || shapeOf(control) !== "number" || control.type === "bitmask") {
    return malformed("Only a number, a switch or a menu moves with += and -=. Give it a value with =.", node);
  }
  if (typeof from !== "bigint" || !range || faultOf(control)) {
    const fix = `The device ${faultOf(control) ?? "does not tell its present value"}. Give it a value with =.`;
    return new Rejection("device-fault", fix, node);
  }
  const amount = isMenu(control) ? readWhole(node, "Write how many items to move by.") : readAmount(range, node);
  if (amount instanceof Rejection) return amount;
  if (amount === 0n) return from;
  const by = amount * direction;
  return isMenu(control) && !control.itemsAssumed ? alongItems(control, from, by) : alongRange(range, from, by);
}

function readAmount({ min, max }: Range, node: Node): bigint | Rejection {
  const advice = "Write how far to move it: a whole number in its own units, or a percentage of its range.";
  const word = wordOf(node) ?? "";
  if (!word.endsWith("%")) return readWhole(node, advice);
  const share = parseDecimal(word.slice(0, -1));
  if (!share || share.units < 0n) return malformed(advice, node);
  const whole = 100n * share.scale;
  return (share.units * (max - min) + whole / 2n) / whole || BigInt(share.units > 0n);
}

/** The nearest whole number of steps, and at least one, so that a key that is pressed always does something. */
function alongRange({ min, max, step }: Range, from: bigint, by: bigint): bigint {
  const steps = (distance(by, 0n) + step / 2n) / step || 1n;
  // From between two steps, the first step is the short one.
  const past = (((from - min) % step) + step) % step;
  const to = by > 0n ? from - past + steps * step : from - past + (past > 0n ? step : 0n) - steps * step;
  return to < min ? min : to > max ? max : to;
}

/** In the order that show lists them, which for a vendor setting is not that of their indexes. */
function alongItems({ items = [] }: Control, from: bigint, by: bigint): bigint {
  const indexes = items.map(({ index }) => BigInt(index));
  // From a value that is no item, the first move reaches a neighbour.
  const at = indexes.includes(from)
    ? indexes.indexOf(from)
    : indexes.filter((index) => index < from).length - Number(by > 0n);
  return indexes[Math.max(0, Math.min(indexes.length - 1, at + Number(by)))] ?? from;
}
