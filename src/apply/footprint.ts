// What an apply changed on a device. Undo, and a rollback after a pause, take back that and leave the rest to others.
import { byId, hasFlag, type Control } from "../control/control.ts";
import { isStreamId } from "../control/ids.ts";
import { holderOf, isState, modeGoverning, movesLimitsOf } from "../control/relations.ts";
import { sameValue } from "../control/value.ts";

/** The controls of `before` that a finished apply changed: as it planned, or as a side effect. */
export function changedBy(
  planned: ReadonlySet<number>,
  before: readonly Control[],
  after: readonly Control[],
): Control[] {
  const [earlier, now] = [byId(before), byId(after)];
  return before.filter((was) => {
    // A size or a rate is valid only with the rest of its stream.
    if (isStreamId(was.id)) return [...planned].some(isStreamId);
    if (planned.has(was.id)) return true;
    const control = now.get(was.id);
    if (!control || !isState(was) || hasFlag(was, "volatile") || holderOf(was, earlier)) return false;
    // A manual value is lost once its mode is automatic, though it may not have moved yet.
    const holder = holderOf(control, now);
    return holder ? planned.has(holder.id) : was.value !== undefined && !sameValue(was.value, control.value);
  });
}

/** The controls of `before` that an interrupted apply may have changed. */
export function reachedBy(planned: ReadonlySet<number>, before: readonly Control[]): Control[] {
  const writes = before.filter(({ id }) => planned.has(id));
  return before.filter(
    (control) =>
      planned.has(control.id) ||
      planned.has(modeGoverning(control.id)?.id ?? 0) ||
      writes.some((write) => (isStreamId(write.id) ? isStreamId(control.id) : movesLimitsOf(write, control))),
  );
}

/** The device as it is now, but with these controls as they were. */
export function rebased(earlier: readonly Control[], now: readonly Control[]): Control[] {
  const readable = (controls: readonly Control[]): Control[] => controls.filter(({ value }) => value !== undefined);
  const state = byId([...readable(now), ...earlier]);
  // Under a mode that someone else made automatic, it must be restored as a hidden value is.
  return [...state.values()].map((control) =>
    holderOf(control, state) ? { ...control, flags: [...control.flags, "inactive"] } : control,
  );
}
