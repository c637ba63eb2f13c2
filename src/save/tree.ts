// The meaning of an edit, on the reader's tree. The edited text is checked against this.
import { field, isBlank, isNull, pairsOf, scalar, type Mapping, type Node } from "../document/node.ts";

/** Keys of mappings and indexes of lists, from the root down. */
export type Path = readonly (string | number)[];

export interface Assignment {
  path: Path;
  value: Node;
}

export function mapping(pairs: readonly (readonly [string, Node])[]): Mapping {
  return { kind: "mapping", pairs: pairs.map(([key, value]) => ({ key: scalar(key), value })) };
}

export function childOf(node: Node | undefined, step: string | number): Node | undefined {
  if (typeof step === "string") return field(node, step);
  return node?.kind === "list" ? node.items[step] : undefined;
}

export function valueAt(root: Node | undefined, path: Path): Node | undefined {
  return path.reduce(childOf, root);
}

/** A copy with the value in its place. What is missing on the way there is made. */
export function withValue(node: Node | undefined, [step, ...rest]: Path, value: Node): Node {
  if (step === undefined) return value;
  const child = withValue(childOf(node, step), rest, value);
  if (typeof step === "number") {
    const items = node?.kind === "list" ? [...node.items] : [];
    items[step] = child;
    return { kind: "list", items };
  }
  const pairs = new Map(pairsOf(node).map((pair) => [pair.key.text, pair.value]));
  return mapping([...pairs.set(step, child)]);
}

/** The order of keys does not count, and quotes count only where they keep a word from meaning "nothing". */
export function sameTree(a: Node | undefined, b: Node | undefined): boolean {
  if (a?.kind === "scalar" && b?.kind === "scalar") {
    const [noA, noB] = [isNull(a) || isBlank(a), isNull(b) || isBlank(b)];
    return noA || noB ? noA === noB : a.text === b.text;
  }
  if (a?.kind === "list" && b?.kind === "list") {
    return a.items.length === b.items.length && a.items.every((item, at) => sameTree(item, b.items[at]));
  }
  if (a?.kind !== "mapping" || b?.kind !== "mapping" || a.pairs.length !== b.pairs.length) return false;
  const others = new Map(b.pairs.map(({ key, value }) => [key.text, value]));
  return a.pairs.every(({ key, value }) => sameTree(value, others.get(key.text)));
}
