// The two ways to get the picture: a frame for each request, or an MJPEG stream.
import type { ServerResponse } from "node:http";
import { error, Refusal } from "../../text/diagnostic.ts";
import type { CameraPanel } from "../camera/panel.ts";
import type { Snapshot } from "../picture/picture.ts";
import { isJpeg } from "../picture/pixel-formats.ts";

const BOUNDARY = "frame";

/** Throws Refusal. */
export async function sendFrame(
  panel: CameraPanel,
  after: number | undefined,
  response: ServerResponse,
): Promise<void> {
  const { number, layout, bytes, sent } = await nextOf(panel, after);
  if (response.destroyed) return sent();
  response.once("close", sent).writeHead(200, {
    "content-type": isJpeg(layout.pixelFormat) ? "image/jpeg" : "application/octet-stream",
    "content-length": bytes.length,
    "frame-number": number,
    "frame-layout": JSON.stringify(layout),
  });
  response.end(bytes);
}

/** Throws Refusal, which ends the stream. The next frame is chosen only once the last has left. */
export async function sendStream(panel: CameraPanel, response: ServerResponse): Promise<void> {
  let wake: (() => void) | undefined;
  response.once("close", () => wake?.());
  for (let after: number | undefined; !response.destroyed;) {
    const { number, layout, bytes, sent } = await nextOf(panel, after);
    try {
      if (!isJpeg(layout.pixelFormat)) {
        const summary = `the camera sends ${layout.pixelFormat}, and only MJPG can be streamed`;
        throw new Refusal(error("no-frames", summary, "Set pixel_format to MJPG, or use /api/frame."));
      }
      if (response.destroyed) return;
      if (!response.headersSent) {
        // Without chunks, a frame is one system call.
        response.useChunkedEncodingByDefault = false;
        response.writeHead(200, { "content-type": `multipart/x-mixed-replace; boundary=${BOUNDARY}` });
      }
      response.write(`\r\n--${BOUNDARY}\r\nContent-Type: image/jpeg\r\nContent-Length: ${bytes.length}\r\n\r\n`);
      await new Promise<void>((resolve) => response.write(bytes, (wake = () => resolve())));
      after = number;
    } finally {
      sent();
    }
  }
}

async function nextOf(panel: CameraPanel, after: number | undefined): Promise<Snapshot> {
  // Only a camera that has been read is known to have a picture.
  if (after === undefined) await panel.refresh(!panel.picture);
  if (panel.picture) return panel.picture.next(after);
  throw new Refusal(error("no-frames", "this device gives no picture"));
}
