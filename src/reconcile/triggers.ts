// Why and when a reconcile runs. All that differs between the callers is in this table.
import type { DevicePlan } from "../plan/plan.ts";
import { ActionLog } from "./actions.ts";

interface Row {
  /** Writes the values that read right too. */
  rewrite: boolean;
  actions: boolean;
  /** Sends the vendor settings that are actions only because they cannot be read back. */
  resend: boolean;
  stream: boolean;
  /** Allows the settings that write a camera's flash. */
  flash: boolean;
  /** Keeps the way back, for undo. */
  journal: boolean;
  /** What an absent device gives. */
  absent: "error" | "note" | "nothing";
  /** Does what it can on the named device alone, and leaves out the settings that cannot be met. */
  partial: boolean;
  /** No person named the device, so naming it is no reason to give it a profile with no match. */
  announced: boolean;
  /** A file fails unless its own settings reach its devices. */
  required: boolean;
}

const BY_HAND: Row = {
  rewrite: false,
  actions: true,
  resend: true,
  stream: true,
  flash: false,
  journal: true,
  absent: "error",
  partial: false,
  announced: false,
  required: false,
};
/** It returns to the profile's state, so it must not replace the way back to the state before the profile. */
const CORRECTION: Row = { ...BY_HAND, actions: false, stream: false, journal: false, partial: true };

const TRIGGERS = {
  hand: BY_HAND,
  set: { ...BY_HAND, flash: true },
  panel: BY_HAND,
  arrival: { ...BY_HAND, absent: "note", announced: true },
  // Actions are for a device that has just come: a relative move done at each edit or resume would add up.
  edit: { ...BY_HAND, absent: "note", actions: false },
  // The driver's cache hides what a camera lost in its sleep. A program may be streaming in a format of its own.
  resume: { ...BY_HAND, absent: "note", actions: false, stream: false, rewrite: true },
  ordering: { ...BY_HAND, actions: false, required: true },
  drift: { ...CORRECTION, resend: false },
  "stream-start": { ...CORRECTION, rewrite: true },
} as const satisfies Record<string, Row>;

export type Cause = keyof typeof TRIGGERS;

/** Reconciles that share one trigger are one apply for undo, and do each action once. */
export interface Trigger extends Row {
  run: string;
  actionsDone: ActionLog;
  /** How long to wait for absent devices. */
  waitSeconds?: number;
  /** The files to apply. The others take part only in the choice of devices. */
  only?(file: string): boolean;
  /** Sees the plan of a partial trigger, and names the controls to leave alone. */
  leaveOut?(plan: DevicePlan): number[];
}

let runs = 0;

/** Changes that are undefined leave the table's value. */
export function triggerFor(cause: Cause, changes: Partial<Trigger> = {}): Trigger {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const run = `${Date.now()}-${process.pid}-${runs++}`;
  return { ...TRIGGERS[cause], run, actionsDone: new ActionLog(), ...Object.fromEntries(given) };
}
