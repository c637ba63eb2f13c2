import type { Outcome } from "../apply/outcome.ts";

/** For a camera that is not ready when its node appears. After the last, only an event brings another try. */
export const RETRY_DELAYS_MS = [500, 1000, 2000, 8000, 20_000];

/** The wait after a try that had this many before it. Nothing when there is to be no further one. */
export function retryDelay(outcomes: readonly Pick<Outcome, "retry">[], earlierTries: number): number | undefined {
  return outcomes.some(({ retry }) => retry === "later") ? RETRY_DELAYS_MS[earlierTries] : undefined;
}
