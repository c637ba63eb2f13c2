import type { PanelStream, StreamChoice } from "../../src/tune/api.ts";

function nearest<T>(items: readonly T[], distance: (item: T) => number): T | undefined {
  return [...items].sort((a, b) => distance(a) - distance(b))[0];
}

function sizeDistance(a: string, b: string): number {
  const [left, right] = [a, b].map((size) => size.split("x").map(Number));
  return Math.hypot(...(left ?? []).map((side, at) => side - (right?.[at] ?? 0)));
}

function rateOf(text = "30"): number {
  const [frames = 0, seconds = 1] = text.split("/").map(Number);
  return frames / seconds;
}

/** The mode that exists and is closest to this one. The pixel format counts most, then the size. */
export function nearestMode({ formats }: PanelStream, wanted: StreamChoice): StreamChoice {
  const sizes = formats.find(({ pixel_format }) => pixel_format === wanted.pixel_format)?.sizes ?? [];
  const { size = wanted.size, rates = [] } = nearest(sizes, (each) => sizeDistance(each.size, wanted.size)) ?? {};
  const fps = nearest(rates, (each) => Math.abs(rateOf(each) - rateOf(wanted.fps)));
  return { pixel_format: wanted.pixel_format, size, ...(fps === undefined ? {} : { fps }) };
}
