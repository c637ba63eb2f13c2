import { setTimeout as sleep } from "node:timers/promises";
import { bytes, NOTHING, u16, u32, u8 } from "./bytes.ts";
import { VIDEO_PACKET_SIZE } from "./descriptors.ts";
import type { Size, VideoFunction } from "./functions.ts";
import { drawFrame, frameBytes, type Picture } from "./picture.ts";
import { ERROR, frameInterval, Stall } from "./uvc.ts";

export interface StreamMode extends Picture {
  fps: number;
}

const HEADER_BYTES = 2;
const END_OF_FRAME = 0x82;
/** Whatever the rate agreed on, so that tests need not wait for slow ones. */
const FRAME_GAP_MS = 50;

/** A streaming interface: agrees on a mode with the driver, and sends its frames. */
export class Stream {
  readonly function: VideoFunction;
  /** The mode of each stream that the driver has started. */
  readonly commits: StreamMode[] = [];
  #proposed = { format: 1, frame: 1, interval: 0 };
  #frameId = 0;
  #restOfFrame: Buffer = NOTHING;

  constructor(videoFunction: VideoFunction) {
    this.function = videoFunction;
  }

  propose(data: Buffer): void {
    const [format, frame] = [data.readUInt8(2), data.readUInt8(3)];
    this.#size(format, frame);
    this.#proposed = { format, frame, interval: data.readUInt32LE(4) };
  }

  /** The proposal, with the nearest rate that its size has. */
  offer(): Buffer {
    const mode = this.#mode();
    const { format, frame } = this.#proposed;
    const sizes = u32(frameBytes(mode), frameBytes(mode) + HEADER_BYTES);
    return bytes(u16(0), u8(format, frame), u32(frameInterval(mode.fps)), u16(0, 0, 0, 0, 0), sizes);
  }

  commit(): void {
    this.commits.push(this.#mode());
    this.#restOfFrame = NOTHING;
  }

  async read(length: number, grey: () => number): Promise<Buffer> {
    if (this.#restOfFrame.length === 0) {
      await sleep(FRAME_GAP_MS);
      this.#restOfFrame = this.#payload(grey());
    }
    const chunk = this.#restOfFrame.subarray(0, length);
    this.#restOfFrame = this.#restOfFrame.subarray(length);
    return chunk;
  }

  #payload(grey: number): Buffer {
    const mode = this.commits.at(-1) ?? this.#mode();
    this.#frameId ^= 1;
    const payload = bytes(u8(HEADER_BYTES, END_OF_FRAME | this.#frameId), drawFrame(mode, grey));
    // Only a short packet ends a payload before its greatest size.
    return mode.fourcc === "MJPG" && payload.length % VIDEO_PACKET_SIZE === 0 ? bytes(payload, u8(0)) : payload;
  }

  #mode(): StreamMode {
    const { format, frame, interval } = this.#proposed;
    const { rates, ...picture } = this.#size(format, frame);
    const distance = (rate: number) => (interval === 0 ? 0 : Math.abs(frameInterval(rate) - interval));
    return { ...picture, fps: rates.reduce((best, rate) => (distance(rate) < distance(best) ? rate : best)) };
  }

  #size(format: number, frame: number): Size {
    const size = this.function.formats[format - 1]?.[frame - 1];
    if (!size) throw new Stall(ERROR.outOfRange);
    return size;
  }
}
