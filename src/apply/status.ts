import type { Status } from "../generated/types.ts";

/** The exit statuses. */
export const STATUS = {
  done: 0,
  refused: 1,
  changes: 2,
  noDevice: 3,
  restored: 4,
  unrestored: 5,
} as const satisfies Record<string, Status>;
