import { byId } from "../control/control.ts";
import { keyOf } from "../control/names.ts";
import { sameValue } from "../control/value.ts";
import { readIds } from "../device/device.ts";
import { isMet, type Goal } from "../plan/stages.ts";
import { listOf } from "../text/words.ts";
import { tellWait } from "./context.ts";
import type { Session } from "./session.ts";

/** No flag marks a motor, and some report the old position until they arrive. */
export const MOTOR_START_MS = 5000;
/** A value that has moved, and then stays put this long, has arrived. */
const MOTOR_STILL_MS = 2000;
const MOTOR_TRAVEL_MS = 20_000;
const POLL_MS = 100;
const NOTICEABLE_MS = 300;

export interface Patience {
  /** Controls whose write was refused: nothing is on its way. */
  hopeless?: ReadonlySet<number>;
  interruptible?: boolean;
}

/** Reads until each goal is met or its time is up. Returns the unmet ones, with their last reading. */
export async function readBack<G extends Goal>(
  session: Session,
  goals: readonly G[],
  { hopeless, interruptible }: Patience,
): Promise<G[]> {
  const { clock } = session.context;
  const start = clock.now();
  let watched = goals.map((goal) => ({
    goal,
    deadline: hopeless?.has(goal.control.id) ? start : start + MOTOR_START_MS,
  }));
  for (let told = false; ;) {
    const asked = clock.now();
    const fresh = byId(
      await readIds(
        session.device,
        watched.map(({ goal }) => goal.control),
      ),
    );
    // All are read each time: one that was right may change while another is awaited.
    watched = watched.map(({ goal, deadline }) => {
      const control = fresh.get(goal.control.id) ?? { ...goal.control, value: undefined };
      const moved = control.value !== undefined && !sameValue(control.value, goal.control.value);
      return {
        goal: { ...goal, control },
        deadline: moved ? Math.min(clock.now() + MOTOR_STILL_MS, start + MOTOR_TRAVEL_MS) : deadline,
      };
    });
    const waiting = watched.filter(({ goal }) => !isMet(goal));
    if (waiting.every(({ deadline }) => asked >= deadline)) return waiting.map(({ goal }) => goal);
    if (interruptible) session.checkpoint();
    if (!told && clock.now() - start >= NOTICEABLE_MS) {
      tellWait(
        session.context,
        `Waiting for ${listOf(
          waiting.map(({ goal }) => keyOf(goal.control)),
          "and",
        )} on ${session.label} to settle...`,
      );
      told = true;
    }
    await clock.sleep(POLL_MS);
  }
}
