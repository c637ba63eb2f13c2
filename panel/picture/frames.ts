// Asks for one frame at a time, so that a slow link or a slow phone skips frames and never falls behind.
import type { FrameLayout } from "../../src/device/frame-layout.ts";
import type { DiagnosticRecord } from "../../src/generated/types.ts";
import type { Answer } from "../../src/tune/api.ts";
import { isJpeg } from "../../src/tune/picture/pixel-formats.ts";
import { pause, request, withDeadline } from "../server/request.ts";
import { convert } from "./convert.ts";

const RETRY_MS = 1000;
const DEADLINE_MS = 30_000;

interface Received {
  number: string;
  layout: FrameLayout;
  bytes: ArrayBuffer;
}

export interface Viewer {
  canvas: HTMLCanvasElement;
  drawn(pixelFormat: string): void;
  failed(problem: DiagnosticRecord | undefined): void;
}

export async function showFrames(
  camera: string,
  { canvas, drawn, failed }: Viewer,
  signal: AbortSignal,
): Promise<void> {
  const draw = painterFor(canvas);
  const ask = (after: string): Promise<Received | Answer | undefined> =>
    withDeadline(signal, DEADLINE_MS, (either) => receive(camera, after, either)).catch(() => undefined);
  for (let coming = ask(""); ;) {
    const result = await coming;
    if (signal.aborted) return;
    if (result && "bytes" in result) {
      coming = ask(result.number);
      if ((await draw(result)) && !signal.aborted) drawn(result.layout.pixelFormat);
    } else {
      failed(result?.diagnostics[0]);
      await pause(RETRY_MS);
      if (signal.aborted) return;
      coming = ask("");
    }
  }
}

async function receive(camera: string, after: string, signal: AbortSignal): Promise<Received | Answer> {
  const response = await request("frame", { camera, after }, { signal });
  if (!response.ok) return (await response.json()) as Answer;
  return {
    number: response.headers.get("frame-number") ?? "",
    layout: JSON.parse(response.headers.get("frame-layout") ?? "") as FrameLayout,
    bytes: await response.arrayBuffer(),
  };
}

/** The function resolves to false for a damaged frame. */
function painterFor(canvas: HTMLCanvasElement): (frame: Received) => Promise<boolean> {
  const context = canvas.getContext("2d", { alpha: false });
  let image: ImageData | undefined;
  const resize = ({ width, height }: { width: number; height: number }): void => {
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  };
  return async ({ layout, bytes }) => {
    if (isJpeg(layout.pixelFormat)) {
      const bitmap = await createImageBitmap(new Blob([bytes], { type: "image/jpeg" })).catch(() => undefined);
      if (!bitmap) return false;
      resize(bitmap);
      context?.drawImage(bitmap, 0, 0);
      bitmap.close();
      return true;
    }
    if (image?.width !== layout.width || image.height !== layout.height) {
      image = new ImageData(layout.width, layout.height);
    }
    if (!convert(new Uint8Array(bytes), layout, image.data)) return false;
    resize(image);
    context?.putImageData(image, 0, 0);
    return true;
  };
}
