import { byId, type Control } from "../control/control.ts";
import { formatChange } from "../control/format.ts";
import { keyOf } from "../control/names.ts";
import { controlFrom } from "../control/record.ts";
import { holderOf, modeGoverning, movesByItself, partnerOf } from "../control/relations.ts";
import { allows } from "../control/rules.ts";
import { sameValue } from "../control/value.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import { readIds, type Device } from "../device/device.ts";
import type { Change, JournalRecord } from "../generated/types.ts";
import { changeOf } from "../plan/changes.ts";
import { isMet, stageOf, STAGES } from "../plan/stages.ts";
import { error, Refusal, warning, type Diagnostic } from "../text/diagnostic.ts";
import { rebased } from "./footprint.ts";
import { changedIn } from "./journal-entry.ts";
import type { Journal } from "./journal.ts";
import type { Planner } from "./planner.ts";
import { difference, restore, restoreGoals, type RestoreGoal } from "./restore.ts";
import type { Session } from "./session.ts";
import { blockedReturn } from "./stream.ts";

/** Takes back what a device's last apply changed. It is a transaction like any other: a failed undo is rolled back. */
export function undoPlanner(candidate: Candidate, journal: Journal, seen: JournalRecord): Planner {
  return {
    candidate,
    async plan(device) {
      // An apply may have finished while this waited for the lock.
      const record = (await journal.find(candidate)) ?? seen;
      const recorded = changedIn(record);
      const written = new Set(record.state === "undone" ? [] : record.written.map(Number));
      const before = await readAround(device, recorded, written);
      const now = byId(before);
      const known = byId(recorded.filter(({ value }) => value !== undefined));
      const isOurs = ({ control }: RestoreGoal): boolean => known.has(control.id);
      const unread = before.filter(({ id }) => written.has(id) && !known.has(id));
      // The device reported these outside its own limits, so no write can bring them back.
      const invalid = restoreGoals(rebased([...known.values()], before), now, written).filter(
        (goal) => isOurs(goal) && !isMet(goal) && !allows(known.get(goal.control.id) ?? goal.control, goal.value),
      );
      for (const { control } of invalid) known.delete(control.id);
      const suspects = new Set([...written].filter((id) => known.has(id)));
      const lost = new Set([...unread, ...invalid.map(({ control }) => control)]);
      const earlier = rebased(
        [...known.values()],
        before.filter((control) => !lost.has(control)),
      );
      const goals = restoreGoals(earlier, now, suspects).filter(isOurs);
      const changes = changesFor(goals, byId(earlier), now, candidate.identity.driver);
      return {
        before,
        changes,
        unchanged: goals.length - changes.length,
        diagnostics: [...movedSince(record, now), ...(await blockedReturn(device, labelOf(candidate), changes))],
        undoes: record,
        beyondUndo: [
          ...invalid.map(({ control, value }) => difference(control, value, control.value)),
          ...unread.map((control) => difference(control, undefined, control.value)),
        ],
        carryOut: (session) => putBack(session, earlier, suspects).then(() => ({ actions: [] })),
      };
    },
  };
}

/** These controls, with the modes and partners that a write to them involves. */
async function readAround(
  device: Device,
  recorded: readonly Control[],
  written: ReadonlySet<number>,
): Promise<Control[]> {
  const found = await readIds(device, recorded);
  const near = recorded.flatMap(({ id }) => [modeGoverning(id)?.id ?? id, partnerOf(id) ?? id]);
  const more = [...new Set([...written, ...near])].filter((id) => !recorded.some((control) => control.id === id));
  return [...found, ...(await device.read(more))];
}

function changesFor(
  goals: readonly RestoreGoal[],
  earlier: ReadonlyMap<number, Control>,
  now: ReadonlyMap<number, Control>,
  driver: string | undefined,
): Change[] {
  const rank = ({ control, value }: RestoreGoal): number => STAGES.indexOf(stageOf(control, value, driver));
  return goals
    .map((goal) => ({
      ...goal,
      fromAutomatic: holderOf(goal.control, now) !== undefined && holderOf(goal.control, earlier) === undefined,
    }))
    .filter((goal) => goal.fromAutomatic || !isMet(goal))
    .sort((a, b) => rank(a) - rank(b))
    .map((goal) => changeOf({ ...goal, action: "change" }));
}

/** Another program, another user's apply or a replug has changed these since. */
function movedSince({ state, after = [], file }: JournalRecord, now: ReadonlyMap<number, Control>): Diagnostic[] {
  return (state === "undone" ? [] : after).map(controlFrom).flatMap(({ id, value }) => {
    const control = now.get(id);
    if (control?.value === undefined || value === undefined) return [];
    if (sameValue(value, control.value) || movesByItself(control, now) || holderOf(control, now)) return [];
    const [then, since] = formatChange(control, value, control.value);
    const summary = `${keyOf(control)} has moved from ${then} to ${since} since ${file} was applied`;
    const fix =
      "The undo replaces that value too. Root and the service keep their own journal, for sudo camstate undo.";
    return [warning("moved-since", summary, fix)];
  });
}

async function putBack(session: Session, earlier: readonly Control[], suspects: ReadonlySet<number>): Promise<void> {
  session.checkpoint();
  const { differences, loss } = await restore(session, earlier, suspects);
  if (loss) throw loss;
  const fix = "Try again. If it goes on, replug the camera.";
  const refusals = differences.map(({ control, before, now }) =>
    error("write-refused", `${control} on ${session.label} stays at ${now}, and does not return to ${before}`, fix),
  );
  if (refusals.length > 0) throw new Refusal(...refusals);
}
