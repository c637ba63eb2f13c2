// The stream as three controls, which is how plans, journals and rollbacks know it.
import { hasFlag, type Control, type Write } from "../control/control.ts";
import { STREAM_ID } from "../control/ids.ts";
import type { Value } from "../control/value.ts";
import type { StreamRecord } from "../generated/types.ts";
import { parseRate, STREAM_KEYS, type Stream, type StreamKey } from "./stream.ts";

export const STREAM_IDS: readonly number[] = STREAM_KEYS.map((key) => STREAM_ID[key]);

/** A rate is text, since a control's numbers are whole. */
export function streamValue(stream: Stream, key: StreamKey): Value | undefined {
  return key === "fps" ? stream.fps?.toString() : stream[key];
}

export function streamControl(stream: StreamRecord, key: StreamKey): Control {
  const value = streamValue(stream, key);
  return {
    id: STREAM_ID[key],
    name: key,
    type: key === "size" ? "area" : "string",
    group: "Stream",
    flags: key === "fps" && stream.fixedRate ? ["read-only"] : [],
    ...(value === undefined ? {} : { value }),
  };
}

/** What these controls hold. Other controls among them are ignored. */
export function streamOf(controls: readonly Control[]): Stream {
  const stream: Stream = {};
  for (const { id, value } of controls) {
    if (id === STREAM_ID.pixel_format && typeof value === "string") stream.pixel_format = value;
    if (id === STREAM_ID.size && typeof value === "object" && "width" in value) stream.size = value;
    if (id === STREAM_ID.fps && typeof value === "string") stream.fps = parseRate(value);
  }
  return stream;
}

export function streamWritten(writes: readonly Write[]): Stream {
  return streamOf(writes.map(({ control, value }) => ({ ...control, value })));
}

export function hasFixedRate(controls: readonly Control[]): boolean {
  return !controls.some((control) => control.id === STREAM_ID.fps && !hasFlag(control, "read-only"));
}
