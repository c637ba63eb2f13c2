// Gets v4l2-ctl's own text back from a paste: without quoting, colours, fences or a log's prefixes.
import { error, Refusal } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";
import { CONTROL, ownTextAt, startsAfterName } from "./syntax.ts";

/** A line that is not blank. */
export interface Line {
  /** Counts from 1. */
  number: number;
  /** Trimmed, and with nothing that pasting added. */
  text: string;
  /** As it stands in the file. */
  raw: string;
}

export const NARROWEST_TERMINAL = 60;
const FEWEST_CUT_LINES = 3;
const MOST_LINES = 100_000;
const LONGEST_PREFIX = 200;
const MOST_PREFIXES = 16;
/** More than a prefix, a name, an ID and a type take together. */
const SEARCHED_LENGTH = 512;
// oxlint-disable-next-line no-control-regex
const MARKUP = /[\x1b>`\\]/;
// oxlint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]{0,32}[mK]/g;

export function linesOf(source: Source): Line[] {
  const pasted = split(source);
  const width = cutWidth(pasted);
  const lines = withWholeStarts(pasted, width);
  const prefixes = prefixesOf(lines);
  let cut: Line | undefined;
  for (const line of lines) {
    const prefix = prefixes.find((pattern) => pattern.test(line.text));
    if (prefix) {
      line.text = line.text.replace(prefix, "").trim();
    } else if (cut?.number === line.number - 1) {
      // A prefix can push a card's name or a label past the last column. The rest has no prefix of its own.
      cut.text += (/\s/.test(cut.raw.slice(-1) + line.raw.slice(0, 1)) ? " " : "") + line.text;
      line.text = "";
    }
    cut = prefix && line.raw.length === width && !CONTROL.test(line.text) ? line : undefined;
  }
  return lines.filter((line) => line.text !== "");
}

/** The width of the terminal that cut the lines, if one did. */
function cutWidth(lines: readonly Line[]): number | undefined {
  const width = lines.reduce((longest, { raw }) => Math.max(longest, raw.length), NARROWEST_TERMINAL);
  return lines.filter(({ raw }) => raw.length === width).length >= FEWEST_CUT_LINES ? width : undefined;
}

function split({ file, text: whole }: Source): Line[] {
  const lines: Line[] = [];
  for (let start = 0, number = 1; start < whole.length; number++) {
    const newline = whole.indexOf("\n", start);
    const raw = whole.slice(start, newline < 0 ? undefined : newline);
    start += raw.length + 1;
    const text = raw && withoutMarkup(raw);
    if (text === "") continue;
    if (lines.push({ number, text, raw }) > MOST_LINES) {
      const fix = "Keep only the output of v4l2-ctl in it.";
      throw new Refusal(error("too-large", `${file} has more than ${MOST_LINES} lines`, fix));
    }
  }
  return lines;
}

function withoutMarkup(raw: string): string {
  if (!MARKUP.test(raw)) return raw.trim();
  return raw
    .replace(COLOUR, "")
    .replace(/^[\s>`]+/, "")
    .trimEnd()
    .replace(/`{1,3}$/, "")
    .replaceAll("\\_", "_")
    .trimEnd();
}

/** Joins a line that was wrapped before a control's fields, since nothing marks it as a control until it is whole. */
function withWholeStarts(lines: readonly Line[], width: number | undefined): Line[] {
  const joined: Line[] = [];
  for (const line of lines) {
    const previous = joined.at(-1);
    const isOpen = previous?.number === line.number - 1 && previous.raw.length < SEARCHED_LENGTH;
    const text = isOpen ? joinedStart(previous, line, previous.raw.length === width) : undefined;
    if (previous && text !== undefined) Object.assign(previous, { text, raw: line.raw });
    else joined.push(line);
  }
  return joined;
}

function joinedStart(first: Line, second: Line, isCut: boolean): string | undefined {
  if (ownTextAt(first.text) >= 0) return undefined;
  if (startsAfterName(second.text) && /(?<!\w)[a-z0-9_]+\)?$/.test(first.text)) {
    return `${first.text} ${second.text}`;
  }
  if (!isCut) return undefined;
  const text = withoutMarkup(first.raw + second.raw);
  const start = ownTextAt(text);
  return start >= 0 && start < first.text.length ? text : undefined;
}

/**
 * No list of log formats would be complete, so the prefixes are learnt: what stands before the controls' names stands
 * before their menu items and headings too, with other digits. The longest comes first.
 */
function prefixesOf(lines: readonly Line[]): RegExp[] {
  const counts = new Map<string, number>();
  let total = 0;
  for (const { text } of lines) {
    const length = ownTextAt(text.slice(0, SEARCHED_LENGTH));
    if (length < 0) continue;
    total++;
    if (length === 0) continue;
    const shape = text.slice(0, length).trim().replace(/\d+/g, "0").replace(/\s+/g, " ");
    if (shape.length <= LONGEST_PREFIX) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  }
  // A last word that only a few lines have is more likely the first half of a damaged name.
  const isPrefix = (shape: string, count: number): boolean => !/\w$/.test(shape) || (count > 1 && count > total / 2);
  return [...counts]
    .filter(([shape, count]) => isPrefix(shape, count))
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_PREFIXES)
    .sort(([a], [b]) => b.length - a.length)
    .map(([shape]) => patternOf(shape));
}

function patternOf(shape: string): RegExp {
  const parts = (shape.match(/[A-Za-z]+|\S/g) ?? []).map((part) => {
    if (part === "0") return String.raw`\d+(?!\d)`;
    return /^[A-Za-z]/.test(part) ? `${part}(?![A-Za-z])` : part.replace(/[\\^$.*+?()[\]{}|]/, "\\$&");
  });
  return new RegExp(`^${parts.join(String.raw`\s*`)}`);
}
