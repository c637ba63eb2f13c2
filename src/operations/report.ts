import type { Outcome } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import type { RunReport, Status } from "../generated/types.ts";
import { differs } from "../plan/changes.ts";
import { diagnosticsOf, distinct, type Diagnostic } from "../text/diagnostic.ts";

interface Envelope<Kind> {
  version: 1;
  kind: Kind;
  status: Status;
  diagnostics: Diagnostic[];
}

export function runReport(kind: RunReport["kind"], outcomes: readonly Outcome[]): RunReport {
  const results = outcomes.map(({ result }) => result);
  return {
    version: 1,
    kind,
    status: results.reduce<Status>((highest, { status }) => (status > highest ? status : highest), STATUS.done),
    changed: results.some(
      ({ outcome, devices }) =>
        outcome === "unrestored" ||
        ((outcome === "planned" || outcome === "applied") && devices.some(({ changes }) => differs(changes))),
    ),
    results,
    diagnostics: distinct(outcomes.flatMap(({ diagnostics }) => diagnostics)),
  };
}

/** Runs an operation that writes to no device. Its fields are left out when a refusal cuts it short. */
export async function reported<Kind extends string, Fields extends object>(
  kind: Kind,
  operation: (diagnostics: Diagnostic[]) => Promise<Fields>,
): Promise<Envelope<Kind> & Partial<Fields>> {
  const diagnostics: Diagnostic[] = [];
  try {
    return { version: 1, kind, status: STATUS.done, ...(await operation(diagnostics)), diagnostics };
  } catch (thrown) {
    const problems = diagnosticsOf(thrown);
    return {
      version: 1,
      kind,
      status: statusOf(problems),
      ...({} as Partial<Fields>),
      diagnostics: [...diagnostics, ...problems],
    };
  }
}

export function failedRun(kind: RunReport["kind"], thrown: unknown): RunReport {
  const diagnostics = diagnosticsOf(thrown);
  return { ...runReport(kind, []), status: statusOf(diagnostics), diagnostics };
}

function statusOf(problems: readonly Diagnostic[]): Status {
  return problems.some(({ code }) => code === "no-device" || code === "unplugged") ? STATUS.noDevice : STATUS.refused;
}
