// Frames from another program's MJPEG stream, or from its snapshot address.
import type { IncomingMessage } from "node:http";
import type { Frame, FrameSource } from "../../device/frames.ts";
import { reasonOf } from "../../files/errors.ts";
import { error, Refusal } from "../../text/diagnostic.ts";
import { shorten } from "../../text/words.ts";
import { findJpeg } from "./jpeg.ts";

const ANSWER_MS = 10_000;
const QUIET_MS = 250;
const BETWEEN_SNAPSHOTS_MS = 100;
const LARGEST_FRAME_BYTES = 16 * 1024 * 1024;

/** Throws Refusal, and so does the source. */
export async function remoteFrames(url: URL): Promise<FrameSource> {
  const frames = new RemoteFrames(url);
  await frames.connect();
  return frames;
}

class RemoteFrames implements FrameSource {
  readonly layout = { pixelFormat: "MJPG", width: 0, height: 0, stride: 0, matrix: "bt601", range: "full" } as const;
  readonly #url: URL;
  #response: IncomingMessage | undefined;
  #newest: Buffer | undefined;
  #hasHadPicture = false;
  #wake: (() => void) | undefined;

  constructor(url: URL) {
    this.#url = url;
  }

  async connect(): Promise<void> {
    const { get } = await (this.#url.protocol === "https:" ? import("node:https") : import("node:http"));
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const request = get(this.#url, { agent: false, timeout: ANSWER_MS }, resolve).on("error", reject);
      request.on("timeout", () => request.destroy(new Error("it did not answer in time")));
    }).catch((thrown: unknown) => {
      throw this.#refusal(reasonOf(thrown));
    });
    if (response.statusCode !== 200) {
      response.destroy();
      throw this.#refusal(`it answered with status ${response.statusCode}`);
    }
    this.#hasHadPicture = false;
    this.#response = response;
    let pending: Buffer = Buffer.alloc(0);
    response.on("data", (chunk: Buffer) => {
      pending = this.#take(Buffer.concat([pending, chunk]));
      if (pending.length > LARGEST_FRAME_BYTES) response.destroy();
    });
    response.on("error", () => {});
    response.on("close", () => {
      this.#response = undefined;
      this.#wake?.();
    });
  }

  async next(): Promise<Frame | undefined> {
    if (!this.#newest && !this.#response) {
      if (!this.#hasHadPicture) throw this.#refusal("it sent no JPEG picture");
      await this.#pause(BETWEEN_SNAPSHOTS_MS);
      await this.connect();
    }
    if (!this.#newest) await this.#pause(QUIET_MS);
    const bytes = this.#newest;
    this.#newest = undefined;
    return bytes && { parts: [bytes], release() {} };
  }

  async close(): Promise<void> {
    this.#response?.destroy();
  }

  /** Keeps the last whole picture among the bytes, and returns what follows it. */
  #take(bytes: Buffer): Buffer {
    let rest = bytes;
    for (let found = findJpeg(rest); found; found = findJpeg(rest)) {
      this.#newest = rest.subarray(found.start, found.end);
      this.#hasHadPicture = true;
      this.#wake?.();
      rest = rest.subarray(found.end);
    }
    return rest;
  }

  async #pause(milliseconds: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => (timer = setTimeout((this.#wake = resolve), milliseconds)));
    clearTimeout(timer);
  }

  #refusal(reason: string): Refusal {
    // The rest of the address may hold a password.
    const summary = `cannot show ${shorten(this.#url.origin + this.#url.pathname)}: ${reason}`;
    const fix =
      "--preview-url takes the address of an MJPEG stream or a JPEG snapshot, as the camera's machine sees it.";
    return new Refusal(error("no-preview", summary, fix));
  }
}
