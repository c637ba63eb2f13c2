import type { Stream } from "../terminal.ts";

export type Look = Pick<Stream, "colour" | "columns">;

export type Palette = Record<"bold" | "dim" | "red" | "green" | "yellow" | "cyan", (text: string) => string>;

export function paletteFor({ colour }: Look): Palette {
  const style =
    (on: number, off = 39) =>
    (text: string): string =>
      colour ? `\x1b[${on}m${text}\x1b[${off}m` : text;
  return {
    bold: style(1, 22),
    dim: style(2, 22),
    red: style(31),
    green: style(32),
    yellow: style(33),
    cyan: style(36),
  };
}

/** Breaks between the pieces, never inside one. */
export function fill(pieces: readonly string[], width = Infinity, joint = " "): string[] {
  const rows: string[] = [];
  for (const piece of pieces) {
    const last = rows.at(-1);
    if (last !== undefined && last.length + joint.length + piece.length <= width) {
      rows[rows.length - 1] = last + joint + piece;
    } else rows.push(piece);
  }
  return rows;
}

/** A command that ends the line, a value in braces, or a word. What is meant for pasting stays in one piece. */
const PIECE = /(?<=: |^)(?:sudo|camstate) (?!.*[.:?]$).*|\{[^{}]{0,60}\}\S*|\S+/g;

export function wrap(text: string, width = Infinity): string[] {
  if (text.length <= width) return [text];
  const indent = " ".repeat(Math.max(0, text.search(/\S/)));
  return fill(text.trim().match(PIECE) ?? [], width - indent.length).map((row) => indent + row);
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, text.length), 0);
}

export function lines(rows: readonly string[]): string {
  return rows.map((row) => `${row.trimEnd()}\n`).join("");
}
