import type { VendorControl } from "../control/vendor.ts";
import type { Match, MatchKey } from "../device/identity.ts";
import { toData, type Node, type Scalar } from "../document/node.ts";

/** Tells a profile's text from other files, without parsing it. */
export const PROFILE_SECTION = /^(?:controls|devices|extends|stream):|"(?:controls|devices|extends)"\s*:/m;

export interface Setting {
  key: Scalar;
  /** Absent for `null`, which drops an inherited setting. */
  value?: Node;
  /** It is a key of `stream`, and no control's name. */
  stream?: boolean;
  /** The profile's own vendor setting that the key names. */
  declared?: VendorControl;
  optional: boolean;
  tolerance: bigint;
  verify: boolean;
  trigger: boolean;
  /** Asked for by name, with no file. That is enough to trigger an action, and a button needs no value. */
  direct?: boolean;
  /** 1 for +=, and -1 for -=. The value then says how far to move the control. */
  move?: bigint;
}

/** What a profile asks of each device that one `match` fits. */
export interface Entry {
  match: Match;
  /** Where each key of the match was written. */
  matchNodes: Partial<Record<MatchKey, Node>>;
  optional: boolean;
  /** One list a file, bases first. They are merged only on a device, which alone knows which keys name the same control. */
  layers: Setting[][];
  /** Its vendor_controls, whether or not a setting names them. */
  declared?: VendorControl[];
}

/** One file with all that it extends: one transaction. */
export interface LoadedProfile {
  file: string;
  /** The file with every symlink resolved. */
  path: string;
  entries: Entry[];
  /** The real paths of the files that it extends, directly or not. */
  bases: string[];
}

/** The setting in the long form, as JSON data. `text` is a string control's value, since JSON cannot say `default` for one. */
export function settingData({ value, tolerance, verify, trigger }: Setting, text?: string): unknown {
  return { value: text ?? (value && toData(value)), tolerance: String(tolerance), verify, trigger };
}
