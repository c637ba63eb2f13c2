import type { Control } from "../control/control.ts";
import type { Candidate } from "../device/candidate.ts";
import type { Device } from "../device/device.ts";
import type { Change, Difference, JournalRecord } from "../generated/types.ts";
import type { DevicePlan } from "../plan/plan.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import type { PlacedWrite, Session } from "./session.ts";

/** Decides what a transaction does with one device: from a profile, a saved plan or a journal. */
export interface Planner {
  candidate: Candidate;
  /** Reads the device and decides, with no write. */
  plan(device: Device): Promise<ReadyPlan>;
}

/** A plan, with the means to carry it out. */
export interface ReadyPlan {
  /** The state to return to. */
  before: Control[];
  changes: Change[];
  unchanged: number;
  diagnostics: Diagnostic[];
  /** Its errors come from the device's present state alone. */
  mayPass?: boolean;
  /** The settings behind it, unless this is an undo. */
  plan?: DevicePlan;
  /** The record that it takes back, when this is an undo. */
  undoes?: JournalRecord;
  /** What that undo cannot bring back. */
  beyondUndo?: Difference[];
  /** Lets the driver refuse before anything is written. Throws Refusal. */
  check?(): Promise<void>;
  /** Writes and verifies. Throws at a failure. */
  carryOut(session: Session): Promise<RemainingSteps>;
}

export interface RemainingSteps {
  actions: PlacedWrite[];
  /** Told of each action that the device took, or may have taken. */
  onAction?(control: Control, isCertain: boolean): void;
  /** Reads back once more. Throws at a failure. */
  verify?(): Promise<void>;
}
