// The panel's one way to a device.
import type { Context } from "../../apply/context.ts";
import { profileJob } from "../../apply/job.ts";
import { transact } from "../../apply/transaction.ts";
import type { Candidate } from "../../device/candidate.ts";
import { fromData } from "../../document/node.ts";
import type { Change, Status } from "../../generated/types.ts";
import { settingsOfValues } from "../../profile/direct.ts";
import type { Setting } from "../../profile/profile.ts";
import { readStream } from "../../profile/stream.ts";
import { hasErrors, Refusal, type Diagnostic } from "../../text/diagnostic.ts";
import type { Settings } from "../api.ts";

export interface Written {
  status: Status;
  diagnostics: Diagnostic[];
  /** Empty unless it succeeded. */
  changes: Change[];
}

/** With `rewrite`, the values that read right are written too. */
export type Write = (candidate: Candidate, layers: Setting[][], rewrite?: boolean) => Promise<Written>;

export function writerFor(context: Context): Write {
  return async (candidate, layers, rewrite) => {
    const work = { file: "tune", jobs: [profileJob(candidate, layers, rewrite)], diagnostics: [] };
    const { result, diagnostics } = await transact(work, context);
    const changes = result.status === 0 ? result.devices.flatMap((device) => device.changes) : [];
    return { status: result.status, diagnostics, changes };
  };
}

/** Throws Refusal. */
export async function layersOf({ controls = {}, stream }: Settings): Promise<Setting[][]> {
  const diagnostics: Diagnostic[] = [];
  const ofStream = readStream(stream && fromData(stream), diagnostics);
  if (hasErrors(diagnostics)) throw new Refusal(...diagnostics);
  return [[...ofStream, ...(Object.keys(controls).length > 0 ? await settingsOfValues(controls) : [])]];
}
