import type { PixelFormat } from "./picture.ts";
import type { ControlName, Value } from "./uvc.ts";

/** The camera stalls a request for a limit that is left out. */
export interface ControlDescription {
  min?: Value;
  max?: Value;
  /** For `ae_mode`, the bitmap of the modes on offer. */
  step?: Value;
  default: Value;
  /** The value at power-on, when that is not the default. */
  value?: Value;
  /** Tells the driver not to cache the value. Always so for a control that has an automatic mode. */
  auto_update?: boolean;
}

/** Values are hex text, such as "0003000000". The camera stalls a request for a limit that is left out. */
export interface SelectorDescription {
  selector: number;
  /** The value at power-on, which also sets the length. */
  value: string;
  min?: string;
  max?: string;
  step?: string;
  default?: string;
  /** The answer to GET_INFO: 1 is read-only, 2 is write-only, and the default is 3. */
  info?: number;
  /** What reads give after a write, for a selector that takes commands and answers with a status. */
  afterWrite?(written: string, held: string): string;
}

export interface ExtensionUnit {
  guid: string;
  /** The entity's ID, from 3 to 20. */
  unit: number;
  /** By the names under which they stand in a camera's values, writes and faults. */
  selectors: Record<string, SelectorDescription>;
  /** Selectors that the descriptor lists and the firmware refuses. */
  others?: number[];
}

/** Frame rates by pixel format and size: `{ MJPG: { "640x480": [30, 15] } }`. The first of each is the default. */
export type Formats = Partial<Record<PixelFormat, Record<string, number[]>>>;

export interface ControlFaults {
  /** Stalls this many writes. */
  refuse?: number;
  /** The UVC error code for `refuse`; 1 is "not ready". */
  code?: number;
  /** Accepts writes and keeps the old value. */
  ignore?: boolean;
  /** Rounds written values down to a multiple of this. */
  round_to?: number;
  /** Reports the old value for this long after a write. */
  settle_ms?: number;
  /** Goes back to the old value this long after a write. */
  revert_ms?: number;
  /** Stalls every read. */
  unreadable?: boolean;
}

/** Writes count from 1, since the driver bound to the camera or its faults were last set. */
export interface CameraFaults {
  refuse_write?: number;
  refuse_writes?: number[];
  /** Stalls this write and every later one. */
  refuse_from_write?: number;
  unplug_at_write?: number;
  /** Answers no control request, so that each runs into the driver's 5 s timeout. */
  hang?: boolean;
  /** Hangs from this write on. */
  hang_at_write?: number;
  write_delay_ms?: number;
  /** Ignores a manual value in automatic mode, where the specification says to refuse it. */
  in_auto?: "ignore";
  /** Returns these controls to their defaults, and these selectors to their first values, when a stream starts. */
  reset_on_stream?: string[];
}

/** Any other key is the name of a control or a selector. */
export type Faults = CameraFaults | Partial<Record<string, ControlFaults | CameraFaults[keyof CameraFaults]>>;

export interface CameraDescription {
  product: string;
  manufacturer?: string;
  /** Vendor and product, as in `1209:0001`. */
  usb_id: string;
  serial?: string;
  /** How long each control transfer takes. */
  transfer_ms?: number;
  /** `ir_brightness` adds a second video function, for infrared. */
  controls: Partial<Record<ControlName, ControlDescription>>;
  /** The default is YUYV, 160x120, 10 frames a second. The picture is a flat grey that follows `brightness`. */
  formats?: Formats;
  /** Describes each size's rates as a range. Their frame times must be evenly spaced. */
  stepwiseRates?: boolean;
  extensions?: ExtensionUnit[];
  faults?: Faults;
}
