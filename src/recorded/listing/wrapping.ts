// Puts a control's line together again after a mail client or a terminal has wrapped it.
import { parseControlLine, type ControlLine } from "./control-line.ts";
import { NARROWEST_TERMINAL, type Line } from "./lines.ts";
import { withoutMarkedRemark, withoutUnmarkedRemark } from "./remarks.ts";
import { CONTROL, isClassHeading, MENU_ITEM, STARTS_WITH_FIELD, unreadName } from "./syntax.ts";

const MOST_PIECES = 6;

export interface Unwrapped {
  parsed: ControlLine;
  /** Of the lines that it takes. */
  count: number;
}

/** A terminal cuts at its last column, even inside a word, so every line that it cut is as long as the longest. */
export function terminalWidth(lines: readonly Line[]): number {
  const controls = lines.filter(({ text }) => CONTROL.test(text));
  return controls.reduce((width, { raw }) => Math.max(width, raw.length), NARROWEST_TERMINAL);
}

/** The control that starts at `lines[at]`, and how many lines it takes: as many as make sense together. */
export function unwrap(lines: readonly Line[], at: number, width: number): Unwrapped | undefined {
  const following = lines.slice(at + 1, at + MOST_PIECES);
  const nextEntry = following.findIndex(startsEntry);
  let doubtful: Unwrapped | undefined;
  for (let count = 1 + (nextEntry < 0 ? following.length : nextEntry); count > 0; count--) {
    const pieces = lines.slice(at, at + count).map((line) => ({ ...line, text: withoutMarkedRemark(line.text) }));
    for (const text of joinings(pieces, width)) {
      const parsed = parseControlLine(text);
      if (parsed?.unknownFlags.length === 0) return { parsed, count };
      // Words after the flags may be prose, so unknown flags count only in the shortest reading.
      if (parsed) doubtful = { parsed, count };
    }
  }
  if (doubtful) return doubtful;
  const remarked = parseControlLine(withoutUnmarkedRemark(lines[at]?.text ?? ""));
  return remarked && { parsed: remarked, count: 1 };
}

function startsEntry({ text }: Line): boolean {
  return CONTROL.test(text) || MENU_ITEM.test(text) || isClassHeading(text) || unreadName(text) !== undefined;
}

function joinings(pieces: readonly Line[], width: number): string[] {
  const spaced = pieces.map(({ text }) => text).join(" ");
  if (pieces.length === 1) return [spaced];
  const cut = pieces.map((piece, at) => (isCutInWord(pieces[at - 1], piece, width) ? "" : " ") + piece.text);
  return [...new Set([cut.join("").trimStart(), spaced])];
}

function isCutInWord(before: Line | undefined, after: Line, width: number): boolean {
  if (before?.raw.length !== width) return false;
  const seam = before.raw.slice(-1) + after.raw.slice(0, 1);
  return !/\s|[a-z\d][A-Z]/.test(seam) && !STARTS_WITH_FIELD.test(after.text);
}
