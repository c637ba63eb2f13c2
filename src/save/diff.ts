import { diffArrays } from "diff";
import type { ChangedLine } from "../generated/types.ts";

export type { ChangedLine };

export function changedLines(before: string, after: string): ChangedLine[] {
  const linesOf = (text: string): string[] => (text === "" ? [] : text.replace(/\n$/, "").split("\n"));
  const next = { removed: 1, added: 1 };
  return diffArrays(linesOf(before), linesOf(after)).flatMap(({ added, removed, value }) => {
    const kind = added ? "added" : "removed";
    const lines = value.map((text, at): ChangedLine => ({ kind, line: next[kind] + at, text }));
    if (!added) next.removed += value.length;
    if (!removed) next.added += value.length;
    return added || removed ? lines : [];
  });
}
