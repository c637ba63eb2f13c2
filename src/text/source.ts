import type { SourceRange } from "./diagnostic.ts";

const EXCERPT_LENGTH = 160;

/** The decoded text of a user's file, with "\n" as its only line ending. */
export class Source {
  readonly file: string;
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text;
  }

  /** The place of the text from `start` up to `end`, cut at the end of its first line. */
  range(start: number, end: number = start + 1): SourceRange {
    const starts = this.#starts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= start) low = middle;
      else high = middle - 1;
    }
    const lineStart = starts[low] ?? 0;
    const lineEnd = (starts[low + 1] ?? this.text.length + 1) - 1;
    const from = start - lineStart < EXCERPT_LENGTH ? lineStart : start - EXCERPT_LENGTH / 4;
    const to = Math.min(lineEnd, Math.max(from + EXCERPT_LENGTH, start + EXCERPT_LENGTH / 4));
    return {
      file: this.file,
      line: low + 1,
      column: start - lineStart + 1,
      length: Math.max(1, Math.min(end, to) - start),
      text: this.text.slice(from, to),
      ...(from > lineStart ? { textColumn: from - lineStart + 1 } : {}),
    };
  }

  /** The place of a whole line, less its indentation. Lines count from 1. */
  line(number: number): SourceRange {
    const start = this.#starts()[number - 1] ?? this.text.length;
    const end = (this.#starts()[number] ?? this.text.length + 1) - 1;
    return this.range(start + Math.max(0, this.text.slice(start, end).search(/\S/)), end);
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const starts = [0];
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) starts.push(at + 1);
    return (this.#lineStarts = starts);
  }
}
