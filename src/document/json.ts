import { printParseErrorCode, visit } from "jsonc-parser";
import { BadSyntax, error } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { checkNesting, type Budget, type List, type Mapping, type Node, type Scalar } from "./node.ts";

const EXPLANATIONS: Record<string, string> = {
  InvalidSymbol: "Keys and text need straight double quotes, and so does a hex number.",
  CommaExpected: "A comma is missing before this. A number cannot start with 0 or 0x: quote it, or drop the zero.",
  ColonExpected: "Put a colon between the key and its value.",
  PropertyNameExpected: "A key in double quotes belongs here.",
  ValueExpected: "A value belongs here.",
  CloseBraceExpected: "A closing } is missing.",
  CloseBracketExpected: "A closing ] is missing.",
  EndOfFileExpected: "Remove what follows the closing bracket.",
};

/** Reads JSON, with comments and trailing commas. */
export function parseJson(source: Source, budget: Budget): Node {
  const root: List = { kind: "list", items: [] };
  const open: (List | Mapping)[] = [root];
  let key: Scalar | undefined;

  const add = (node: Node, offset: number): void => {
    budget.spend(source, offset);
    const parent = open.at(-1);
    if (parent?.kind === "list") parent.items.push(node);
    else if (key) parent?.pairs.push({ key, value: node });
  };
  const begin = (node: List | Mapping, start: number): void => {
    checkNesting(open.length, source, start);
    node.span = { source, start, end: start + 1 };
    add(node, start);
    open.push(node);
  };
  const end = (offset: number): void => {
    const span = open.pop()?.span;
    if (span) span.end = offset + 1;
  };
  const scalarAt = (value: unknown, start: number, length: number): Scalar => ({
    kind: "scalar",
    text: typeof value === "string" ? value : source.text.slice(start, start + length),
    quoted: typeof value === "string",
    span: { source, start, end: start + length },
  });

  visit(
    source.text,
    {
      onObjectBegin: (start) => begin({ kind: "mapping", pairs: [] }, start),
      onArrayBegin: (start) => begin({ kind: "list", items: [] }, start),
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty(name, start, length) {
        budget.spend(source, start);
        key = scalarAt(name, start, length);
      },
      onLiteralValue: (value: unknown, start, length) => add(scalarAt(value, start, length), start),
      onError(code, start, length) {
        const name = printParseErrorCode(code);
        const detail = EXPLANATIONS[name] ?? `${name.replace(/(?<=.)[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}.`;
        throw new BadSyntax(
          error("syntax", `${source.file} is not valid JSON`, detail, source.range(start, start + length)),
        );
      },
    },
    { allowTrailingComma: true },
  );
  return root.items[0] ?? root;
}
