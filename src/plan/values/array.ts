import { elementCount, hasFlag, type Control } from "../../control/control.ts";
import type { Node } from "../../document/node.ts";
import { LIMITS } from "../../text/limits.ts";
import { malformed, outOfLimits, Rejection } from "./rejection.ts";

/** The node of each element, in the order of the payload. One scalar stands for every element. */
export function elementNodes(control: Control, node: Node): Node[] | Rejection {
  const dims = control.dims ?? [];
  if (node.kind === "list") return dims.length > 0 ? flatten(control, node, 0) : anyShape(node);
  const dynamic = hasFlag(control, "dynamic-array") && Array.isArray(control.value);
  const length = dynamic && Array.isArray(control.value) ? control.value.length : elementCount(control);
  if (length > LIMITS.arrayElements) {
    return new Rejection("too-large", `The array goes past the limit of ${LIMITS.arrayElements} elements.`, node);
  }
  return Array.from({ length }, () => node);
}

/** An old listing shows no dimensions. */
function anyShape(node: Node): Node[] {
  return node.kind === "list" ? node.items.flatMap(anyShape) : [node];
}

function flatten(control: Control, node: Node, depth: number): Node[] | Rejection {
  const dims = control.dims ?? [];
  const size = dims[depth];
  const dynamic = hasFlag(control, "dynamic-array");
  const form = `Write one number for every element, or ${dynamic ? `a list of 1 to ${dims[0]}` : dims.length > 1 ? `nested lists of ${dims.join("x")}` : `a list of ${dims[0]}`}.`;
  if (size === undefined) return node.kind === "list" ? malformed(form, node) : [node];
  if (node.kind !== "list") return malformed(form, node);
  const { length } = node.items;
  if (dynamic ? length < 1 || length > size : length !== size) {
    return outOfLimits(`${form} This list has ${length}.`, node);
  }
  if (depth === dims.length - 1 && node.items.every(({ kind }) => kind !== "list")) return node.items;
  const parts = node.items.map((item) => flatten(control, item, depth + 1));
  return parts.find((part) => part instanceof Rejection) ?? (parts as Node[][]).flat();
}
