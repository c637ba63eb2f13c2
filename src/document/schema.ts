import { field, type Node } from "./node.ts";

export interface SchemaError {
  instancePath: string;
  schemaPath: string;
  keyword: string;
  params: Record<string, unknown>;
  message?: string;
}

/** What the build compiles a schema to. It resolves to what is wrong with the data. */
export type Validator = (data: unknown) => Promise<SchemaError[]>;

export function stepsOf({ instancePath }: SchemaError): string[] {
  return instancePath
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/** The node that the steps lead to, or the last one on the way. */
export function nodeAt(root: Node, steps: readonly string[]): Node {
  return steps.reduce(
    (node, step) => (node.kind === "list" ? node.items[Number(step)] : field(node, step)) ?? node,
    root,
  );
}
