import type { DraftEntry } from "../../profile/write.ts";
import type { Findings, FoundSetting } from "../findings.ts";
import { reportSetTwice } from "./repeats.ts";

/** One camera's stream section, from the last value of each part. */
export function draftStream(found: readonly FoundSetting[], findings: Findings): DraftEntry["stream"] {
  const parts = new Map<string, FoundSetting>();
  for (const part of found) {
    const earlier = parts.get(part.name);
    parts.set(part.name, part);
    if (!earlier || earlier.value === part.value) continue;
    reportSetTwice(part.name, [String(earlier.value), earlier.at], [String(part.value), part.at], findings);
  }
  const [format, width, height, fps] = ["pixel_format", "width", "height", "fps"].map((name) => parts.get(name));
  const half = width && height ? undefined : (width ?? height);
  if (half) {
    const fix = "Add the whole size to the stream section of the profile, such as size: 640x480.";
    findings.leaveOut(half.name, `the file gives no ${half === width ? "height" : "width"}`, fix, half.at);
  }
  const stream = {
    ...(format && { pixel_format: String(format.value) }),
    ...(width && height && { size: `${width.value}x${height.value}` }),
    ...(fps && { fps: Number(fps.value) }),
  };
  return Object.keys(stream).length > 0 ? stream : undefined;
}
