// The words of `set`, such as brightness=140,contrast+=5, as keys and values with their places.
import { Budget, type Node, type Pair, type Scalar, type Span } from "../document/node.ts";
import { diagnosticsOf, error, Refusal } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import { Source } from "../text/source.ts";
import { shorten } from "../text/words.ts";

const COMMAND_LINE = "<command line>";

export interface Word extends Pair {
  /** Absent for a name by itself, and then the value is blank. */
  operator?: "=" | "+=" | "-=";
}

/** Such a value is written as in a profile. Any other is text, to its last character. */
const STRUCTURED = /^["'[{]/;

/** Throws Refusal. */
export function readWords(words: readonly string[]): Promise<Word[]> {
  return Promise.all(spansOf(words, itemsIn).map(readWord));
}

/** The names of `get`. A comma before a space is part of a name, as in "Exposure Time, Absolute". */
export function readNames(words: readonly string[]): Scalar[] {
  const namesIn = (word: string): Bounds[] =>
    [...word.matchAll(/(?:[^,]|, )+/g)].map(({ 0: name, index = 0 }) => [index, index + name.length]);
  return spansOf(words, namesIn).map(textAt);
}

type Bounds = [start: number, end: number];

function textAt(span: Span): Scalar & { span: Span } {
  return { kind: "scalar", text: span.source.text.slice(span.start, span.end), quoted: false, span };
}

function spansOf(words: readonly string[], divide: (word: string) => Bounds[]): Span[] {
  const source = new Source(COMMAND_LINE, words.join(" "));
  let next = 0;
  return words.flatMap((word) => {
    const start = next;
    next += word.length + 1;
    return divide(word).map(([from, to]): Span => ({ source, start: start + from, end: start + to }));
  });
}

/** Where each setting of a word starts and ends. A comma divides only before another name=, or at the very end. */
function itemsIn(word: string): Bounds[] {
  const items: Bounds[] = [];
  for (let start = 0; start < word.length || items.length === 0;) {
    const equals = word.indexOf("=", start);
    const comma = /,\s*(?=[^=,]+=|$)/g;
    comma.lastIndex = equals < 0 ? word.length : endOfStructure(word, equals + 1);
    const found = comma.exec(word);
    items.push([start, found?.index ?? word.length]);
    start = found ? comma.lastIndex : word.length;
  }
  return items;
}

/** Just past the quotes or brackets that open at `start`, if any do. */
function endOfStructure(word: string, start: number): number {
  if (!STRUCTURED.test(word.charAt(start))) return start;
  const tokens = /"(?:[^"\\]|\\.)*"|'[^']*'|[[\]{}]/g;
  tokens.lastIndex = start;
  let depth = 0;
  for (let token = tokens.exec(word); token; token = tokens.exec(word)) {
    depth += Number(/^[[{]/.test(token[0])) - Number(/^[\]}]/.test(token[0]));
    if (depth <= 0) return tokens.lastIndex;
  }
  return word.length;
}

/** Whether `set` takes this text as it stands, and a terminal shows all of it. */
export function isPlainValue(text: string): boolean {
  return (
    /^[!-~](?:[ -~]*[!-~])?$/.test(text) && !STRUCTURED.test(text) && itemsIn(`=${text}`)[0]?.[1] === text.length + 1
  );
}

async function readWord({ source, start, end }: Span): Promise<Word> {
  const part = (from: number, to: number): Scalar & { span: Span } => textAt({ source, start: from, end: to });
  const found = /[-+]?=/.exec(source.text.slice(start, end));
  if (!found) return { key: part(start, end), value: part(end, end) };
  const operator = found[0] as NonNullable<Word["operator"]>;
  const [key, value] = [part(start, start + found.index), part(start + found.index + operator.length, end)];
  return { key, operator, value: STRUCTURED.test(value.text) ? await readStructured(key, value) : value };
}

async function readStructured(key: Scalar, { text, span }: Scalar & { span: Span }): Promise<Node> {
  const { parseYaml } = await import("../document/yaml.ts");
  try {
    const node = parseYaml(new Source(COMMAND_LINE, text), new Budget(LIMITS.values));
    if (node) return movedTo(node, span);
  } catch (thrown) {
    diagnosticsOf(thrown);
  }
  const summary = `the value of ${shorten(key.text)} opens with ${text.charAt(0)}, and cannot be read`;
  const fix = `Close each bracket and quote, and keep the shell from splitting the value:\nname='{ width: 640, height: 480 }'\nFor text that starts with such a character, add double quotes:\nname='"[text"'`;
  throw new Refusal(error("syntax", summary, fix, span.source.range(span.start, span.end)));
}

/** From places within one value to places on the whole command line. */
function movedTo<N extends Node>(node: N, to: Span): N {
  const span = node.span && { source: to.source, start: to.start + node.span.start, end: to.start + node.span.end };
  if (node.kind === "list") return { ...node, span, items: node.items.map((item) => movedTo(item, to)) };
  if (node.kind === "scalar") return { ...node, span };
  const pairs = node.pairs.map(({ key, value }) => ({ key: movedTo(key, to), value: movedTo(value, to) }));
  return { ...node, span, pairs };
}
