// Where a new pair or item goes in a mapping or a list, and with what punctuation.
import type { Node } from "../document/node.ts";
import type { Splice } from "./bytes.ts";
import { blockLines, inline, keyText, type Style } from "./render.ts";
import type { Child, Syntax } from "./syntax.ts";

export interface Addition {
  /** Absent for an item of a list. */
  key?: string;
  value: Node;
  /** How many levels of the value are sections, which get lines of their own in block style. */
  levels: number;
}

const GAP = String.raw`(?:[ \t]|/\*(?:(?!\*/)[^])*\*/)*`;
const REST_OF_LINE = String.raw`${GAP}(?:(?://|#)[^\n]*)?(?=\n)`;
const ENDS_LINE = new RegExp(REST_OF_LINE, "y");
const COMMA_ENDS_LINE = new RegExp(`${GAP},${REST_OF_LINE}`, "y");

/** Where the match of a sticky pattern at `offset` ends. */
export function endOfMatch(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

/** The indentation of a key in block style. The dash of a list's item counts as a space. */
export function indentAt(text: string, offset: number): string {
  return " ".repeat(/^[ -]*/.exec(text.slice(lineStart(text, offset), offset))?.[0].length ?? 0);
}

export function insertion(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

/** New lines below the one that holds `offset`, and below the comments that are indented under it. */
export function linesAfter(text: string, offset: number, indent: string, lines: readonly string[]): Splice {
  const deeperComments = new RegExp(`(?:\\n${indent} +#[^\\n]*)*`, "y");
  const end = lineEnd(text, offset);
  return insertion(endOfMatch(deeperComments, text, end) ?? end, lines.map((line) => `\n${indent}${line}`).join(""));
}

export function add(text: string, parent: Syntax, { key, value, levels }: Addition, style: Style): Splice {
  if (parent.block) {
    return linesAfter(text, parent.end, indentAt(text, parent.start), blockLines(key, value, levels, style));
  }
  const written = (key === undefined ? "" : `${keyText(key, style)}: `) + inline(value, style);
  const last = parent.children.at(-1);
  if (!last) return addToEmpty(text, parent, written, style);
  const indent = ownLineIndent(text, last);
  if (indent === undefined) return insertion(last.value.end, `, ${written}`);
  // Below a line that has its comma already, no other line has to change. A list keeps its order, though.
  const places = [
    endOfMatch(ENDS_LINE, text, parent.start + 1),
    ...parent.children.map((child) => endOfMatch(COMMA_ENDS_LINE, text, child.value.end)),
  ];
  const place = key === undefined ? places.at(-1) : places.findLast((each) => each !== undefined);
  return place === undefined
    ? insertion(last.value.end, `,\n${indent}${written}`)
    : insertion(place, `\n${indent}${written},`);
}

function addToEmpty(text: string, { start, end }: Syntax, written: string, { step }: Style): Splice {
  const place = endOfMatch(ENDS_LINE, text, start + 1);
  if (place !== undefined) {
    const indent = /^[ \t-]*/.exec(text.slice(lineStart(text, start), start))?.[0].replaceAll("-", " ");
    return insertion(place, `\n${indent}${step}${written}`);
  }
  return insertion(start + 1, end - start > 2 ? ` ${written}` : ` ${written} `);
}

function ownLineIndent(text: string, { key, value }: Child): string | undefined {
  const { start } = key ?? value;
  const before = text.slice(lineStart(text, start), start);
  return before.trim() === "" ? before : undefined;
}
