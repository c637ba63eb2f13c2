// What helps to set exposure and focus, from RGBA pixels.

const BINS = 64;
/** JPEG rarely gives an exact 0 or 255. */
const [BLACK, WHITE] = [3, 252];
const STRIPE = 3;

export interface Exposure {
  /** Red, green and blue: how many pixels are in each bin. */
  histogram: number[][];
  /** The shares of the picture that have lost all detail. */
  black: number;
  white: number;
}

function clipOf(r: number, g: number, b: number): "black" | "white" | undefined {
  if (Math.min(r, g, b) >= WHITE) return "white";
  return Math.max(r, g, b) <= BLACK ? "black" : undefined;
}

export function measureExposure(rgba: Uint8ClampedArray): Exposure {
  const histogram = [0, 1, 2].map(() => Array.from({ length: BINS }, () => 0));
  const clipped = { black: 0, white: 0 };
  for (let at = 0; at < rgba.length; at += 4) {
    histogram.forEach((bins, channel) => {
      const bin = ((rgba[at + channel] ?? 0) * BINS) >> 8;
      bins[bin] = (bins[bin] ?? 0) + 1;
    });
    const clip = clipOf(rgba[at] ?? 0, rgba[at + 1] ?? 0, rgba[at + 2] ?? 0);
    if (clip) clipped[clip]++;
  }
  const pixels = rgba.length / 4;
  return { histogram, black: clipped.black / pixels, white: clipped.white / pixels };
}

/** Turns the pixels into marks: red stripes on pure white, blue ones on pure black, and nothing elsewhere. */
export function markClipping(rgba: Uint8ClampedArray, width: number): void {
  for (let at = 0, pixel = 0; at < rgba.length; at += 4, pixel++) {
    const clip = clipOf(rgba[at] ?? 0, rgba[at + 1] ?? 0, rgba[at + 2] ?? 0);
    const striped = ((pixel % width) + Math.floor(pixel / width)) % (2 * STRIPE) < STRIPE;
    rgba[at] = clip === "white" ? 255 : 50;
    rgba[at + 1] = clip === "white" ? 50 : 130;
    rgba[at + 2] = clip === "white" ? 50 : 255;
    rgba[at + 3] = clip && striped ? 230 : 0;
  }
}

/** The strength of the edges, relative to brightness so that exposure barely moves it. It peaks at the best focus. */
export function measureSharpness(rgba: Uint8ClampedArray, width: number): number {
  const green = (pixel: number): number => rgba[pixel * 4 + 1] ?? 0;
  let [energy, light, count] = [0, 0, 0];
  for (let pixel = 0; pixel < rgba.length / 4 - width; pixel++) {
    if (pixel % width === width - 1) continue;
    const here = green(pixel);
    energy += (green(pixel + 1) - here) ** 2 + (green(pixel + width) - here) ** 2;
    light += here;
    count++;
  }
  // The 16 keeps the noise of a black picture from counting as detail.
  return count === 0 ? 0 : (100 * Math.sqrt(energy / count)) / (light / count + 16);
}
