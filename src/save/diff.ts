import { diffArrays } from "diff";

export interface ChangedLine {
  kind: "added" | "removed";
  /** Counted from 1, in the text that has the line. */
  line: number;
  text: string;
}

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
