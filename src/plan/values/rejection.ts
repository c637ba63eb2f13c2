import type { Node } from "../../document/node.ts";

type Reason = "invalid-value" | "out-of-range" | "ambiguous-value" | "too-large" | "device-fault";

/** Why a written value is not one for this control. */
export class Rejection {
  readonly reason: Reason;
  readonly fix: string;
  readonly node: Node;
  /** Other limits might allow it. */
  readonly byLimits: boolean;

  constructor(reason: Reason, fix: string, node: Node, byLimits = false) {
    this.reason = reason;
    this.fix = fix;
    this.node = node;
    this.byLimits = byLimits;
  }
}

export function malformed(fix: string, node: Node): Rejection {
  return new Rejection("invalid-value", fix, node);
}

export function outOfLimits(fix: string, node: Node): Rejection {
  return new Rejection("out-of-range", fix, node, true);
}

/** The word, in lower case, that a scalar holds. */
export function wordOf(node: Node): string | undefined {
  return node.kind === "scalar" ? node.text.trim().toLowerCase() : undefined;
}
