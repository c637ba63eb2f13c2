// What a device's list of modes allows.
import type { Area } from "../control/value.ts";
import type { StreamMode } from "../generated/types.ts";
import { printable } from "../text/escape.ts";
import { listOf } from "../text/words.ts";
import { formatSize, rateOf, sameRate, sameSize, type Stream, type StreamKey } from "./stream.ts";

export type Lookup =
  /** `found` is in the device's own spelling. `unlisted` are the keys of which its list says nothing. */
  | { lacks?: undefined; found: Stream; unlisted: StreamKey[] }
  /** The first key that rules the stream out. */
  | { lacks: StreamKey };

/** The modes of one pixel format. Its case matters only where the device has two codes that differ by nothing else. */
export function modesOf<M extends Pick<StreamMode, "pixel_format">>(modes: readonly M[], pixelFormat?: string): M[] {
  const exact = modes.filter((mode) => pixelFormat === undefined || mode.pixel_format === pixelFormat);
  if (exact.length > 0) return exact;
  const alike = modes.find((mode) => mode.pixel_format.toUpperCase() === pixelFormat?.toUpperCase());
  return modes.filter((mode) => mode.pixel_format === alike?.pixel_format);
}

export function lookUp(modes: readonly StreamMode[], { pixel_format, size, fps }: Stream): Lookup {
  const inFormat = modesOf(modes, pixel_format);
  if (inFormat.length === 0) return { lacks: "pixel_format" };
  const atSize = inFormat.filter((mode) => !size || sameSize(nearestSize(mode, size) ?? size, size));
  if (atSize.length === 0) return { lacks: "size" };
  const mode = atSize.find((each) => !fps || sameRate(nearestRate(each, fps) ?? fps, fps));
  if (!mode) return { lacks: "fps" };
  const rate = fps && nearestRate(mode, fps);
  return {
    found: {
      ...(pixel_format && { pixel_format: mode.pixel_format }),
      ...(size && { size }),
      ...(fps && { fps: (mode.fps && rate) || fps }),
    },
    unlisted: [
      ...(size && !nearestSize(mode, size) ? ["size" as const] : []),
      ...(fps && !rate ? ["fps" as const] : []),
    ],
  };
}

/** Nothing when the device lists no size for this mode. */
export function nearestSize({ size, sizeRange }: StreamMode, wanted: Area): Area | undefined {
  if (!sizeRange) return size;
  const { min, max, step } = sizeRange;
  const along = (side: keyof Area): number => onStep(wanted[side], min[side], max[side], step[side] || 1);
  return { width: along("width"), height: along("height") };
}

/** Nothing when the device lists no rate for this mode. */
export function nearestRate({ fps = [], fpsRange }: StreamMode, wanted: number): number | undefined {
  if (!fpsRange) return [...fps].sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))[0];
  const { min, max, intervalStep } = fpsRange;
  if (wanted >= max || wanted <= min || !intervalStep) return Math.min(max, Math.max(min, wanted));
  // The slowest rate is rounded, and may lie a hair short of the last step.
  return rateOf(1, onStep(1 / wanted, 1 / max, 1 / min + intervalStep / 100, intervalStep));
}

function onStep(wanted: number, min: number, max: number, step: number): number {
  return min + step * Math.max(0, Math.min(Math.floor((max - min) / step), Math.round((wanted - min) / step)));
}

export function formatSizes({ size, sizeRange }: StreamMode): string {
  if (!sizeRange) return size ? formatSize(size) : "";
  const { min, max, step } = sizeRange;
  const steps = step.width > 1 || step.height > 1 ? ` in steps of ${formatSize(step)}` : "";
  return `${formatSize(min)} to ${formatSize(max)}${steps}`;
}

export function formatRates({ fps, fpsRange }: StreamMode): string {
  if (!fpsRange) return fps?.length ? `${listOf(fps.map(String), "or", 24)} fps` : "";
  const step = Number(((fpsRange.intervalStep ?? 0) * 1000).toPrecision(4));
  return `${fpsRange.min} to ${fpsRange.max} fps${step >= 0.01 ? `, with frame times ${step} ms apart` : ""}`;
}

/** "MJPG 1280x720 at 60, 30 or 15 fps" */
export function formatMode(mode: StreamMode): string {
  const rates = formatRates(mode);
  return [printable(mode.pixel_format), formatSizes(mode), rates && `at ${rates}`].filter(Boolean).join(" ");
}
