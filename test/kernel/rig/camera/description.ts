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
  /** Stalls every read. */
  unreadable?: boolean;
}

/** Writes count from 1, since the driver bound to the camera or its faults were last set. */
export interface Faults extends Partial<Record<ControlName, ControlFaults>> {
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
  /** Returns these controls to their defaults when a stream starts. */
  reset_on_stream?: ControlName[];
}

export interface CameraDescription {
  product: string;
  manufacturer?: string;
  /** Vendor and product, as in `1209:0001`. */
  usb_id: string;
  serial?: string;
  /** How long each control transfer takes. */
  transfer_ms?: number;
  controls: Partial<Record<ControlName, ControlDescription>>;
  faults?: Faults;
}
