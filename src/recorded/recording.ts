import type { Control } from "../control/control.ts";
import type { Identity } from "../device/identity.ts";
import type { StreamRecord } from "../generated/types.ts";

/** What a snapshot or a listing holds. */
export interface Recording {
  identity: Identity;
  controls: Control[];
  stream?: StreamRecord;
}
