import type { Excerpt } from "../excerpt.ts";
import type { Budget } from "./budget.ts";

const RANGE = /^\{(-?\d{1,15})\.\.(-?\d{1,15})(?:\.\.-?(\d{1,15}))?\}$/;

/** The texts that {a,b} or {1..9} stands for, still unexpanded. Nothing for other text in braces. */
export function alternativesOf(braces: Excerpt, budget: Budget): Excerpt[] | undefined {
  const [, first, last = "", step = "1"] = RANGE.exec(braces.text) ?? [];
  if (first !== undefined) {
    const width = [first, last].some((end) => /^0\d/.test(end)) ? Math.max(first.length, last.length) : 0;
    const stride = (Number(step) || 1) * (Number(last) < Number(first) ? -1 : 1);
    const numbers = rangeOf(Number(first), stride, Number(last), budget);
    return numbers.map((number) => braces.standIn(String(number).padStart(width, "0")));
  }
  const alternatives: Excerpt[] = [];
  let [start, depth] = [1, 0];
  for (const { 0: token, index } of braces.text.matchAll(/\\.|"[^"]*"|'[^']*'|[{},]/gs)) {
    depth += Number(token === "{") - Number(token === "}");
    if (token !== "," || depth !== 1) continue;
    alternatives.push(braces.slice(start, index));
    start = index + 1;
  }
  return alternatives.length > 0 ? [...alternatives, braces.slice(start, -1)] : undefined;
}

export function rangeOf(first: number, step: number, last: number, budget: Budget): number[] {
  const length = Math.max(0, Math.floor((last - first) / step) + 1);
  budget.checkWords(length);
  return Array.from({ length }, (_, at) => first + at * step);
}
