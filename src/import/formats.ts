// Only the names, so that the command line can list them without loading a parser. readers.ts has the readers.
import type { ImportFormat } from "../generated/types.ts";

export const IMPORT_FORMATS = [
  "v4l2-ctl",
  "uvcdynctrl",
  "gstreamer",
  "ustreamer",
  "guvcview",
  "cameractrls",
  "crowsnest",
  "motion",
  "ros",
  "v4l2ctrl",
  "list",
] as const satisfies ImportFormat[];

export type { ImportFormat };
