// The order of writes, shared by an apply and its rollback.
import { hasFlag, type Control } from "../control/control.ts";
import { isStreamId } from "../control/ids.ts";
import { isAutomatic, modeGoverning, modeWithId, movesOthers, partnerOf } from "../control/relations.ts";
import { sameValue, type Value } from "../control/value.ts";

/** The stream; modes going to manual and controls that move limits; values; and modes going to automatic. */
export const STAGES = ["stream", "first", "values", "last"] as const;
export type Stage = (typeof STAGES)[number];

/** A value that a control is to have. */
export interface Goal {
  control: Control;
  value: Value;
  tolerance?: bigint;
  /** Write it even when it reads right. */
  force?: boolean;
  /** A write would be refused or altered, so it is a goal only because the control has this value already. */
  untouchable?: boolean;
}

export function isMet({ control, value, tolerance }: Goal): boolean {
  return sameValue(control.value, value, tolerance);
}

export function stageOf(control: Control, value: Value | undefined, driver?: string): Stage {
  if (isStreamId(control.id)) return "stream";
  const mode = modeWithId(control.id);
  if (mode) return isAutomatic(mode, value, driver) ? "last" : "first";
  return movesOthers(control) || hasFlag(control, "modify-layout") ? "first" : "values";
}

/** The modes that these goals take out of automatic. */
export function releasedModes(goals: readonly Goal[], driver?: string): Set<number> {
  const releases = ({ control, value }: Goal): boolean => {
    const mode = modeWithId(control.id);
    return (
      mode !== undefined &&
      !sameValue(control.value, value) &&
      control.value !== mode.manual &&
      !isAutomatic(mode, value, driver)
    );
  };
  return new Set(goals.filter(releases).map(({ control }) => control.id));
}

/** The goals that take a write. A value whose mode has just left automatic does even when it reads right. */
export function dueGoals<G extends Goal>(goals: readonly G[], released: ReadonlySet<number>): G[] {
  const isDue = (goal: G): boolean =>
    goal.force === true || !isMet(goal) || released.has(modeGoverning(goal.control.id)?.id ?? 0);
  const writable = goals.filter(({ untouchable }) => !untouchable);
  const due = new Set(writable.filter(isDue).map(({ control }) => control.id));
  // Sent alone, pan would carry along whatever a late motor reports for tilt.
  return writable.filter(({ control }) => due.has(control.id) || due.has(partnerOf(control.id) ?? 0));
}
