import { setTimeout as sleep } from "node:timers/promises";
import { bytes, NOTHING, u16, u32, u8 } from "./bytes.ts";
import type { CameraDescription } from "./description.ts";
import { findDescriptor, FRAME_BYTES, FRAME_INTERVAL } from "./descriptors.ts";
import { Firmware, type Answer } from "./firmware.ts";
import { ENTITY, ERROR, INTERFACE, REQUEST, Stall } from "./uvc.ts";

export interface Setup {
  requestType: number;
  request: number;
  value: number;
  index: number;
}

const TYPE_MASK = 0x60;
const TYPE_CLASS = 0x20;
const GET_STATUS = 0;
const GET_DESCRIPTOR = 6;
const ERROR_CODE_SELECTOR = 2;
const COMMIT_SELECTOR = 2;
const FRAME_HEADER_BYTES = 2;
const END_OF_FRAME = 0x82;
const FRAME_GAP_MS = 50;
const GREY_FRAME = Buffer.alloc(FRAME_BYTES, 0x80);
/** The only stream on offer, so the answer to every probe. */
const STREAM_PARAMETERS = bytes(
  u16(0),
  u8(1, 1),
  u32(FRAME_INTERVAL),
  u16(0, 0, 0, 0, 0),
  u32(FRAME_BYTES, FRAME_BYTES + FRAME_HEADER_BYTES),
);

/** The camera as its two USB endpoints show it: routes control transfers, and streams grey frames. */
export class UsbDevice {
  readonly description: CameraDescription;
  readonly firmware: Firmware;
  #lastError = 0;
  #frameId = 0;
  #restOfFrame: Buffer = NOTHING;

  constructor(description: CameraDescription) {
    this.description = description;
    this.firmware = new Firmware(description);
  }

  async control(setup: Setup, data: Buffer): Promise<Answer | "stall"> {
    try {
      const isClass = (setup.requestType & TYPE_MASK) === TYPE_CLASS;
      return isClass ? await this.#classRequest(setup, data) : this.#standardRequest(setup);
    } catch (error) {
      if (!(error instanceof Stall)) throw error;
      this.#lastError = error.code;
      return "stall";
    }
  }

  async video(length: number): Promise<Buffer> {
    if (this.#restOfFrame.length === 0) {
      await sleep(FRAME_GAP_MS);
      this.#frameId ^= 1;
      this.#restOfFrame = bytes(u8(FRAME_HEADER_BYTES, END_OF_FRAME | this.#frameId), GREY_FRAME);
    }
    const chunk = this.#restOfFrame.subarray(0, length);
    this.#restOfFrame = this.#restOfFrame.subarray(length);
    return chunk;
  }

  #standardRequest({ request, value }: Setup): Buffer {
    if (request === GET_STATUS) return u16(0);
    if (request !== GET_DESCRIPTOR) return NOTHING;
    const descriptor = findDescriptor(this.description, value >> 8, value & 0xff);
    if (!descriptor) throw new Stall(ERROR.invalidRequest);
    return descriptor;
  }

  async #classRequest({ request, value, index }: Setup, data: Buffer): Promise<Answer> {
    const entity = index >> 8;
    const selector = value >> 8;
    if ((index & 0xff) === INTERFACE.streaming) return this.#streamingRequest(selector, request);
    if (entity === ENTITY.interface && selector === ERROR_CODE_SELECTOR) return u8(this.#lastError);
    return this.firmware.request(entity, selector, request, data);
  }

  #streamingRequest(selector: number, request: number): Buffer {
    // uvcvideo first asks about the stream after it has set up the controls, and before it creates the nodes.
    this.firmware.driverBound();
    if (request !== REQUEST.setCurrent) return STREAM_PARAMETERS;
    if (selector === COMMIT_SELECTOR) {
      this.#restOfFrame = NOTHING;
      this.firmware.streamStarted();
    }
    return NOTHING;
  }
}
