// Small programs whose output follows from their arguments. Each gives nothing for a use that it does not cover.
import { basename, dirname } from "node:path";
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import { calculate, numberAt } from "./arithmetic.ts";
import { rangeOf } from "./braces.ts";
import type { Runtime } from "./runtime.ts";
import { exact, INDIRECT, joined, UNSET, type Status } from "./values.ts";

type Utility = (args: Excerpt[], runtime: Runtime, at: Excerpt) => Excerpt | undefined;

const DIRECTIVE = /%(?:%|(0\d)?[sdi]|[^a-zA-Z%]*[a-zA-Z]?)/g;

export const UTILITIES = new Map<string, Utility>([
  ["echo", echo],
  ["printf", printf],
  ["seq", seq],
  ["expr", expr],
  ["cat", (args, { state }) => (args.length === 0 ? state.input : undefined)],
  ["head", head],
  ["basename", (args) => partOfPath(args, basename)],
  ["dirname", (args) => partOfPath(args, dirname)],
  ["readlink", (args) => (args.some(({ text }) => /^-(?:n?[fem]|-canon)/.test(text)) ? devicePath(args) : undefined)],
  ["realpath", devicePath],
  ["ls", (args) => (args.every(({ text }) => /^-[1d]+$|\/video|[*?]/.test(text)) ? devicePath(args) : undefined)],
]);

export function statusAfter(utility: string, output: Excerpt): Status {
  if (utility === "expr") return output.isKnown ? Number(output.text === "0\n") : undefined;
  // The path may not exist.
  return /^(?:ls|readlink|realpath)$/.test(utility) ? undefined : 0;
}

export function line(value: Excerpt): Excerpt {
  return Excerpt.join([value, value.standIn("\n", value.text.length - 1)]);
}

function unescaped(text: Excerpt): Excerpt {
  const meanings: Record<string, string> = { "\\n": "\n", "\\t": "\t", "\\\\": "\\" };
  return text.replace(/\\./g, (pair) => meanings[pair] ?? UNKNOWN);
}

function echo(args: Excerpt[]): Excerpt {
  const options = /^-[neE]+$/.test(args[0]?.text ?? "") ? (args[0]?.text ?? "") : "";
  const written = joined(args.slice(options ? 1 : 0), " ");
  const text = options.includes("e") ? unescaped(written) : written;
  return options.includes("n") ? text : line(text);
}

function printf(args: Excerpt[], runtime: Runtime): Excerpt | undefined {
  const variable = args[0]?.text === "-v" ? args[1] : undefined;
  const [written, ...values] = args.slice(variable ? 2 : Number(args[0]?.text === "--"));
  if (!written) return undefined;
  const format = unescaped(written);
  const parts: Excerpt[] = [];
  let before: number;
  do {
    before = values.length;
    let from = 0;
    runtime.budget.spend(format.text.length);
    for (const { 0: directive, 1: width, index } of format.text.matchAll(DIRECTIVE)) {
      const value = directive === "%%" ? format.standIn("%") : (values.shift() ?? new Excerpt());
      parts.push(format.slice(from, index), formatted(directive, Number(width ?? 0), value));
      from = index + directive.length;
    }
    parts.push(format.slice(from));
  } while (values.length > 0 && values.length < before);
  if (!variable) return Excerpt.join(parts);
  runtime.state.set(variable.text, Excerpt.join(parts));
  return new Excerpt();
}

function formatted(directive: string, width: number, value: Excerpt): Excerpt {
  if (directive === "%s" || directive === "%%") return value;
  const isNumber =
    /^%(?:0\d)?[di]$/.test(directive) && (width ? /^(?:0|[1-9]\d*)$/ : /^(?:0|-?[1-9]\d*)$/).test(value.text);
  return value.standIn(isNumber ? value.text.padStart(width, "0") : UNKNOWN);
}

function seq(args: Excerpt[], { budget }: Runtime, at: Excerpt): Excerpt | undefined {
  if (args.length === 0 || args.length > 3 || !args.every(({ text }) => /^-?\d{1,15}$/.test(text))) return undefined;
  const numbers = args.map(({ text }) => Number(text));
  const last = numbers.pop() ?? 0;
  const [first = 1, step = 1] = numbers;
  const lines = step === 0 ? undefined : rangeOf(first, step, last, budget).map((number) => `${number}\n`);
  return lines && at.standIn(lines.join(""));
}

function expr(args: Excerpt[], runtime: Runtime, at: Excerpt): Excerpt | undefined {
  const isSum = args.every(({ text }, index) => (index % 2 === 0 ? /^(?:0|-?[1-9]\d*)$/ : /^[-+*/%]$/).test(text));
  return isSum ? line(numberAt(at, calculate(joined(args, " "), runtime))) : undefined;
}

function head(args: Excerpt[], { state }: Runtime): Excerpt | undefined {
  if (!/^-n?1$/.test(joined(args, "").text)) return undefined;
  return state.input?.slice(0, state.input.text.indexOf("\n") + 1 || undefined);
}

function partOfPath([path, suffix]: Excerpt[], part: (path: string) => string): Excerpt | undefined {
  const text = path && !suffix ? exact(path) : undefined;
  return text ? path?.standIn(`${part(text)}\n`) : undefined;
}

/** A link names the same camera as its target, and goes on doing so after a reboot. */
function devicePath(args: Excerpt[]): Excerpt | undefined {
  const [path, other] = args.filter(({ text }) => !text.startsWith("-"));
  if (!path || other || !/^\u200b*\/dev\//.test(path.text) || path.text.includes(UNSET)) return undefined;
  return line(Excerpt.join([path.standIn(INDIRECT), path]));
}
