import type { Excerpt } from "../excerpt.ts";
import { shown, type Findings } from "../findings.ts";

type Written = [value: string, at: Excerpt];

export function reportSetTwice(
  key: string,
  [before, at]: Written,
  [after, laterAt]: Written,
  findings: Findings,
): void {
  const summary =
    at.start === laterAt.start
      ? `${shown(key)} is set here more than once`
      : `${shown(key)} is set to ${shown(before)} here, and then to ${shown(after)} on line ${findings.placeOf(laterAt).line}`;
  findings.warn("set-twice", summary, "A profile holds one value for a setting, so the last one is imported.", at);
}
