import type { Candidate } from "../device/candidate.ts";
import type { Device } from "../device/device.ts";
import type { DevicePlan } from "../plan/plan.ts";
import type { Journal } from "./journal.ts";

export interface Clock {
  now(): number;
  sleep(milliseconds: number): Promise<void>;
  /** Returns a function that cancels it. */
  after(milliseconds: number, action: () => void): () => void;
}

export const REAL_CLOCK: Clock = {
  now: () => process.uptime() * 1000,
  sleep: (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)),
  after(milliseconds, action) {
    const timeout = setTimeout(action, milliseconds);
    return () => clearTimeout(timeout);
  },
};

/** What a transaction needs from its caller. */
export interface Context {
  clock: Clock;
  /** Aborting it rolls back. Its reason, when that is text, names the cause in the message. */
  signal?: AbortSignal;
  /** Told once for each wait that a person would notice. */
  onWait?(message: string): void;
  journal?: Journal;
  /** Transactions with the same run are one apply for undo. */
  run?: string;
  saver?: Saver;
}

export interface PlannedDevice {
  candidate: Candidate;
  /** Open and locked. */
  device: Device;
  plan: DevicePlan;
}

/** Saves a transaction's values in a file, as its last step. Both methods throw Refusal. */
export interface Saver {
  /** Before the first write, so a refusal leaves the devices untouched. */
  check(devices: readonly PlannedDevice[]): Promise<void>;
  /** After the read-back and the actions. A refusal rolls the devices back. */
  write(devices: readonly PlannedDevice[]): Promise<void>;
}

/** A listener that throws must not cut a rollback short, nor leave a device locked. */
export function tellWait({ onWait }: Pick<Context, "onWait">, message: string): void {
  try {
    onWait?.(message);
  } catch {
    // The wait goes on unannounced.
  }
}
