import { NOTHING, u16, u8 } from "./bytes.ts";
import type { CameraDescription } from "./description.ts";
import { findDescriptor } from "./descriptors.ts";
import { Firmware, type Answer } from "./firmware.ts";
import { listFunctions } from "./functions.ts";
import { Stream } from "./stream.ts";
import { ENTITY, ERROR, REQUEST, Stall } from "./uvc.ts";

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

/** The camera as its USB endpoints show it: routes control transfers, and streams frames. */
export class UsbDevice {
  readonly description: CameraDescription;
  readonly firmware: Firmware;
  readonly streams: Stream[];
  #lastError = 0;

  constructor(description: CameraDescription) {
    this.description = description;
    this.firmware = new Firmware(description);
    this.streams = listFunctions(description).map((video) => new Stream(video));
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

  async video(endpoint: number, length: number): Promise<Buffer> {
    const stream = this.streams.find((known) => known.function.endpoint === endpoint);
    return stream ? stream.read(length, () => this.firmware.grey(stream.function.brightness)) : NOTHING;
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
    const stream = this.streams.find((known) => known.function.interfaces.streaming === (index & 0xff));
    if (stream) return this.#streamingRequest(stream, selector, request, data);
    if (entity === ENTITY.interface && selector === ERROR_CODE_SELECTOR) return u8(this.#lastError);
    return this.firmware.request(entity, selector, request, data);
  }

  #streamingRequest(stream: Stream, selector: number, request: number, data: Buffer): Buffer {
    // uvcvideo first asks about the stream after it has set up the controls, and before it creates the nodes.
    if (stream === this.streams.at(-1)) this.firmware.driverBound();
    if (request !== REQUEST.setCurrent) return stream.offer();
    stream.propose(data);
    if (selector === COMMIT_SELECTOR) {
      stream.commit();
      this.firmware.streamStarted();
    }
    return NOTHING;
  }
}
