import { runReport } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import type { RunReport, Status } from "../generated/types.ts";
import { diagnosticsOf, NoDevice, type Diagnostic } from "../text/diagnostic.ts";

interface Envelope<Kind> {
  version: 1;
  kind: Kind;
  status: Status;
  diagnostics: Diagnostic[];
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
      status: statusOf(thrown),
      ...({} as Partial<Fields>),
      diagnostics: [...diagnostics, ...problems],
    };
  }
}

export function failedRun(kind: RunReport["kind"], thrown: unknown): RunReport {
  const diagnostics = diagnosticsOf(thrown);
  return { ...runReport(kind, []), status: statusOf(thrown), diagnostics };
}

function statusOf(thrown: unknown): Status {
  return thrown instanceof NoDevice ? STATUS.noDevice : STATUS.refused;
}
