// The panel's one way to a device.
import type { Context } from "../../apply/context.ts";
import { runReport } from "../../apply/outcome.ts";
import type { Control } from "../../control/control.ts";
import type { Candidate, Host } from "../../device/candidate.ts";
import { fromData } from "../../document/node.ts";
import type { Change, Status } from "../../generated/types.ts";
import { directProfile, settingsOfValues } from "../../profile/direct.ts";
import type { Setting } from "../../profile/profile.ts";
import { readStream } from "../../profile/stream.ts";
import { reconcile } from "../../reconcile/reconcile.ts";
import { triggerFor } from "../../reconcile/triggers.ts";
import { hasErrors, Refusal, type Diagnostic } from "../../text/diagnostic.ts";
import type { Settings } from "../api.ts";

export interface Written {
  status: Status;
  diagnostics: Diagnostic[];
  /** These two are empty unless it succeeded. */
  changes: Change[];
  readBack: Control[];
}

/** With `rewrite`, the values that read right are written too. */
export type Write = (candidate: Candidate, layers: Setting[][], rewrite?: boolean) => Promise<Written>;

export function writerFor(environment: Context & { host: Host }): Write {
  // The whole tuning is one apply for undo.
  const { run } = triggerFor("panel");
  return async (candidate, layers, rewrite) => {
    const devices = { host: environment.host, named: [candidate] };
    const trigger = triggerFor("panel", { run, rewrite });
    const outcomes = await reconcile([directProfile("tune", layers.flat())], devices, trigger, environment);
    const { status, diagnostics, results } = runReport("apply", outcomes);
    const changes = results.flatMap((result) => result.devices.flatMap((device) => device.changes));
    const readBack = outcomes.flatMap(({ plans }) => plans.flatMap(({ after }) => after));
    return { status, diagnostics, ...(status === 0 ? { changes, readBack } : { changes: [], readBack: [] }) };
  };
}

/** Throws Refusal. */
export async function layersOf({ controls = {}, stream }: Settings): Promise<Setting[][]> {
  const diagnostics: Diagnostic[] = [];
  const ofStream = readStream(stream && fromData(stream), diagnostics);
  if (hasErrors(diagnostics)) throw new Refusal(...diagnostics);
  return [[...ofStream, ...(Object.keys(controls).length > 0 ? await settingsOfValues(controls) : [])]];
}
