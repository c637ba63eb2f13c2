import { distance } from "fastest-levenshtein";
import { printable } from "./escape.ts";

const LONGEST_COMPARED = 64;

/** "a, b or c" */
export function listOf(items: readonly string[], conjunction: "and" | "or", most = 12): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** Foreign text, fit to stand inside a sentence. */
export function shorten(text: string, length = 60): string {
  return printable(text.length > length ? `${text.slice(0, length - 3)}...` : text);
}

/** The candidate that the word is most likely a slip for, if one is near enough. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.slice(0, LONGEST_COMPARED).toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    const apart = distance(typed, candidate.toLowerCase());
    if (apart < bestDistance && apart < typed.length) [best, bestDistance] = [candidate, apart];
  }
  if (best !== undefined || typed.length < 3) return best;
  const startsAlike = (other: string): boolean =>
    typed.length > 5 && distance(typed, other.slice(0, typed.length)) <= 2;
  return candidates.find((other) => other.toLowerCase().includes(typed)) ?? candidates.find(startsAlike);
}
