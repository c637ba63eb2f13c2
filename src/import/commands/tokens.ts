// Splits shell text into words and operators in one pass. Shell libraries give no positions, or are not linear.
import { Excerpt, UNKNOWN } from "../excerpt.ts";

export interface Word {
  /** As written, with its quotes. */
  raw: string;
  /** With quotes removed and variables replaced. */
  value: Excerpt;
  /** The places in `value` where an unquoted variable holds a space, which splits the word. */
  breaks: number[];
}

export type Token =
  | { kind: "word"; word: Word }
  | { kind: "operator"; text: string }
  /** The commands in $(...) or in backticks. */
  | { kind: "substitution"; script: Excerpt }
  | { kind: "here-document"; body: Excerpt }
  /** A quote or a bracket that takes the rest of the text. */
  | { kind: "unclosed"; opening: Excerpt };

const BLANK = /(?:[ \t]|\\\n){1,256}|#[^\n]*/y;
const REDIRECTION = /\d{0,3}(?:<<<|<<-?|&>>?|[<>]&|>[>|]|<>|[<>])(?!\()[ \t]*/y;
const OPERATOR = /;;&?|;&|&&|\|[|&]|\([ \t]*\)|\((?!\()|[\n;&|)]/y;
const PLAIN = /[^ \t\n;&|()<>\\'"$`]+/y;
const PLAIN_IN_QUOTES = /[^\\"$`]+/y;
/** An array, a process substitution or an arithmetic command. */
const BRACKETED = /(?<==)\(|[<>]\(|\(\(/y;
const VARIABLE = /\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\}|[\d@*#?$!-])/y;
const DEFAULTED = /^([A-Za-z_]\w*):?[-=?]/;
const LOOKUP_OF_PROGRAM = /^(?:which|command -v|type -p) ([\w-]+)$/;
const CLOSERS = new Map([
  ["(", ")"],
  ["{", "}"],
  ['"', '"'],
  ["'", "'"],
  ["`", "`"],
]);

/** Tokens are made on demand, so each word sees the variables that the commands before it have set. */
export class Tokens {
  readonly #script: Excerpt;
  readonly #text: string;
  readonly #lookUp: (name: string) => Excerpt | undefined;
  #at = 0;
  #met: Token[] = [];
  #characters = "";
  #offsets: number[] = [];
  #breaks: number[] = [];

  constructor(script: Excerpt, lookUp: (name: string) => Excerpt | undefined) {
    this.#script = script;
    this.#text = script.text;
    this.#lookUp = lookUp;
  }

  *[Symbol.iterator](): Generator<Token> {
    let delimiters: string[] = [];
    while (this.#at < this.#text.length) {
      if (this.#take(BLANK)) continue;
      const redirection = this.#take(REDIRECTION)?.[0];
      const operator = redirection ? undefined : this.#take(OPERATOR)?.[0];
      if (operator) {
        yield { kind: "operator", text: operator.replace(/[ \t]/g, "") };
        if (operator !== "\n") continue;
        for (const delimiter of delimiters) yield { kind: "here-document", body: this.#hereDocument(delimiter) };
        delimiters = [];
        continue;
      }
      const word = this.#word();
      yield* this.#met.splice(0);
      if (!redirection) yield { kind: "word", word };
      else if (/^\d*<<(?!<)/.test(redirection)) delimiters.push(word.value.text);
    }
  }

  #take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text) ?? undefined;
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  #word(): Word {
    const start = this.#at;
    [this.#characters, this.#offsets, this.#breaks] = ["", [], []];
    while (this.#part());
    const value = new Excerpt(this.#characters, this.#offsets);
    return { raw: this.#text.slice(start, this.#at), value, breaks: this.#breaks };
  }

  /** False at the end of the word. */
  #part(): boolean {
    const start = this.#at;
    const character = this.#text[start];
    if (this.#take(PLAIN)) this.#copy(start, this.#at);
    else if (character === "\\") this.#escape(/[^]/);
    else if (character === "'") this.#copy(start + 1, this.#close(start));
    else if (character === '"') this.#doubleQuoted();
    else if (character === "$" || character === "`") this.#expansion(false);
    else if (this.#take(BRACKETED)) {
      this.#close(this.#text.indexOf("(", start));
      this.#put(UNKNOWN, start);
    } else return false;
    return true;
  }

  #doubleQuoted(): void {
    const opening = this.#at++;
    while (this.#text[this.#at] !== '"') {
      const start = this.#at;
      if (start >= this.#text.length) return this.#unclosed(opening);
      if (this.#take(PLAIN_IN_QUOTES)) this.#copy(start, this.#at);
      else if (this.#text[start] === "\\") this.#escape(/["$`\\]/);
      else this.#expansion(true);
    }
    this.#at++;
  }

  #escape(escapable: RegExp): void {
    const start = this.#at;
    const next = this.#text.charAt(start + 1);
    this.#at = Math.min(start + 2, this.#text.length);
    if (next !== "\n") this.#copy(escapable.test(next) ? start + 1 : start, this.#at);
  }

  #expansion(quoted: boolean): void {
    const start = this.#at;
    const opening = this.#text[start] === "`" ? start : start + 1;
    const bracket = this.#text[opening];
    const variable = this.#take(VARIABLE);
    if (variable) return this.#insert(this.#lookUp(variable[1] ?? variable[2] ?? ""), start, quoted);
    if (bracket !== "(" && bracket !== "{" && opening !== start) {
      this.#at++;
      // $'...' and $"..." are quotes.
      if (quoted || (bracket !== "'" && bracket !== '"')) this.#copy(start, this.#at);
      return;
    }
    const inner = this.#script.slice(opening + 1, this.#close(opening));
    if (bracket === "{") {
      const value = this.#lookUp(DEFAULTED.exec(inner.text)?.[1] ?? "");
      return this.#insert(value?.text ? value : undefined, start, quoted);
    }
    const program = LOOKUP_OF_PROGRAM.exec(inner.text)?.[1];
    if (!program) this.#met.push({ kind: "substitution", script: inner });
    this.#put(program ?? UNKNOWN, start);
  }

  /** Moves past the quote or bracket that closes the one at `opening`, and returns its place. */
  #close(opening: number): number {
    const text = this.#text;
    const awaited = [CLOSERS.get(text.charAt(opening))];
    for (let at = opening + 1; at < text.length; at++) {
      const [character, closer] = [text.charAt(at), awaited.at(-1)];
      if (character === closer) awaited.pop();
      else if (closer === "'") continue;
      else if (character === "\\") at++;
      else if (closer === ")" && character === "#" && /\s/.test(text.charAt(at - 1))) at = this.#lineEnd(at);
      else if (closer === "`" || (closer === '"' && (text[at - 1] !== "$" || character !== "("))) continue;
      else if (CLOSERS.has(character) && (character !== "{" || text[at - 1] === "$")) {
        awaited.push(CLOSERS.get(character));
      }
      if (awaited.length > 0) continue;
      this.#at = at + 1;
      return at;
    }
    this.#unclosed(opening);
    return opening + 1;
  }

  #unclosed(opening: number): void {
    this.#at = this.#text.length;
    this.#met = [{ kind: "unclosed", opening: this.#script.slice(opening, opening + 1) }];
  }

  #hereDocument(delimiter: string): Excerpt {
    const start = this.#at;
    while (this.#at < this.#text.length) {
      const [lineStart, end] = [this.#at, this.#lineEnd(this.#at)];
      this.#at = end + 1;
      if (this.#text.slice(lineStart, end).trim() === delimiter) break;
    }
    return this.#script.slice(start, this.#at);
  }

  #lineEnd(from: number): number {
    const end = this.#text.indexOf("\n", from);
    return end < 0 ? this.#text.length : end;
  }

  #insert(value: Excerpt | undefined, at: number, quoted: boolean): void {
    if (!value) return this.#put(UNKNOWN, at);
    if (!quoted) for (const { index } of value.text.matchAll(/\s/g)) this.#breaks.push(this.#offsets.length + index);
    this.#append(value);
  }

  #copy(from: number, to: number): void {
    this.#append(this.#script.slice(from, to));
  }

  #put(text: string, at: number): void {
    this.#append(this.#script.standIn(text, at));
  }

  #append({ text, offsets }: Excerpt): void {
    this.#characters += text;
    for (const offset of offsets) this.#offsets.push(offset);
  }
}

/** The arguments that a word becomes. */
export function* fieldsOf({ value, breaks }: Word): Generator<Excerpt> {
  let start = 0;
  for (const end of [...breaks, value.text.length]) {
    if (end > start) yield value.slice(start, end);
    start = end + 1;
  }
}
