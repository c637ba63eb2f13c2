import { byId } from "../control/control.ts";
import { controlFrom } from "../control/record.ts";
import { holderOf } from "../control/relations.ts";
import { allows } from "../control/rules.ts";
import type { Candidate } from "../device/candidate.ts";
import { readIds } from "../device/device.ts";
import type { JournalRecord } from "../generated/types.ts";
import { changeOf } from "../plan/changes.ts";
import { isMet, stageOf, STAGES } from "../plan/stages.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import type { Job } from "./job.ts";
import type { Journal } from "./journal.ts";
import { difference, restore, restoreGoals, type RestoreGoal } from "./restore.ts";

/** Returns a device to the state in its journal. It is a transaction like any other: a failed undo is rolled back. */
export function undoJob(candidate: Candidate, journal: Journal, seen: JournalRecord): Job {
  return {
    candidate,
    async prepare(device) {
      // An apply may have finished while this waited for the lock.
      const record = (await journal.find(candidate)) ?? seen;
      const recorded = record.state === "undone" ? [] : record.before.map(controlFrom);
      const written = new Set(record.written.map(Number));
      const before = device.slow ? await readIds(device, recorded) : await device.readAll();
      const now = byId(before);
      // The device reported these outside its own limits, so no write can bring them back.
      const lost = restoreGoals(recorded, now, written).filter(
        (goal) => !isMet(goal) && recorded.some((was) => was.id === goal.control.id && !allows(was, goal.value)),
      );
      const earlier = recorded.filter(({ id }) => !lost.some(({ control }) => control.id === id));
      const goals = restoreGoals(earlier, now, written);
      const rank = ({ control, value }: RestoreGoal): number =>
        STAGES.indexOf(stageOf(control, value, candidate.identity.driver));
      const changes = goals
        .map((goal) => ({
          ...goal,
          fromAutomatic:
            !goal.hidden &&
            holderOf(goal.control, now) !== undefined &&
            holderOf(goal.control, byId(earlier)) === undefined,
        }))
        .filter((goal) => goal.fromAutomatic || !isMet(goal))
        .sort((a, b) => rank(a) - rank(b))
        .map((goal) => changeOf({ ...goal, action: "change" }));
      return {
        before,
        changes,
        unchanged: goals.length - changes.length,
        diagnostics: [],
        undoes: record,
        beyondUndo: lost.map(({ control, value }) => difference(control, value, control.value)),
        async carryOut(session) {
          session.checkpoint();
          const { differences, loss } = await restore(session, earlier, written);
          if (loss) throw loss;
          const fix = "Try again. If it goes on, replug the camera.";
          if (differences.length === 0) return { actions: [] };
          throw new Refusal(
            ...differences.map(({ control, before: was, now: is }) =>
              error(
                "write-refused",
                `${control} on ${session.label} stays at ${is}, and does not return to ${was}`,
                fix,
              ),
            ),
          );
        },
      };
    },
  };
}
