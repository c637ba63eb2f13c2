// Reads the plain YAML that capture writes and most people type, since the whole parser takes a third of a plan's time
// to load and run. It finds no errors: whatever it is unsure of goes to yaml.ts, and a property test holds the two alike.
import { LIMITS } from "../text/limits.ts";
import type { Source } from "../text/source.ts";
import type { Budget, Mapping, Node, Pair, Scalar, Span } from "./node.ts";

/** Tabs, control characters and byte order marks. */
const UNUSUAL = /[^\n -~\u00a0-\ufefe]/;
/** In quotes with no escape; or bare, opening with no indicator and holding none but the colon of 046d:082d. */
const SCALAR = /"[^"\\\n]*"|'[^'\n]*'|(?:[\w/]|\.\.?\/|[-+]\d)(?: *[^\n :#]|:\w)*/y;
const SCALAR_IN_BRACKETS = /"[^"\\\n]*"|'[^'\n]*'|(?:[\w/]|\.\.?\/|[-+]\d)(?: *[^\n :#,[\]{}]|:\w)*/y;
/** The rest of a line, then blank lines and comments, then the next line's indentation. */
const LINE_END = /(?: +#[^\n]*| *)(?:\n *(?:#[^\n]*)?(?=\n|$))*(?:\n( *)|$)/y;
const DEEPEST = 8;
/** YAML itself allows 1024. */
const LONGEST_KEY = 1000;
const END_OF_TEXT = -1;
const NOT_PLAIN = Symbol("not plain");

/** What parseYaml would give, or nothing. */
export function parsePlainYaml(source: Source, budget: Budget): Node | undefined {
  // Each value takes a character, so such a text is within every limit.
  if (budget.spent + source.text.length > LIMITS.values || UNUSUAL.test(source.text)) return undefined;
  const reader = new Reader(source);
  try {
    const root = reader.document();
    budget.spend(source, 0, reader.values);
    return root;
  } catch (thrown) {
    if (thrown === NOT_PLAIN) return undefined;
    throw thrown;
  }
}

function expect(condition: unknown): asserts condition {
  if (!condition) throw NOT_PLAIN;
}

class Reader {
  values = 0;
  readonly #source: Source;
  readonly #text: string;
  #at = 0;
  /** Of the line that is being read. */
  #indent = 0;
  #brackets = 0;

  constructor(source: Source) {
    this.#source = source;
    this.#text = source.text;
  }

  document(): Mapping {
    if (this.#text.startsWith("#")) this.#at = this.#text.indexOf("\n");
    expect(this.#at >= 0);
    this.#nextLine();
    const root = this.#mapping(0, 0);
    expect(this.#indent === END_OF_TEXT);
    return root;
  }

  #mapping(indent: number, depth: number): Mapping {
    expect(this.#indent === indent && depth < DEEPEST);
    const start = this.#at;
    const pairs: Pair[] = [];
    while (this.#indent === indent) {
      const key = this.#key();
      pairs.push({ key, value: this.#nextLine() ? this.#below(indent, depth + 1) : this.#restOfLine(depth + 1) });
    }
    return { kind: "mapping", pairs, span: this.#spanFrom(start) };
  }

  /** The value under a key. A list may stand at the key's own indentation. */
  #below(keyIndent: number, depth: number): Node {
    const [start, indent] = [this.#at, this.#indent];
    if (!this.#sees("- ")) {
      expect(indent > keyIndent);
      return this.#mapping(indent, depth);
    }
    expect(indent >= keyIndent);
    const items: Node[] = [];
    while (this.#indent === indent && this.#takes("- ")) {
      const after = this.#text[this.#at + (this.#match(SCALAR)?.[0].length ?? 0)];
      items.push(after === ":" ? this.#mapping((this.#indent += 2), depth + 1) : this.#restOfLine(depth + 1));
    }
    return { kind: "list", items, span: this.#spanFrom(start) };
  }

  #restOfLine(depth: number): Node {
    const node = this.#inline(depth);
    expect(this.#nextLine());
    return node;
  }

  #inline(depth: number): Node {
    expect(depth < DEEPEST);
    this.#skipSpaces();
    const start = this.#at;
    if (this.#takes("[")) {
      return { kind: "list", items: this.#until("]", () => this.#inline(depth + 1)), span: this.#spanFrom(start) };
    }
    if (!this.#takes("{")) return this.#scalar();
    const pairs = this.#until("}", () => ({ key: this.#key(), value: this.#inline(depth + 1) }));
    return { kind: "mapping", pairs, span: this.#spanFrom(start) };
  }

  #until<T>(closer: string, readItem: () => T): T[] {
    const items: T[] = [];
    this.#brackets++;
    for (this.#skipSpaces(); !this.#takes(closer); this.#skipSpaces()) {
      expect(items.length === 0 || this.#takes(","));
      this.#skipSpaces();
      items.push(readItem());
    }
    this.#brackets--;
    return items;
  }

  #key(): Scalar {
    const key = this.#scalar();
    expect(key.text.length < LONGEST_KEY && this.#takes(":") && (this.#sees(" ") || this.#sees("\n")));
    return key;
  }

  #scalar(): Scalar {
    const start = this.#at;
    const quoted = this.#sees('"') || this.#sees("'");
    const written = this.#match(this.#brackets > 0 ? SCALAR_IN_BRACKETS : SCALAR)?.[0];
    expect(written);
    this.#at += written.length;
    return { kind: "scalar", text: quoted ? written.slice(1, -1) : written, quoted, span: this.#spanFrom(start) };
  }

  /** False, and stays, when this line holds more. */
  #nextLine(): boolean {
    const found = this.#match(LINE_END);
    if (!found) return false;
    this.#at += found[0].length;
    this.#indent = found[1]?.length ?? END_OF_TEXT;
    return true;
  }

  #spanFrom(start: number): Span {
    this.values++;
    return { source: this.#source, start, end: this.#at };
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text);
  }

  #sees(text: string): boolean {
    return this.#text.startsWith(text, this.#at);
  }

  #takes(text: string): boolean {
    const isThere = this.#sees(text);
    if (isThere) this.#at += text.length;
    return isThere;
  }

  #skipSpaces(): void {
    while (this.#sees(" ")) this.#at++;
  }
}
