import type { Source } from "../text/source.ts";

/** Stands for text that only running the file could tell. No text file holds this character. */
export const UNKNOWN = "\0";

/** Text that remembers where in the file each character came from, through quotes, variables and continuations. */
export class Excerpt {
  readonly text: string;
  readonly offsets: readonly number[];

  constructor(text = "", offsets: readonly number[] = []) {
    this.text = text;
    this.offsets = offsets;
  }

  static of(text: string, start = 0): Excerpt {
    const offsets: number[] = [];
    for (let at = 0; at < text.length; at++) offsets.push(start + at);
    return new Excerpt(text, offsets);
  }

  static join(parts: readonly Excerpt[]): Excerpt {
    const offsets: number[] = [];
    for (const part of parts) for (const offset of part.offsets) offsets.push(offset);
    return new Excerpt(parts.map(({ text }) => text).join(""), offsets);
  }

  get start(): number {
    return this.offsets[0] ?? 0;
  }

  get isKnown(): boolean {
    return !this.text.includes(UNKNOWN);
  }

  slice(from: number, to?: number): Excerpt {
    return new Excerpt(this.text.slice(from, to), this.offsets.slice(from, to));
  }

  trim(): Excerpt {
    return this.slice(this.text.length - this.text.trimStart().length, this.text.trimEnd().length);
  }

  /** Other text, placed at one of this one's characters. */
  standIn(text: string, at = 0): Excerpt {
    return new Excerpt(text, Array<number>(text.length).fill(this.offsets[at] ?? this.start));
  }

  /** The pattern must be global. */
  replace(pattern: RegExp, replacement: (found: string) => string): Excerpt {
    const offsets: number[] = [];
    let copied = 0;
    const copyUpTo = (end: number): void => {
      for (; copied < end; copied++) offsets.push(this.offsets[copied] ?? 0);
    };
    const text = this.text.replace(pattern, (found: string, ...rest: unknown[]) => {
      const at = rest.find((each) => typeof each === "number") ?? 0;
      const replaced = replacement(found);
      copyUpTo(at);
      for (let count = replaced.length; count > 0; count--) offsets.push(this.offsets[at] ?? 0);
      copied += found.length;
      return replaced;
    });
    copyUpTo(this.text.length);
    return new Excerpt(text, offsets);
  }

  /** The text before and after the first separator, trimmed. */
  cut(separator: RegExp): [Excerpt, Excerpt] | undefined {
    const found = separator.exec(this.text);
    return found ? [this.slice(0, found.index).trim(), this.slice(found.index + found[0].length).trim()] : undefined;
  }

  /** The pattern must be global. */
  matches(pattern: RegExp): Excerpt[] {
    return Array.from(this.text.matchAll(pattern), ({ 0: found, index }) => this.slice(index, index + found.length));
  }

  before(separator: RegExp): Excerpt {
    return this.cut(separator)?.[0] ?? this;
  }

  unquoted(): Excerpt {
    return /^(?:"[^"]*"|'[^']*')$/.test(this.text) ? this.slice(1, -1) : this;
  }
}

export function isComment(line: string): boolean {
  return /^\s*[#;]/.test(line);
}

/** Every line that is not blank, with its indentation. */
export function* linesOf({ text }: Source): Generator<Excerpt> {
  for (const line of text.matchAll(/[^\n]+/g)) if (line[0].trim() !== "") yield Excerpt.of(line[0], line.index);
}

/** What a file's format is told from. */
export interface Sample {
  file: string;
  text: string;
  /** The trimmed lines that are neither blank nor comments. */
  lines: readonly string[];
}

export function sampleOf({ file, text }: Source): Sample {
  const lines = (text.match(/\S[^\n]*/g) ?? []).filter((line) => !isComment(line));
  return { file, text, lines: lines.map((line) => line.trimEnd()) };
}

/** Trimmed lines without comments, each joined to the next where it ends in a backslash. */
export function* continuedLinesOf(source: Source, joint: string): Generator<Excerpt> {
  let parts: Excerpt[] = [];
  for (const { text, start } of linesOf(source)) {
    if (isComment(text)) continue;
    const line = Excerpt.of(text, start).trim();
    const continues = line.text.endsWith("\\");
    if (continues) parts.push(line.slice(0, -1), line.standIn(joint, line.text.length - 1));
    if (continues && !source.text.startsWith("\n\n", start + text.length)) continue;
    yield Excerpt.join(continues ? parts : [...parts, line]);
    parts = [];
  }
  if (parts.length > 0) yield Excerpt.join(parts);
}
