// Brings a device back to an earlier state, by the same stages as an apply. It carries on past every refusal.
import { byId, formatId, hasFlag, type Control, type Write } from "../control/control.ts";
import { formatChange } from "../control/format.ts";
import { isStreamId } from "../control/ids.ts";
import { keyOf } from "../control/names.ts";
import {
  holderOf,
  isAction,
  isState,
  modeGoverning,
  modeWithId,
  movesByItself,
  movesLimitsOf,
  partnerOf,
  writeGroupOf,
} from "../control/relations.ts";
import { allows } from "../control/rules.ts";
import { sameValue, type Value } from "../control/value.ts";
import { asDeviceError, readIds, type DeviceError } from "../device/device.ts";
import type { Difference } from "../generated/types.ts";
import { dueGoals, isMet, releasedModes, stageOf, type Goal, type Stage } from "../plan/stages.ts";
import { MOTOR_START_MS, readBack } from "./read-back.ts";
import type { Session } from "./session.ts";

const PASSES = 2;
const RETRY_DELAYS_MS = [0, 100, 300];

export interface Restored {
  /** What differs, or could not be verified. */
  differences: Difference[];
  /** The device was unplugged, or stopped answering. */
  loss?: DeviceError;
}

export interface RestoreGoal extends Goal {
  /** An automatic mode held it in the earlier state, so it can be checked only until that mode is back on. */
  hidden: boolean;
}

/** `suspects` were written since: they are written again even when they read right, as a late motor's do. */
export async function restore(
  session: Session,
  before: readonly Control[],
  suspects: ReadonlySet<number>,
): Promise<Restored> {
  const written = before.filter((control) => suspects.has(control.id) && !isAction(control));
  const unknowable = written.filter(({ id, value }) => value === undefined && id !== session.refusedId);
  try {
    unknowable.push(...(await lostToAutomatic(session, before, suspects)));
    let unmet = await new Pass(session, before, new Set(suspects)).run();
    // One control's return can reopen another's range.
    for (let pass = 1; pass < PASSES && unmet.length > 0; pass++) {
      unmet = await new Pass(session, before, new Set(unmet.map(({ control }) => control.id))).run();
    }
    return {
      differences: [
        ...unmet.map(({ control, value }) => difference(control, value, control.value)),
        ...unknowable.map((control) => difference(control)),
      ],
    };
  } catch (thrown) {
    const unverified = before.filter((control) =>
      written.some((each) => each === control || (isState(control) && movesLimitsOf(each, control))),
    );
    return {
      loss: asDeviceError(thrown),
      differences: unverified.map((control) => difference(control, control.value)),
    };
  }
}

/** Manual values that could not be read, and whose mode has been automatic since. */
async function lostToAutomatic(
  session: Session,
  before: readonly Control[],
  suspects: ReadonlySet<number>,
): Promise<Control[]> {
  const earlier = byId(before);
  const unread = before.filter(
    (was) =>
      was.value === undefined &&
      isState(was) &&
      !suspects.has(was.id) &&
      suspects.has(modeGoverning(was.id)?.id ?? 0) &&
      !holderOf(was, earlier),
  );
  const now = byId(unread.length > 0 ? await readIds(session.device, before) : []);
  return unread.filter((was) => holderOf(now.get(was.id) ?? was, now));
}

export function difference(control: Control, was?: Value, is?: Value): Difference {
  const [before, now] = formatChange(control, was, is);
  return { id: formatId(control.id), control: keyOf(control), before, now };
}

/** What the earlier state asks of the device as it is now. */
export function restoreGoals(
  before: readonly Control[],
  now: ReadonlyMap<number, Control>,
  suspects: ReadonlySet<number>,
): RestoreGoal[] {
  const earlier = byId(before);
  return before.flatMap((was): RestoreGoal[] => {
    const { id, value } = was;
    const control = now.get(id) ?? { ...was, value: undefined };
    if (value === undefined || !isState(was)) return [];
    // A stream that camstate did not write is another program's choice.
    if (isStreamId(id) && ![...suspects].some(isStreamId)) return [];
    if (hasFlag(was, "volatile") && !(hasFlag(was, "execute-on-write") && suspects.has(id))) return [];
    const hidden = movesByItself(was, earlier) && holderOf(was, earlier) !== undefined;
    const [valid, met] = [allows(was, value), sameValue(control.value, value)];
    // Under a mode that is on now as it was then, only our own write is a reason to touch the value.
    if (hidden && (!valid || holderOf(control, now)) && (met || !suspects.has(id))) return [];
    return [
      { control, value, hidden, force: suspects.has(id), untouchable: met && (!valid || hasFlag(control, "grabbed")) },
    ];
  });
}

