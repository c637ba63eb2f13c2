// Applies for a unit, which has no person to try again.
import type { Outcome, Work } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import type { RunReport, Status } from "../generated/types.ts";
import { applyEach } from "../operations/commit.ts";
import type { Environment } from "../operations/environment.ts";
import { runReport } from "../operations/report.ts";
import { Results } from "./results.ts";

/** The waits before each further try, for a camera that is not ready when its node appears. */
export const RETRY_DELAYS_MS = [500, 1000, 2000, 4000, 8000];
/** Refusals that are no fault of the profile. */
const PASSING_PROBLEMS = ["cannot-open", "no-permission", "locked", "not-answering", "device-fault"];

export interface UnitContext extends Environment {
  /** The folder of profiles. */
  folder: string;
  signal?: AbortSignal;
  onWait?(message: string): void;
  /** Told of each try. */
  onReport(report: RunReport): void;
}

/** Applies the works, then again those that failed for a passing reason. Resolves to each file's last outcome. */
export async function applyPatiently(
  cause: "device" | "resume" | "profile",
  findWorks: () => Promise<Work[]>,
  context: UnitContext,
): Promise<Outcome[]> {
  const results = new Results(context.journal.folder);
  const latest = new Map<string, Outcome>();
  const isDue = ({ file }: Work): boolean => {
    const outcome = latest.get(file);
    return !outcome || isWorthRetrying(outcome);
  };
  for (let tries = 0; ; tries++) {
    const outcomes = await applyEach((await findWorks()).filter(isDue), context);
    for (const outcome of outcomes) {
      latest.set(outcome.result.file, outcome);
      results.recordOutcome(cause, outcome);
    }
    context.onReport(runReport("apply", outcomes));
    const delay = RETRY_DELAYS_MS[tries];
    if (delay === undefined || context.signal?.aborted || !outcomes.some(isWorthRetrying)) break;
    context.onWait?.(`Trying again in ${delay / 1000} s...`);
    await context.clock.sleep(delay);
    if (context.signal?.aborted) break;
  }
  return [...latest.values()];
}

function isWorthRetrying({ result: { status }, diagnostics }: Outcome): boolean {
  if (status === STATUS.refused) return diagnostics.some(({ code }) => PASSING_PROBLEMS.includes(code));
  return status >= STATUS.restored || diagnostics.some(({ code }) => code === "unplugged");
}

export function highestStatus(outcomes: readonly Outcome[]): Status {
  return runReport("apply", outcomes).status;
}
