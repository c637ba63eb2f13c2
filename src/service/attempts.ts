// Applies for a unit, which has no person to try again.
import { tellWait } from "../apply/context.ts";
import { runReport, type Outcome } from "../apply/outcome.ts";
import type { RunReport } from "../generated/types.ts";
import type { Environment } from "../operations/environment.ts";
import type { LoadedFile } from "../profile/load.ts";
import { reconcile } from "../reconcile/reconcile.ts";
import { retryDelay } from "../reconcile/retry.ts";
import type { Trigger } from "../reconcile/triggers.ts";
import { Results } from "./results.ts";

export interface UnitContext extends Environment {
  /** The folder of profiles. */
  folder: string;
  signal?: AbortSignal;
  onWait?(message: string): void;
  /** Told of each try. */
  onReport(report: RunReport): void;
}

export interface UnitTask {
  /** As `service status` names it. */
  cause: "device" | "resume" | "profile";
  files: readonly LoadedFile[];
  node?: string;
  trigger: Trigger;
}

/** Reconciles, and then again for the files whose failure may pass. Resolves to each file's last outcome. */
export async function reconcilePatiently(
  { cause, files, node, trigger }: UnitTask,
  context: UnitContext,
): Promise<Outcome[]> {
  const results = new Results(context.journal.folder);
  const devices = { host: context.host, named: node === undefined ? [] : [node] };
  const latest = new Map<string, Outcome>();
  const only = (file: string): boolean => (trigger.only?.(file) ?? true) && latest.get(file)?.retry !== "never";
  for (let tries = 0; ; tries++) {
    const outcomes = await reconcile(files, devices, { ...trigger, only }, context);
    for (const outcome of outcomes) {
      latest.set(outcome.file, outcome);
      results.recordOutcome(cause, outcome);
    }
    context.onReport(runReport("apply", outcomes));
    const delay = retryDelay(outcomes, tries);
    if (delay !== undefined) await pause(delay, context);
    if (delay === undefined || context.signal?.aborted) return [...latest.values()];
  }
}

/** A unit that is stopped must not sit out the wait. */
function pause(milliseconds: number, context: UnitContext): Promise<void> {
  const { clock, signal } = context;
  if (signal?.aborted) return Promise.resolve();
  tellWait(context, `Trying again in ${milliseconds / 1000} s...`);
  return new Promise((resolve) => {
    const end = (): void => {
      cancel();
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const cancel = clock.after(milliseconds, end);
    signal?.addEventListener("abort", end);
  });
}
