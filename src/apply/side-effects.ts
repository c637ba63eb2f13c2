import { byId, type Control } from "../control/control.ts";
import { formatChange } from "../control/format.ts";
import { keyOf } from "../control/names.ts";
import { isState, modeGoverning, movesByItself } from "../control/relations.ts";
import { sameValue } from "../control/value.ts";
import { note, type Diagnostic } from "../text/diagnostic.ts";
import type { ReadyPlan } from "./planner.ts";

/** A note for each control that the profile does not name and that changed all the same. */
export function sideEffects({ before, plan }: ReadyPlan, after: readonly Control[]): Diagnostic[] {
  const [earlier, now] = [byId(before), byId(after)];
  const named = new Set(plan?.bound.map(({ control }) => control.id));
  return after.flatMap((control) => {
    const was = earlier.get(control.id);
    if (was?.value === undefined || sameValue(was.value, control.value)) return [];
    if (named.has(was.id) || named.has(modeGoverning(was.id)?.id ?? 0)) return [];
    if (!isState(was) || movesByItself(was, earlier) || movesByItself(control, now)) return [];
    const [from, to] = formatChange(control, was.value, control.value);
    return [
      note(
        "side-effect",
        `${keyOf(control)} went from ${from} to ${to} as a side effect`,
        "Name it in the profile to choose its value.",
      ),
    ];
  });
}
