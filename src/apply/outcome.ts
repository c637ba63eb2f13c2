import type { DeviceResult, ProfileResult, Status } from "../generated/types.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import type { Job } from "./job.ts";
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

/** One file's jobs: all or nothing. */
export interface Work {
  file: string;
  jobs: Job[];
  diagnostics: Diagnostic[];
  /** Set when it is settled without touching a device. */
  settled?: ProfileResult["outcome"];
}

export interface Outcome {
  result: ProfileResult;
  diagnostics: Diagnostic[];
}

export function outcomeOf(
  file: string,
  outcome: ProfileResult["outcome"],
  diagnostics: Diagnostic[],
  devices: DeviceResult[] = [],
): Outcome {
  return { result: { file, status: STATUS_OF[outcome], outcome, devices }, diagnostics };
}
