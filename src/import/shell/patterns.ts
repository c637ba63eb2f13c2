// Shell patterns and regular expressions, matched only where that is sure to be quick.
import picomatch from "picomatch";
import type { Budget } from "./budget.ts";

export type Matcher = (text: string) => boolean;

/** picomatch is made for paths, where a slash is special. In a case or a ${x#y} it is not. */
const SLASH = "\ue000";
const LONGEST_PATTERN = 256;
const MOST_TRIES = 10_000_000;
const TRIES_PER_STEP = 1000;
const CLASSES = new Map([
  ["digit", "0-9"],
  ["alpha", "A-Za-z"],
  ["alnum", "A-Za-z0-9"],
  ["space", "\\s"],
  ["blank", " \\t"],
]);

export function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|!@]/g, "\\$&");
}

/** For a glob whose quoted characters are escaped. `runs` is how often it will be tried on text of that length. */
export function globMatcher(glob: string, length: number, budget: Budget, runs = 1): Matcher | undefined {
  if (!isAffordable(glob, length, runs, budget)) return undefined;
  // A first letter keeps the rules for empty names, hidden files and a leading ! out of it.
  const asName = (text: string): string => `x${text.replaceAll("/", SLASH).replaceAll("\n", "\ue001")}`;
  const options = { dot: true, nobrace: true, posix: true, fastpaths: false, literalBrackets: false };
  const pattern = picomatch.makeRe(asName(glob), options);
  return (text) => pattern.test(asName(text));
}

/** The match and its groups for [[ =~ ]], or null for no match. */
export function regexMatch(regex: string, text: string, budget: Budget): RegExpExecArray | null | undefined {
  const source = regex.replace(/\[:(\w+):\]/g, (whole, name: string) => CLASSES.get(name) ?? whole);
  if (source.includes("[:") || !isAffordable(source, text.length, text.length + 1, budget)) return undefined;
  try {
    return new RegExp(source).exec(text);
  } catch {
    return undefined;
  }
}

/** Each repetition can multiply the tries by the text's length, and each choice by two. */
function isAffordable(pattern: string, length: number, runs: number, budget: Budget): boolean {
  if (pattern.length > LONGEST_PATTERN || /\)[*+{]|[*+!]\(.*[*+|]/.test(pattern)) return false;
  const count = (special: RegExp): number => pattern.match(special)?.length ?? 0;
  const tries = runs * (length + 1) ** count(/[*+{]/g) * 2 ** count(/[?|]/g);
  if (tries <= MOST_TRIES) budget.step(1 + tries / TRIES_PER_STEP);
  return tries <= MOST_TRIES;
}
