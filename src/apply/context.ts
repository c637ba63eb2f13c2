import type { Journal } from "./journal.ts";

export interface Clock {
  now(): number;
  sleep(milliseconds: number): Promise<void>;
}

export const REAL_CLOCK: Clock = {
  now: () => process.uptime() * 1000,
  sleep: (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)),
};

/** What a transaction needs from its caller. */
export interface Context {
  clock: Clock;
  /** Aborting it rolls back. Its reason, when that is text, names the cause in the message. */
  signal?: AbortSignal;
  /** Told once for each wait that a person would notice. */
  onWait?(message: string): void;
  journal?: Journal;
}
