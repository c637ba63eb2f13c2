import { REAL_CLOCK, type Clock } from "../apply/context.ts";
import { Journal } from "../apply/journal.ts";
import type { Host } from "../device/candidate.ts";
import { REAL_HOST } from "../discover/choose.ts";

/** The world that an operation runs in. */
export interface Environment {
  host: Host;
  clock: Clock;
  journal: Journal;
}

export function realEnvironment(): Environment {
  return { host: REAL_HOST, clock: REAL_CLOCK, journal: new Journal() };
}
