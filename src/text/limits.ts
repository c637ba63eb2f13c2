/** Bounds on what camstate reads. docs/profiles.md states them. */
export const LIMITS = {
  /** A profile, or a file to import. */
  fileBytes: 1024 * 1024,
  /** A snapshot, listing, saved plan or journal. */
  recordBytes: 4 * 1024 * 1024,
  nesting: 32,
  aliases: 1000,
  /** Keys and values in a profile and all that it extends, with aliases expanded. */
  values: 40_000,
  recordValues: 300_000,
  arrayElements: 32_768,
  extendsDepth: 16,
  extendedFiles: 64,
  /** Entries under `devices:` in one file. */
  devices: 256,
  /** Controls in a recording, or settings in a profile or an import. */
  controls: 4096,
  /** A device's modes: one for each size of each pixel format. */
  modes: 4096,
  /** Its pixel formats, the sizes of one of them, or the rates of one size. */
  modeList: 256,
} as const;
