// A device's modes as the choices of three menus.
import type { Control } from "../../control/control.ts";
import { STREAM_ID } from "../../control/ids.ts";
import type { Area } from "../../control/value.ts";
import type { StreamMode } from "../../generated/types.ts";
import { streamOf } from "../../stream/controls.ts";
import { nearestRate, nearestSize } from "../../stream/modes.ts";
import { formatSize, parseSize, sameRate, sameSize, STREAM_KEYS, type Stream } from "../../stream/stream.ts";
import type { PanelStream } from "../api.ts";

/** What a menu offers where the device gives a range instead of a list. */
const USUAL_SIZES = "320x240 640x360 640x480 800x600 1280x720 1280x960 1920x1080 2560x1440 3840x2160"
  .split(" ")
  .flatMap((text) => parseSize(text) ?? []);
const USUAL_RATES = [120, 90, 60, 50, 30, 25, 20, 15, 10, 5, 1];

export function describeStream(
  state: readonly Control[],
  modes: readonly StreamMode[],
  changed: ReadonlySet<number>,
): PanelStream | undefined {
  const now = streamOf(state);
  if (!now.pixel_format || !now.size) return undefined;
  return {
    now: { pixel_format: now.pixel_format, size: formatSize(now.size), fps: now.fps?.toString() },
    formats: [...new Set(modes.map(({ pixel_format }) => pixel_format))].map((pixel_format) => ({
      pixel_format,
      sizes: modes
        .filter((mode) => mode.pixel_format === pixel_format)
        .flatMap((mode) => sizesOf(mode, now).map((size) => ({ size, mode })))
        .sort((a, b) => a.size.width - b.size.width || a.size.height - b.size.height)
        .map(({ size, mode }) => ({ size: formatSize(size), rates: ratesOf(mode, now).map(String) })),
    })),
    changed: STREAM_KEYS.filter((key) => changed.has(STREAM_ID[key])),
  };
}

function sizesOf(mode: StreamMode, now: Stream): Area[] {
  if (mode.size) return [mode.size];
  const tried = mode.sizeRange ? [...USUAL_SIZES, now.size, mode.sizeRange.max] : [now.size];
  const fitting = tried.flatMap((size) => (size && sameSize(nearestSize(mode, size) ?? size, size) ? [size] : []));
  return [...new Map(fitting.map((size) => [formatSize(size), size])).values()];
}

function ratesOf(mode: StreamMode, now: Stream): number[] {
  const tried = mode.fpsRange ? [...USUAL_RATES, now.fps, mode.fpsRange.max] : (mode.fps ?? []);
  const fitting = tried.flatMap((rate) => (rate && sameRate(nearestRate(mode, rate), rate) ? [rate] : []));
  return [...new Set(fitting)].sort((a, b) => b - a);
}
