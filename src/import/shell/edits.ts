// The operations of ${x#y}, ${x/y/z} and ${x^^} on one value.
import { Excerpt } from "../excerpt.ts";
import type { Budget } from "./budget.ts";
import { globMatcher } from "./patterns.ts";

/** Nothing when the pattern is too costly to match. */
export function removed(value: Excerpt, operator: string, glob: string, budget: Budget): Excerpt | undefined {
  const { text } = value;
  const fits = globMatcher(glob, text.length, budget, text.length + 1);
  if (!fits) return undefined;
  const atStart = operator.startsWith("#");
  const cuts = Array.from({ length: text.length + 1 }, (_, at) => at);
  if (operator === "##" || operator === "%") cuts.reverse();
  const cut = cuts.find((at) => fits(atStart ? text.slice(0, at) : text.slice(at)));
  return cut === undefined ? value : atStart ? value.slice(cut) : value.slice(0, cut);
}

export function replaced(
  value: Excerpt,
  operator: string,
  glob: string,
  replacement: Excerpt,
  budget: Budget,
): Excerpt | undefined {
  const { text } = value;
  if (operator === "/#" || operator === "/%") {
    const rest = removed(value, operator.charAt(1).repeat(2), glob, budget);
    if (!rest || rest === value) return rest;
    return Excerpt.join(operator === "/#" ? [replacement, rest] : [rest, replacement]);
  }
  const fits = globMatcher(glob, text.length, budget, text.length ** 2);
  if (!fits) return undefined;
  const parts: Excerpt[] = [];
  let copied = 0;
  for (let start = 0; start < text.length && (operator === "//" || parts.length === 0); start++) {
    let end = text.length;
    while (end > start && !fits(text.slice(start, end))) end--;
    if (end === start) continue;
    budget.spend(replacement.text.length);
    parts.push(value.slice(copied, start), replacement);
    [copied, start] = [end, end - 1];
  }
  return Excerpt.join([...parts, value.slice(copied)]);
}

export function recased(value: Excerpt, operator: string): Excerpt {
  const letters = operator.length === 1 ? /^[a-z]/gi : /[a-z]/gi;
  return value.replace(letters, (letter) => (operator.startsWith("^") ? letter.toUpperCase() : letter.toLowerCase()));
}

/** The bounds of ${x:offset:length} in a text or a list of that size. */
export function boundsOf(size: number, offset: bigint, length: bigint | undefined): [number, number] {
  const start = offset < 0n ? size + Number(offset) : Number(offset);
  if (start < 0) return [0, 0];
  return [start, length === undefined ? size : length < 0n ? size + Number(length) : start + Number(length)];
}
