import { error, Refusal, type SourceRange } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import type { Source } from "../text/source.ts";

export interface Span {
  source: Source;
  start: number;
  end: number;
}

/** Text stays text until the control's type says what it means, so 00120034 and 2^63 come through whole. */
export interface Scalar {
  kind: "scalar";
  text: string;
  quoted: boolean;
  span?: Span;
}

export interface List {
  kind: "list";
  items: Node[];
  span?: Span;
}

export interface Pair {
  key: Scalar;
  value: Node;
}

export interface Mapping {
  kind: "mapping";
  pairs: Pair[];
  span?: Span;
}

/** A YAML or JSON value with its place. */
export type Node = Scalar | List | Mapping;

export function scalar(text: string, quoted = false): Scalar {
  return { kind: "scalar", text, quoted };
}

export function placeOf({ span }: Node): SourceRange | undefined {
  return span?.source.range(span.start, span.end);
}

export function field(node: Node | undefined, name: string): Node | undefined {
  return pairsOf(node).find(({ key }) => key.text === name)?.value;
}

export function pairsOf(node: Node | undefined): Pair[] {
  return node?.kind === "mapping" ? node.pairs : [];
}

/** A key with nothing after it. */
export function isBlank(node: Node): boolean {
  return node.kind === "scalar" && !node.quoted && node.text === "";
}

export function isNull(node: Node): boolean {
  return node.kind === "scalar" && !node.quoted && /^(?:null|Null|NULL|~)$/.test(node.text);
}

/** The node as JSON data that reads back as the same node. */
export function toData(node: Node): unknown {
  if (node.kind === "scalar") return node.text;
  if (node.kind === "list") return node.items.map(toData);
  return Object.fromEntries(node.pairs.map(({ key, value }) => [key.text, toData(value)]));
}

/** A node with no place. */
export function fromData(data: unknown, depth = 0): Node {
  if (depth > LIMITS.nesting) return scalar("");
  if (typeof data !== "object" || data === null) return scalar(String(data), typeof data === "string");
  if (Array.isArray(data)) return { kind: "list", items: data.map((item) => fromData(item, depth + 1)) };
  return {
    kind: "mapping",
    pairs: Object.entries(data).map(([key, value]) => ({ key: scalar(key), value: fromData(value, depth + 1) })),
  };
}

/** Counts the values that reading builds, across files, and refuses past the limit. */
export class Budget {
  readonly #limit: number;
  #spent = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get spent(): number {
    return this.#spent;
  }

  spend(source: Source, offset: number, values = 1): void {
    if ((this.#spent += values) <= this.#limit) return;
    const summary = `${source.file} goes past the limit of ${this.#limit} keys and values`;
    throw new Refusal(
      error(
        "too-large",
        summary,
        "Write one number for an array whose elements are equal, or split the file.",
        source.range(offset),
      ),
    );
  }
}

export function checkNesting(depth: number, source: Source, offset: number): void {
  if (depth <= LIMITS.nesting) return;
  const summary = `${source.file} is nested past the limit of ${LIMITS.nesting} levels`;
  throw new Refusal(error("too-large", summary, "Check that each bracket is closed.", source.range(offset)));
}
