import type { RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { DiagnosticRecord } from "../../src/generated/types.ts";
import { showFrames } from "./frames.ts";
import { markClipping, measureExposure, measureSharpness, type Exposure } from "./measure.ts";

const MEASURE_MS = 150;
const RATE_WINDOW_MS = 2000;
const SAMPLE_WIDTH = 400;
/** The side of the square in which sharpness is measured, as a share of the picture's shorter side. */
const SPOT_SHARE = 0.3;

/** The middle of that square, in shares of the picture's width and height. */
export interface Spot {
  x: number;
  y: number;
}

export interface Reading extends Exposure {
  pixelFormat: string;
  width: number;
  height: number;
  /** The frames shown each second. */
  rate?: number;
  sharpness: number;
}

export interface Picture {
  canvas: RefObject<HTMLCanvasElement | null>;
  marks: RefObject<HTMLCanvasElement | null>;
  /** Absent until a frame has come, and after a failure. */
  reading?: Reading;
  problem?: DiagnosticRecord;
}

export function usePicture(camera: string, active: boolean, spot: Spot): Picture {
  const [canvas, marks] = [useRef<HTMLCanvasElement>(null), useRef<HTMLCanvasElement>(null)];
  const [shown, setShown] = useState<Pick<Picture, "reading" | "problem">>({});
  const currentSpot = useRef(spot);
  currentSpot.current = spot;

  useEffect(() => {
    const picture = canvas.current;
    if (!active || !picture) return undefined;
    const controller = new AbortController();
    const sampler = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
    let times: number[] = [];
    let measuredAt = -MEASURE_MS;
    const drawn = (pixelFormat: string): void => {
      const now = performance.now();
      times = [...times.filter((time) => now - time < RATE_WINDOW_MS), now];
      if (now - measuredAt < MEASURE_MS || !sampler) return;
      measuredAt = now;
      const rate = times.length > 2 ? (1000 * (times.length - 1)) / (now - (times[0] ?? 0)) : undefined;
      const measures = measure(picture, sampler, currentSpot.current, marks.current);
      setShown({ reading: { ...measures, pixelFormat, width: picture.width, height: picture.height, rate } });
    };
    void showFrames(camera, { canvas: picture, drawn, failed: (problem) => setShown({ problem }) }, controller.signal);
    return () => {
      controller.abort();
      setShown({});
    };
  }, [camera, active]);

  return { canvas, marks, ...shown };
}

/** The square's place in pixels, kept inside the picture. */
export function squareAt({ x, y }: Spot, width: number, height: number): { left: number; top: number; side: number } {
  const side = Math.max(1, Math.round(Math.min(width, height) * SPOT_SHARE));
  const start = (share: number, length: number): number =>
    Math.round(Math.max(0, Math.min(length - side, share * length - side / 2)));
  return { left: start(x, width), top: start(y, height), side };
}

function measure(
  picture: HTMLCanvasElement,
  sampler: CanvasRenderingContext2D,
  spot: Spot,
  marks: HTMLCanvasElement | null,
): Exposure & { sharpness: number } {
  const sample = (source: [number, number, number, number], width: number, height: number): ImageData => {
    Object.assign(sampler.canvas, { width, height });
    // Averaging would hide clipped pixels.
    sampler.imageSmoothingEnabled = false;
    sampler.drawImage(picture, ...source, 0, 0, width, height);
    return sampler.getImageData(0, 0, width, height);
  };
  const height = Math.max(1, Math.round((SAMPLE_WIDTH * picture.height) / picture.width));
  const whole = sample([0, 0, picture.width, picture.height], SAMPLE_WIDTH, height);
  const exposure = measureExposure(whole.data);
  if (marks) {
    markClipping(whole.data, whole.width);
    Object.assign(marks, { width: whole.width, height: whole.height });
    marks.getContext("2d")?.putImageData(whole, 0, 0);
  }
  const { left, top, side } = squareAt(spot, picture.width, picture.height);
  return { ...exposure, sharpness: measureSharpness(sample([left, top, side, side], side, side).data, side) };
}
