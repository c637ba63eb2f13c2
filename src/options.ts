// The options of the public API.
import type { ImportFormat, Profile, RunReport, WatchEvent } from "./generated/types.ts";

/** A file, a folder, "-" for standard input, or a profile as data. */
export type ProfileInput = string | Profile;

export interface ShowOptions {
  /** A node, a link, a number or a recorded device. Without it, the only device. */
  device?: string;
}

export interface CaptureOptions extends ShowOptions {
  /** Also writes the profile to this file. */
  output?: string;
  /** Without it, by the ending of `output`, else YAML. */
  format?: "yaml" | "json";
  /** Keeps only what differs from the defaults. */
  changed?: boolean;
  /** Adds the present pixel format, size and frame rate. */
  stream?: boolean;
}

export interface ValidateOptions {
  /** Files, folders, "-" for standard input, or profiles as data. */
  profiles: readonly ProfileInput[];
  /** A node, a link, a number or a recorded device; or several. */
  device?: string | readonly string[];
}

export interface PlanOptions extends ValidateOptions {
  /** Saves the plan to this file, for `apply`. */
  out?: string;
  /** Makes the status 2 when there are changes. */
  detailedExitCode?: boolean;
  /** An absent device is no error. */
  ifPresent?: boolean;
}

export interface ApplyOptions extends ValidateOptions {
  /** Seconds to wait for absent devices. */
  wait?: number;
  /** An absent device is no error. */
  ifPresent?: boolean;
  /** Writes the values that read right too. */
  rewrite?: boolean;
  /** Asked once the changes are in place, if there are any. False restores the earlier state. It must end when `signal` aborts. */
  confirm?(report: RunReport): Promise<boolean>;
  /** Aborting it rolls back. */
  signal?: AbortSignal;
  /** Told when the apply waits for a device, a lock or a motor. */
  onWait?(message: string): void;
}

export interface GetOptions extends ShowOptions {
  /** Controls by any of their names, or pixel_format, size and fps. */
  names: string | readonly string[];
}

export interface SetOptions extends Pick<ApplyOptions, "device" | "signal" | "onWait"> {
  /** Words as the command takes them, such as "zoom_absolute+=10"; or names with values, as under `controls`. */
  settings: string | readonly string[] | NonNullable<Profile["controls"]>;
  /** Then writes the values into this profile. Without `device`, its match finds the devices. */
  save?: string;
}

export interface UndoOptions {
  /** Without it, every device of the last apply that changed something. */
  device?: string;
  /** Aborting it rolls the undo back. */
  signal?: AbortSignal;
  onWait?(message: string): void;
}

export interface ImportOptions {
  /** Another tool's file, or "-" for standard input. It is never executed. */
  file: string;
  /** Without it, the format is detected. */
  from?: ImportFormat;
  /** Also writes the profile to this file, as JSON when its name ends in .json. */
  output?: string;
}

export interface WatchOptions {
  /** Files and folders. They are read again when they change. */
  profiles: readonly string[];
  /** Aborting it ends the watch. */
  signal: AbortSignal;
  onEvent(event: WatchEvent): void;
}
