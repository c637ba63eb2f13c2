import type { Control } from "../control/control.ts";
import type { Candidate } from "../device/candidate.ts";
import type { ProfileResult, RunReport, Status } from "../generated/types.ts";
import { differs } from "../plan/changes.ts";
import type { DevicePlan } from "../plan/plan.ts";
import { distinct, hasErrors, type Diagnostic } from "../text/diagnostic.ts";
import { STATUS } from "./status.ts";

const STATUS_OF: Record<ProfileResult["outcome"], Status> = {
  valid: STATUS.done,
  planned: STATUS.done,
  applied: STATUS.done,
  skipped: STATUS.done,
  refused: STATUS.refused,
  "no-device": STATUS.noDevice,
  restored: STATUS.restored,
  unrestored: STATUS.unrestored,
};

/** What came of one file. Callers decide by these fields, and never by a diagnostic. */
export interface Outcome extends ProfileResult {
  diagnostics: Diagnostic[];
  /** Whether the same try may succeed in a moment. */
  retry: "never" | "later";
  /**
   * Why it got no device: that is "absent"; another file has "overridden" it; it has no match and the choice is
   * "ambiguous"; it fits none of those named and so belongs "elsewhere"; or the file itself is "unusable".
   */
  noDevice?: "absent" | "overridden" | "ambiguous" | "elsewhere" | "unusable";
  /** Its device may yet come, or become readable. */
  awaitsDevice?: boolean;
  /** The plan for each device that could be read. `after` is what was read back, once all of it was written. */
  plans: { candidate: Candidate; plan: DevicePlan; before: Control[]; after: Control[] }[];
}

export function outcomeOf(
  file: string,
  outcome: Outcome["outcome"],
  diagnostics: Diagnostic[],
  more?: Partial<Outcome>,
): Outcome {
  return { file, status: STATUS_OF[outcome], outcome, devices: [], diagnostics, retry: "never", plans: [], ...more };
}

/** For a file that touches no device: refused when there are errors, else skipped. */
export function untouched(file: string, diagnostics: Diagnostic[], more?: Partial<Outcome>): Outcome {
  return outcomeOf(file, hasErrors(diagnostics) ? "refused" : "skipped", diagnostics, more);
}

export function runReport(kind: RunReport["kind"], outcomes: readonly Outcome[]): RunReport {
  return {
    version: 1,
    kind,
    status: outcomes.reduce<Status>((highest, { status }) => (status > highest ? status : highest), STATUS.done),
    changed: outcomes.some(
      ({ outcome, devices }) =>
        outcome === "unrestored" ||
        ((outcome === "planned" || outcome === "applied") && devices.some(({ changes }) => differs(changes))),
    ),
    results: outcomes.map(({ file, status, outcome, devices, time }) => ({
      file,
      status,
      outcome,
      devices,
      ...(time === undefined ? {} : { time }),
    })),
    diagnostics: distinct(outcomes.flatMap(({ diagnostics }) => diagnostics)),
  };
}
