import { error, Refusal } from "./diagnostic.ts";
import type { Source } from "./source.ts";

/** Only the opening marker is sure: the others look like a rule and like deep quoting. */
export function refuseMergeConflict(source: Source): void {
  const at = source.text.search(/^<{7}(?: |$)/m);
  if (at < 0) return;
  const fix = "Finish the merge: keep one side, and delete the <<<<<<<, ======= and >>>>>>> lines.";
  throw new Refusal(
    error("merge-conflict", `${source.file} has merge-conflict markers`, fix, source.range(at, at + 7)),
  );
}
