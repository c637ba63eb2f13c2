// The one way from profiles to devices. The result depends on both as they are now, and never on the events before.
import { commitEach, commitIfConfirmed } from "../apply/commit.ts";
import type { Context } from "../apply/context.ts";
import type { Outcome } from "../apply/outcome.ts";
import { Transaction } from "../apply/transaction.ts";
import type { RunReport } from "../generated/types.ts";
import type { LoadedFile } from "../profile/load.ts";
import { awaitsDevice, type Devices } from "./request.ts";
import { transactionsFor } from "./transactions.ts";
import type { Trigger } from "./triggers.ts";

export interface ReconcileContext extends Context {
  /** Asked once the changes are in place. False restores the earlier state. */
  confirm?(report: RunReport): Promise<boolean>;
}

/** Gives each file its devices, and applies it to them wholly or not at all. */
export async function reconcile(
  profiles: readonly LoadedFile[],
  devices: Devices,
  trigger: Trigger,
  { confirm, journal, ...rest }: ReconcileContext,
): Promise<Outcome[]> {
  const context = { ...rest, journal: trigger.journal ? journal : undefined, run: trigger.run };
  const request = { profiles, devices, trigger, context };
  const now = await transactionsFor(request);
  const files =
    trigger.waitSeconds && now.some(awaitsDevice) ? (await import("./wait.ts")).asDevicesCome(request) : now;
  return confirm ? commitIfConfirmed(files, confirm, context.signal) : commitEach(files);
}

/** The same up to the plan, with no write. */
export async function preview(
  profiles: readonly LoadedFile[],
  devices: Devices,
  trigger: Trigger,
  context: Context,
  passed: "planned" | "valid" = "planned",
): Promise<Outcome[]> {
  const files = await transactionsFor({ profiles, devices, trigger, context });
  return Promise.all(files.map(async (file) => (file instanceof Transaction ? file.preview(passed) : file)));
}
