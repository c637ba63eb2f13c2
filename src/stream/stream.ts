// A stream's pixel format, size and frame rate, and how each is written.
import type { Area } from "../control/value.ts";
import type { StreamRecord } from "../generated/types.ts";
import { printable } from "../text/escape.ts";

/** A key is absent where it is not known, or not asked for. */
export type Stream = Pick<StreamRecord, "pixel_format" | "size" | "fps">;
export type StreamKey = keyof Stream;

export const STREAM_KEYS = ["pixel_format", "size", "fps"] as const satisfies readonly StreamKey[];

/** Wide enough for a driver's rounding and for 23.98, and narrow enough to tell 29.97 from 30. */
const RATE_TOLERANCE = 0.0005;
const RATE_DIGITS = 5;
const [LOWEST_RATE, HIGHEST_RATE] = [0.001, 100_000];

export function isStreamKey(text: string): text is StreamKey {
  return STREAM_KEYS.some((key) => key === text);
}

/** A code of up to four characters as v4l2-ctl prints it, or in hex where it has no such spelling. */
export function parsePixelFormat(text: string): string | undefined {
  return /^(?:[!-~][ -~]{0,3}(?:-BE)?|0x[\da-f]{8})$/i.test(text.trim())
    ? text.trim().replace(/ +-BE$/, "-BE")
    : undefined;
}

export function parseSize(text: string): Area | undefined {
  const [, width, height] = /^([1-9]\d{0,5}) ?[x×] ?([1-9]\d{0,5})$/i.exec(text.trim()) ?? [];
  return width && height ? { width: Number(width), height: Number(height) } : undefined;
}

/** 30, 7.5 or 30000/1001. */
export function parseRate(text: string): number | undefined {
  const [, frames, seconds = "1"] = /^(\d{0,9}\.?\d{1,20})(?: ?\/ ?(\d{1,9}))?$/.exec(text.trim()) ?? [];
  return rateOf(Number(frames), Number(seconds));
}

/** Nothing for a fraction that is no frame rate, such as the 0/0 of a driver that has none. */
export function rateOf(frames: number, seconds: number): number | undefined {
  const rate = frames / seconds;
  return rate >= LOWEST_RATE && rate <= HIGHEST_RATE ? Number(rate.toPrecision(RATE_DIGITS)) : undefined;
}

export function sameRate(a: number | undefined, b: number | undefined): boolean {
  return a !== undefined && b !== undefined && Math.abs(a - b) <= b * RATE_TOLERANCE;
}

export function sameSize(a: Area | undefined, b: Area | undefined): boolean {
  return a !== undefined && a.width === b?.width && a.height === b.height;
}

/** The keys that `wanted` has and `present` does not have alike. */
export function differingKeys(wanted: Stream, present: Stream): StreamKey[] {
  const same = {
    pixel_format: wanted.pixel_format === present.pixel_format,
    size: sameSize(wanted.size, present.size),
    fps: sameRate(wanted.fps, present.fps),
  };
  return STREAM_KEYS.filter((key) => wanted[key] !== undefined && !same[key]);
}

export function formatSize({ width, height }: Area): string {
  return `${width}x${height}`;
}

/** The keys that are known, as a profile writes them. */
export function streamSection({ pixel_format, size, fps }: Stream): Omit<Stream, "size"> & { size?: string } {
  return { ...(pixel_format && { pixel_format }), ...(size && { size: formatSize(size) }), ...(fps && { fps }) };
}

/** "MJPG 1280x720 at 30 fps" */
export function formatStream({ pixel_format, size, fps }: Stream): string {
  const picture = [pixel_format && printable(pixel_format), size && formatSize(size)].filter(Boolean).join(" ");
  return [picture, fps && `${fps} fps`].filter(Boolean).join(" at ");
}