class Pass {
  readonly #session: Session;
  readonly #before: readonly Control[];
  readonly #suspects: ReadonlySet<number>;
  readonly #sent = new Set<number>();
  readonly #refused = new Map<number, DeviceError>();
  #now = new Map<number, Control>();

  constructor(session: Session, before: readonly Control[], suspects: ReadonlySet<number>) {
    this.#session = session;
    this.#before = before;
    this.#suspects = suspects;
  }

  async run(): Promise<Goal[]> {
    await this.#read();
    const wanted = restoreGoals(this.#before, this.#now, this.#suspects);
    const detours = this.#detours(wanted);
    const released = releasedModes([...wanted, ...detours], this.#session.driver);
    const goals = (): RestoreGoal[] =>
      wanted.map((goal) => ({ ...goal, control: this.#now.get(goal.control.id) ?? goal.control }));
    const due = (stage: Stage): Goal[] =>
      dueGoals(
        goals().map((goal) => (isMet(goal) ? goal : { ...goal, untouchable: false })),
        released,
      ).filter(
        ({ control, value }) => stageOf(control, value, this.#session.driver) === stage && !this.#sent.has(control.id),
      );

    const stream = due("stream");
    await this.#write(stream);
    await this.#write(detours);
    this.#sent.clear();
    if (stream.length + detours.length > 0) await this.#read();
    for (let first = due("first"); first.length > 0; first = due("first")) {
      await this.#write(first);
      await this.#read();
    }
    await this.#write(due("values"));
    const hiddenUnmet = await this.#verify(goals().filter(({ hidden }) => hidden));
    await this.#write(due("last"));
    return [...hiddenUnmet, ...(await this.#verify(goals().filter(({ hidden }) => !hidden)))];
  }

  /** A hidden value can be written only with its mode on manual for a moment. */
  #detours(goals: readonly RestoreGoal[]): Goal[] {
    const holders = new Set(goals.flatMap(({ control, hidden }) => (hidden && holderOf(control, this.#now)) || []));
    return [...holders].map((control) => ({ control, value: modeWithId(control.id)?.manual ?? 0n }));
  }

  async #read(): Promise<void> {
    this.#now = byId(await readIds(this.#session.device, this.#before));
  }

  /** Together first. After a refusal, one by one, so that one stubborn control does not keep the others from returning. */
  async #write(writes: readonly Write[]): Promise<void> {
    for (const { control } of writes) this.#sent.add(control.id);
    if (writes.length === 0 || !(await this.#session.send(writes))) return;
    const groups = new Map<number, Write[]>();
    for (const write of writes) {
      const key = writeGroupOf(write.control.id);
      groups.set(key, [...(groups.get(key) ?? []), write]);
    }
    for (const group of groups.values()) await this.#insist(group);
  }

  async #insist(group: readonly Write[]): Promise<void> {
    let failure: DeviceError | undefined;
    for (const delay of RETRY_DELAYS_MS) {
      await this.#session.context.clock.sleep(delay);
      failure = await this.#session.send(group);
      if (!failure) return;
      if (failure.fault === "busy" || failure.fault === "timeout") break;
    }
    for (const { control } of group) if (failure) this.#refused.set(control.id, failure);
  }

  async #verify(goals: readonly Goal[]): Promise<Goal[]> {
    const refusal = ({ control }: Goal): DeviceError | undefined => this.#refused.get(control.id);
    const { refusedId } = this.#session;
    const wasTaken = ({ control: { id } }: Goal): boolean =>
      this.#suspects.has(id) && (refusedId === undefined || ![id, partnerOf(id)].includes(refusedId));
    // It reads right and could not be written: it may be a motor on its way to the new value.
    if (goals.some((goal) => refusal(goal) && wasTaken(goal) && isMet(goal))) {
      await this.#session.context.clock.sleep(MOTOR_START_MS);
    }
    // After a timeout the driver's cache says nothing of the camera.
    const doubtful = goals.filter((goal) => refusal(goal)?.fault === "timeout");
    const unmet = await readBack(
      this.#session,
      goals.filter((goal) => !doubtful.includes(goal)),
      { hopeless: new Set(this.#refused.keys()) },
    );
    return [...unmet, ...doubtful.map((goal) => ({ ...goal, control: { ...goal.control, value: undefined } }))];
  }
}
