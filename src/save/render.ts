// New values as text, in the language of the file that they go into.
import { isBlank, type Node, type Scalar } from "../document/node.ts";
import { toJson } from "../text/escape.ts";

export interface Style {
  json: boolean;
  onlyAscii: boolean;
  /** One level of indentation. */
  step: string;
}

/** Safe without quotes in YAML, between brackets too. */
const PLAIN = /^(?:~|-?[\w/.+(](?:[\w/.+()% -]|:(?=\w))*(?<! ))$/;
/** A longer number is quoted, or most JSON libraries would round it. */
const JSON_LITERAL = /^(?:true|false|null|-?(?:0|[1-9]\d{0,14})(?:\.\d+)?)$/;

function quote(text: string, { onlyAscii }: Style): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return onlyAscii ? toJson(text).replace(/[^ -~]/g, escape) : toJson(text);
}

function scalarText(node: Scalar, style: Style): string {
  if (isBlank(node)) return "null";
  return !node.quoted && (style.json ? JSON_LITERAL : PLAIN).test(node.text) ? node.text : quote(node.text, style);
}

export function keyText(key: string, style: Style): string {
  return !style.json && PLAIN.test(key) ? key : quote(key, style);
}

/** On one line. */
export function inline(node: Node, style: Style): string {
  if (node.kind === "scalar") return scalarText(node, style);
  if (node.kind === "list") return `[${node.items.map((item) => inline(item, style)).join(", ")}]`;
  const pairs = node.pairs.map(({ key, value }) => `${keyText(key.text, style)}: ${inline(value, style)}`);
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
}

/** A pair, or with no key an item of a list, in YAML's block style. Below `levels`, values stand on one line. */
export function blockLines(key: string | undefined, value: Node, levels: number, style: Style): string[] {
  const start = key === undefined ? "-" : `${keyText(key, style)}:`;
  if (levels === 0 || value.kind === "scalar") return [`${start} ${inline(value, style)}`];
  const lines =
    value.kind === "list"
      ? value.items.flatMap((item) => blockLines(undefined, item, levels - 1, style))
      : value.pairs.flatMap((pair) => blockLines(pair.key.text, pair.value, levels - 1, style));
  if (key === undefined) return lines.map((line, at) => (at === 0 ? "- " : "  ") + line);
  return [start, ...lines.map((line) => style.step + line)];
}
