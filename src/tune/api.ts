// What the server and the page say to each other. docs/tune.md describes the routes.
import type { DiagnosticRecord } from "../generated/types.ts";

/** A value as a JSON profile spells it. */
export type Json = number | boolean | string | Json[] | { [key: string]: Json };

/** The body of POST /api/set: these two sections of a profile. */
export interface Settings {
  controls?: Record<string, Json>;
  stream?: { pixel_format?: string; size?: string; fps?: string | number };
}

/** The input that fits a control, with its value. That is absent when the device does not tell it. */
export type Input =
  | { kind: "slider"; min: number; max: number; step: number; value?: number; default?: number }
  | { kind: "switch"; value?: boolean }
  | { kind: "menu"; items: { index: number; label: string; setting: Json }[]; value?: number }
  | { kind: "bits"; usable: number; value?: number }
  | { kind: "box"; fields: string[]; value?: Record<string, number> }
  /** Text, a number too large for a slider, an array's elements, or bytes in hex. */
  | { kind: "text"; holds: "text" | "number" | "list" | "hex"; rules: string; value?: string }
  | { kind: "button" }
  /** It does something with a number, and keeps none. */
  | { kind: "action"; min: number; max: number; step: number }
  | { kind: "none" };

export interface PanelControl {
  /** Its key in a profile. */
  key: string;
  /** The device's name for it. */
  name: string;
  group: string;
  input: Input;
  /** Absent when the device gives no usable default. */
  default?: { text: string; reached: boolean };
  /** Save would write it. */
  changed: boolean;
  /** Why it takes no write, in a few words. */
  fixed?: string;
  /** The automatic mode that sets it, and the value that turns that off. */
  heldBy?: { key: string; name: string; manual: Json };
  /** It takes writes, but they have no effect at present. */
  inactive?: boolean;
}

export interface StreamChoice {
  pixel_format: string;
  size: string;
  fps?: string;
}

export interface PanelStream {
  now: StreamChoice;
  formats: { pixel_format: string; sizes: { size: string; rates: string[] }[] }[];
  /** The keys that Save would write. */
  changed: (keyof StreamChoice)[];
}

export interface DiffLine {
  mark: "+" | "-";
  text: string;
}

/** What Save would do. */
export interface Unsaved {
  /** FILE, or the name of the download. */
  file: string;
  download: boolean;
  /** How many settings it would write. */
  settings: number;
  lines: DiffLine[];
  /** Another program has edited FILE: on other lines, or on a line that Save would replace. */
  edited?: "elsewhere" | "conflict";
  /** The settings of FILE that the camera does not have, and that were not changed here. */
  unapplied: string[];
  /** Why it cannot save. */
  diagnostics: DiagnosticRecord[];
}

export interface PanelCamera {
  id: string;
  name: string;
  /** Its node, or the file of a recorded device. */
  place: string;
  present: boolean;
}

export interface PanelState {
  /** Rises with each change to the rest. */
  revision: number;
  cameras: PanelCamera[];
  camera: CameraState;
}

export interface CameraState extends PanelCamera {
  recorded: boolean;
  /** There is a picture to ask for. */
  picture: boolean;
  controls: PanelControl[];
  stream?: PanelStream;
  unsaved: Unsaved;
  canRevert: boolean;
  canLock: boolean;
  comparing: boolean;
  /** Why it cannot be read. */
  diagnostics: DiagnosticRecord[];
}

/** The answer to every POST, and to any request that fails. */
export interface Answer {
  /** As the exit status of a command: 0 when it was done. */
  status: number;
  diagnostics: DiagnosticRecord[];
  state?: PanelState;
  /** From save with no FILE: the profile. */
  text?: string;
}
