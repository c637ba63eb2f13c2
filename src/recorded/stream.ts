import type { Control } from "../control/control.ts";
import { streamControl } from "../stream/controls.ts";
import { STREAM_KEYS } from "../stream/stream.ts";
import type { Recording } from "./recording.ts";

/** A recording that says nothing of the stream may still be of a camera, whose values are then unknown. */
export function recordedStream({ identity, stream }: Recording): Control[] {
  const mayHaveOne = stream !== undefined || (identity.kind ?? "video") === "video";
  return mayHaveOne ? STREAM_KEYS.map((key) => streamControl(stream ?? {}, key)) : [];
}
