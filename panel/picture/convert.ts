// Raw frames to RGBA. It happens here so that a small board only has to send them.
import type { FrameLayout } from "../../src/device/frame-layout.ts";
import { RAW_FORMATS, type Pixels } from "../../src/tune/picture/pixel-formats.ts";

/** The share of red and of blue in brightness. */
const WEIGHTS = { bt601: [0.299, 0.114], bt709: [0.2126, 0.0722] } as const;

/** Where the samples of one row start, and the bytes from each to the next. Two pixels share their colour. */
interface Row {
  y: number;
  u: number;
  v: number;
  yStep: number;
  colourStep: number;
}

/** Fills `rgba`. False for a pixel format that is not known. */
export function convert(bytes: Uint8Array, layout: FrameLayout, rgba: Uint8ClampedArray): boolean {
  const pixels = RAW_FORMATS.get(layout.pixelFormat);
  if (!pixels) return false;
  if (pixels.kind === "rgb") copyRgb(bytes, layout, pixels, rgba);
  else convertYuv(bytes, layout, (row) => rowOf(pixels, layout, row), rgba);
  return true;
}

function rowOf(pixels: Exclude<Pixels, { kind: "rgb" }>, { stride, height }: FrameLayout, row: number): Row {
  const y = row * stride;
  if (pixels.kind === "packed") return { y: y + pixels.y, u: y + pixels.u, v: y + pixels.v, yStep: 2, colourStep: 4 };
  const colourStride = pixels.interleaved ? stride : stride >> 1;
  const first = stride * height + (row >> 1) * colourStride;
  const second = first + (pixels.interleaved ? 1 : colourStride * (height >> 1));
  const [u, v] = pixels.first === "u" ? [first, second] : [second, first];
  return { y, u, v, yStep: 1, colourStep: pixels.interleaved ? 2 : 1 };
}

function convertYuv(
  bytes: Uint8Array,
  layout: FrameLayout,
  rowAt: (row: number) => Row,
  rgba: Uint8ClampedArray,
): void {
  const { width, height } = layout;
  const [red, blue] = WEIGHTS[layout.matrix];
  const [black, yScale, colourScale] = layout.range === "full" ? [0, 1, 1] : [16, 255 / 219, 255 / 224];
  const [vToRed, uToBlue] = [2 * (1 - red) * colourScale, 2 * (1 - blue) * colourScale];
  const [vToGreen, uToGreen] = [(vToRed * red) / (1 - red - blue), (uToBlue * blue) / (1 - red - blue)];
  for (let row = 0, out = 0; row < height; row++) {
    const { y: yAt, u: uAt, v: vAt, yStep, colourStep } = rowAt(row);
    for (let column = 0; column < width; column++) {
      const pair = (column >> 1) * colourStep;
      const y = ((bytes[yAt + column * yStep] ?? 0) - black) * yScale;
      const u = (bytes[uAt + pair] ?? 128) - 128;
      const v = (bytes[vAt + pair] ?? 128) - 128;
      rgba[out++] = y + vToRed * v;
      rgba[out++] = y - uToGreen * u - vToGreen * v;
      rgba[out++] = y + uToBlue * u;
      rgba[out++] = 255;
    }
  }
}

function copyRgb(
  bytes: Uint8Array,
  { width, height, stride }: FrameLayout,
  { bytes: step, r, g, b }: Extract<Pixels, { kind: "rgb" }>,
  rgba: Uint8ClampedArray,
): void {
  for (let row = 0, out = 0; row < height; row++) {
    for (let column = 0, at = row * stride; column < width; column++, at += step) {
      rgba[out++] = bytes[at + r] ?? 0;
      rgba[out++] = bytes[at + g] ?? 0;
      rgba[out++] = bytes[at + b] ?? 0;
      rgba[out++] = 255;
    }
  }
}
