import type { ImportFormat } from "../generated/types.ts";

export const IMPORT_FORMATS = [
  "v4l2-ctl",
  "uvcdynctrl",
  "guvcview",
  "cameractrls",
  "crowsnest",
  "motion",
  "v4l2ctrl",
  "list",
] as const satisfies ImportFormat[];

export type { ImportFormat };
