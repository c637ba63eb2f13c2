// Sets values in a YAML or JSON file by changing as few of its bytes as it can.
import { Budget, type Node } from "../document/node.ts";
import { parseDocument } from "../document/parse.ts";
import { decode } from "../text/decode.ts";
import { Refusal } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import { Source } from "../text/source.ts";
import { holdsOnlyAscii, spliceBytes, type Splice } from "./bytes.ts";
import { add } from "./insert.ts";
import { inline, type Style } from "./render.ts";
import { fill, replace } from "./replace.ts";
import { layoutOf, type Layout, type Syntax } from "./syntax.ts";
import { childOf, sameTree, valueAt, withValue, type Assignment } from "./tree.ts";

/** Each step but the last takes away one anchor or alias that is in the way. */
const MOST_STEPS = LIMITS.aliases;

export function sourceOf(file: string, bytes: Buffer): Source {
  return new Source(file, decode(bytes) ?? "");
}

export function treeOf(source: Source): Promise<Node | undefined> {
  return parseDocument(source, new Budget(LIMITS.values));
}

/** Bytes that read as the old ones with these values set, and nothing else changed. Nothing when no way is found. */
export async function setValues(
  file: string,
  bytes: Buffer,
  assignments: readonly Assignment[],
): Promise<Buffer | undefined> {
  const old = await treeOf(sourceOf(file, bytes));
  const wanted = assignments.reduce((tree, { path, value }) => withValue(tree, path, value), old);
  // An anchor stays where it is when all that shares it is to change alike.
  for (const unshare of [false, true]) {
    try {
      let edited = bytes;
      for (const assignment of assignments) edited = await setValue(file, edited, assignment, unshare);
      if (sameTree(await treeOf(sourceOf(file, edited)), wanted)) return edited;
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
    }
  }
  return undefined;
}

async function setValue(file: string, original: Buffer, assignment: Assignment, unshare: boolean): Promise<Buffer> {
  let bytes = original;
  for (let step = 0; step < MOST_STEPS; step++) {
    const source = sourceOf(file, bytes);
    const tree = await treeOf(source);
    if (sameTree(valueAt(tree, assignment.path), assignment.value)) break;
    const layout = layoutOf(source);
    const style = { json: layout.json, onlyAscii: holdsOnlyAscii(bytes), step: stepOf(source.text) };
    const { splices, last } = nextStep(layout, tree, assignment, unshare, style);
    bytes = spliceBytes(bytes, splices);
    if (last) break;
  }
  return bytes;
}

function stepOf(text: string): string {
  return /^([ \t]+)["'\w]/m.exec(text)?.[1]?.slice(0, 4) ?? "  ";
}

function nextStep(
  { text, root }: Layout,
  tree: Node | undefined,
  { path, value }: Assignment,
  unshare: boolean,
  style: Style,
): { splices: Splice[]; last?: true } {
  let [parent, meaning] = [root, tree];
  for (const [depth, step] of path.entries()) {
    const rest = path.slice(depth + 1);
    const old = childOf(meaning, step);
    // What a merge key brought is copied, since a key of the mapping's own hides all of it.
    const whole = withValue(old, rest, value);
    const key = typeof step === "string" ? step : undefined;
    const child = typeof step === "number" ? parent.children[step] : parent.children.find((it) => it.key?.text === key);
    if (!child) return { splices: [add(text, parent, { key, value: whole, levels: rest.length }, style)], last: true };
    const { value: syntax } = child;
    const shared = unshare && old && moveAnchor(text, syntax, old, rest.length === 0, style);
    if (shared) return { splices: shared };
    if (rest.length > 0 && syntax.kind === "alias" && old?.kind === "mapping") {
      const { start, end } = syntax;
      return { splices: [{ start, end, text: `{ <<: ${text.slice(start, end)} }` }] };
    }
    if (rest.length === 0 || syntax.kind === "scalar" || syntax.kind === "alias") {
      const filled = rest.length > 0 && parent.block && fill(text, child, whole, style);
      return { splices: filled ? [filled] : replace(text, child, old, whole, style), last: true };
    }
    [parent, meaning] = [syntax, old];
  }
  return { splices: [], last: true };
}

/** Hands an anchor, with the value that it has now, to its first alias. Then a change here reaches nothing else. */
function moveAnchor(text: string, syntax: Syntax, meaning: Node, deep: boolean, style: Style): Splice[] | undefined {
  const [alias, ...others] = syntax.anchor?.aliases ?? [];
  if (alias) {
    const mark = `&${syntax.anchor?.name}`;
    const at = text.lastIndexOf(mark, syntax.start - mark.length);
    const [start, end] = text[at + mark.length] === " " ? [at, at + mark.length + 1] : [at - 1, at + mark.length];
    const copy = (others.length > 0 ? `${mark} ` : "") + inline(meaning, style);
    return [
      { start, end, text: "" },
      { start: alias.start, end: alias.end, text: copy },
    ];
  }
  for (const [at, { key, value }] of deep ? syntax.children.entries() : []) {
    const inner = childOf(meaning, key?.text ?? at);
    const splices = inner && moveAnchor(text, value, inner, true, style);
    if (splices) return splices;
  }
  return undefined;
}
