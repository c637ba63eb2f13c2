// A document as it is written. The reader's tree has its meaning, with aliases and merge keys already expanded.
import { isAlias, isMap, isScalar, parseAllDocuments, type ParsedNode } from "yaml";
import { parseJson } from "../document/json.ts";
import { Budget, type Node } from "../document/node.ts";
import { looksLikeJson } from "../document/parse.ts";
import { Refusal } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import type { Source } from "../text/source.ts";

export interface Syntax {
  kind: Node["kind"] | "alias";
  start: number;
  /** Where its last value or bracket ends, before any comment. */
  end: number;
  /** A mapping or a list that is laid out by indentation. */
  block: boolean;
  children: Child[];
  anchor?: Anchor;
}

/** An item of a list, or a pair of a mapping. */
export interface Child {
  key?: { text: string; start: number; end: number };
  value: Syntax;
}

export interface Anchor {
  name: string;
  aliases: Syntax[];
}

export interface Layout {
  text: string;
  json: boolean;
  root: Syntax;
}

/** For a source that the reader has accepted. */
export function layoutOf(source: Source): Layout {
  const { text } = source;
  try {
    if (looksLikeJson(source)) return { text, json: true, root: ofJson(parseJson(source, new Budget(LIMITS.values))) };
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
  }
  const documents = parseAllDocuments(text, { schema: "failsafe", uniqueKeys: false, resolveKnownTags: false });
  const root = documents.map(({ contents }) => contents).find(isMap) ?? null;
  return { text, json: false, root: ofYaml(root, 0, text, new Map()) };
}

function ofJson(node: Node): Syntax {
  const placeOf = ({ span }: Node): { start: number; end: number } => ({
    start: span?.start ?? 0,
    end: span?.end ?? 0,
  });
  const children: Child[] =
    node.kind === "mapping"
      ? node.pairs.map(({ key, value }) => ({ key: { text: key.text, ...placeOf(key) }, value: ofJson(value) }))
      : (node.kind === "list" ? node.items : []).map((item) => ({ value: ofJson(item) }));
  return { kind: node.kind, ...placeOf(node), block: false, children };
}

function ofYaml(node: ParsedNode | null, offset: number, text: string, anchors: Map<string, Anchor>): Syntax {
  const [start, end] = node?.range ?? [offset, offset];
  // A block of text takes in the line ends after it.
  const trimmed = start + text.slice(start, end).trimEnd().length;
  const syntax: Syntax = { kind: "scalar", start, end: trimmed, block: false, children: [] };
  if (!node) return syntax;
  if (isAlias(node)) {
    anchors.get(node.source)?.aliases.push(syntax);
    return Object.assign(syntax, { kind: "alias" });
  }
  if (!isScalar(node)) {
    syntax.kind = isMap(node) ? "mapping" : "list";
    syntax.block = !node.flow;
    syntax.children = isMap(node)
      ? node.items.map(({ key, value }) => {
          const name = { text: isScalar(key) ? String(key.value) : "", start: key.range[0], end: key.range[1] };
          return { key: name, value: ofYaml(value, name.end, text, anchors) };
        })
      : node.items.map((item) => ({ value: ofYaml(item, start, text, anchors) }));
    if (syntax.block) syntax.end = syntax.children.at(-1)?.value.end ?? trimmed;
  }
  if (node.anchor) anchors.set(node.anchor, (syntax.anchor = { name: node.anchor, aliases: [] }));
  return syntax;
}
