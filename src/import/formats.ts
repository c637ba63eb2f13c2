export const IMPORT_FORMATS = [
  "v4l2-ctl",
  "uvcdynctrl",
  "guvcview",
  "cameractrls",
  "crowsnest",
  "motion",
  "v4l2ctrl",
  "list",
] as const;

export type ImportFormat = (typeof IMPORT_FORMATS)[number];
