import type { Excerpt } from "../excerpt.ts";
import type { FoundSetting } from "../findings.ts";

/** What one command line sets on one device. */
export interface Call {
  /** As written. Nothing where the tool uses /dev/video0. */
  device: Excerpt | undefined;
  /** As the tool completes it. */
  path: string | undefined;
  settings: FoundSetting[];
}
