// What one reconcile is asked, and the two answers that profiles and saved plans share.
import type { Pending } from "../apply/commit.ts";
import type { Context } from "../apply/context.ts";
import { outcomeOf, untouched, type Outcome } from "../apply/outcome.ts";
import type { Planner } from "../apply/planner.ts";
import { Transaction } from "../apply/transaction.ts";
import type { Candidate, Host } from "../device/candidate.ts";
import type { LoadedFile } from "../profile/load.ts";
import { hasErrors, note, type Diagnostic } from "../text/diagnostic.ts";
import type { Trigger } from "./triggers.ts";

export interface Devices {
  host: Host;
  /** As -d takes them, or found already. Without any, the profiles' matches choose. */
  named?: readonly (string | Candidate)[];
  /** Off in validate, which checks a profile even where a more specific one would win. */
  contest?: boolean;
}

export interface Request {
  profiles: readonly LoadedFile[];
  devices: Devices;
  trigger: Trigger;
  context: Context;
}

export function awaitsDevice(file: Pending): boolean {
  return !(file instanceof Transaction) && file.awaitsDevice === true;
}

/** The transaction, unless one of its nodes cannot be opened. */
export function transactionOn(file: string, planners: Planner[], diagnostics: Diagnostic[], context: Context): Pending {
  const problems = planners.flatMap(({ candidate }) => candidate.problem ?? []);
  return problems.length > 0
    ? unopened(file, diagnostics, problems)
    : new Transaction(file, planners, diagnostics, context);
}

/** udev sets a new node's permissions a moment after the kernel makes it. */
export function unopened(file: string, diagnostics: Diagnostic[], problems: Diagnostic[]): Outcome {
  const retry = hasErrors(diagnostics) ? "never" : "later";
  return untouched(file, [...diagnostics, ...problems], { awaitsDevice: true, retry });
}

/** `absences` say which devices are missing. A file with errors of its own is refused instead. */
export function absent(file: string, diagnostics: Diagnostic[], absences: Diagnostic[], trigger: Trigger): Outcome {
  if (hasErrors(diagnostics)) return untouched(file, diagnostics, { noDevice: "unusable" });
  const told = { error: absences, note: absences.map(({ code, summary }) => note(code, summary)), nothing: [] };
  const outcome = trigger.absent === "error" ? "no-device" : "skipped";
  return outcomeOf(file, outcome, [...diagnostics, ...told[trigger.absent]], {
    noDevice: "absent",
    awaitsDevice: true,
  });
}
