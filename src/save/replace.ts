// Turns a written value into another, and keeps every part of it that is right already.
import { isBlank, isNull, pairsOf, type Node } from "../document/node.ts";
import { COMMENT_COLUMN } from "../profile/write.ts";
import type { Splice } from "./bytes.ts";
import { endOfMatch, indentAt, insertion, lineEnd, linesAfter, lineStart } from "./insert.ts";
import { blockLines, inline, keyText, type Style } from "./render.ts";
import type { Child, Syntax } from "./syntax.ts";
import { childOf, sameTree } from "./tree.ts";

/** The colon after a key, with the value's anchor and tag. */
const COLON = /\s*:(?:[ \t]+[&!][^\s,\]}]*)*/y;

export function replace(text: string, child: Child, old: Node | undefined, value: Node, style: Style): Splice[] {
  if (sameTree(old, value)) return [];
  const parts = replaceParts(text, child.value, old, value, style);
  if (parts) return parts;
  const { key, value: syntax } = child;
  const { start, end } = syntax;
  const written = inQuotesLike(text.charAt(start), value, style) ?? inline(value, style);
  if (!key || (!syntax.block && start < end)) return [keepingComment(text, { start, end, text: written })];
  const colon = endOfMatch(COLON, text, key.end);
  if (colon === undefined) return [insertion(key.end, `: ${written}`)];
  const below = syntax.block ? [{ start: lineEnd(text, colon), end: lineEnd(text, end), text: "" }] : [];
  return [insertion(colon, ` ${written}`), ...below];
}

/** Gives a section with nothing in it its first lines. Nothing when it is not such a section. */
export function fill(text: string, { key, value: syntax }: Child, value: Node, style: Style): Splice | undefined {
  if (!key || syntax.start < syntax.end) return undefined;
  const lines = pairsOf(value).flatMap((pair) => blockLines(pair.key.text, pair.value, 0, style));
  return linesAfter(text, key.end, indentAt(text, key.start) + style.step, lines);
}

/** Item by item or key by key, when the two have one shape. One key may have a new name, as index: has in value:. */
function replaceParts(
  text: string,
  { kind, children }: Syntax,
  old: Node | undefined,
  value: Node,
  style: Style,
): Splice[] | undefined {
  if (kind === "list" && value.kind === "list" && children.length === value.items.length) {
    return children.flatMap((child, at) => replace(text, child, childOf(old, at), value.items[at] ?? value, style));
  }
  if (kind !== "mapping" || value.kind !== "mapping" || children.length !== value.pairs.length) return undefined;
  const [fresh, ...more] = value.pairs.filter((pair) => !children.some(({ key }) => key?.text === pair.key.text));
  if (more.length > 0 || children.some(({ key }) => key?.text === "<<")) return undefined;
  return children.flatMap((child) => {
    const { text: name = "", start = 0, end = 0 } = child.key ?? {};
    const kept = childOf(value, name);
    if (kept || !fresh) return replace(text, child, childOf(old, name), kept ?? value, style);
    const renamed = { start, end, text: keyText(fresh.key.text, style) };
    return [renamed, ...replace(text, child, childOf(old, name), fresh.value, style)];
  });
}

/** A value that stood in quotes stays in them, unless they would change its meaning. */
function inQuotesLike(first: string, value: Node, style: Style): string | undefined {
  if (value.kind !== "scalar" || isNull(value) || isBlank(value) || /^default$/i.test(value.text)) return undefined;
  if (first === "'" && /^[ -&(-~]*$/.test(value.text)) return `'${value.text}'`;
  return first === '"' ? inline({ ...value, quoted: true }, style) : undefined;
}

/** The comments that capture lines up stay in their column. */
function keepingComment(text: string, splice: Splice): Splice {
  const start = lineStart(text, splice.start);
  const comment = endOfMatch(/ +(?=#)/y, text, splice.end);
  if (comment !== start + COMMENT_COLUMN) return splice;
  return { ...splice, end: comment, text: `${splice.text} `.padEnd(comment - splice.start) };
}
