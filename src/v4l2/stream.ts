// The stream of a V4L2 node.
import type { Control } from "../control/control.ts";
import type { DeviceStream } from "../device/device.ts";
import { codeOf } from "../files/errors.ts";
import type { StreamMode } from "../generated/types.ts";
import { streamControl } from "../stream/controls.ts";
import { differingKeys, sameRate, type Stream } from "../stream/stream.ts";
import { isAbsence } from "./access.ts";
import { MEMORY_MMAP, REQUEST_BUFFERS } from "./abi.ts";
import { Channel, deviceError } from "./channel.ts";
import type { Descriptor } from "./descriptor.ts";
import { intervalFor, rateAt, readFormat, readRate, sendFormat, sendInterval, type Interval } from "./format.ts";
import { programsHolding } from "./holders.ts";
import { listIntervals, listModes } from "./modes.ts";

/** The way to a second handle on an open node. */
export interface NodeAccess {
  path: string;
  /** Throws as fs.open does. */
  open(): Promise<Descriptor>;
}

export class V4l2Stream implements DeviceStream {
  /** Told 1 before each extra open of the node, and -1 when that open fails. */
  onExtraOpen: ((count: 1 | -1) => void) | undefined;
  readonly #channel: Channel;
  readonly #node: NodeAccess | undefined;
  readonly #type: number | undefined;

  constructor(channel: Channel, captureType?: number, node?: NodeAccess) {
    this.#type = captureType;
    this.#channel = channel;
    this.#node = node;
  }

  /** Empty when the node has no stream. With no `fps` when the driver knows no frame rate. */
  async controls(): Promise<Control[]> {
    const type = this.#type;
    const format = type && (await readFormat(this.#channel, type));
    if (!type || !format) return [];
    const rate = await readRate(this.#channel, type);
    const controls = [streamControl(format, "pixel_format"), streamControl(format, "size")];
    return rate ? [...controls, streamControl(rate, "fps")] : controls;
  }

  async modes(wanted?: Stream): Promise<StreamMode[] | undefined> {
    const type = this.#type;
    const modes = type ? await listModes(this.#channel, type, wanted) : [];
    return modes.length > 0 ? modes : undefined;
  }

  async streamers(): Promise<string[] | undefined> {
    const type = this.#type;
    if (!type) return undefined;
    // Asking for no buffers changes nothing, and is refused exactly when a new format would be.
    const request = Buffer.alloc(REQUEST_BUFFERS.size);
    request.writeUInt32LE(type, REQUEST_BUFFERS.type);
    request.writeUInt32LE(MEMORY_MMAP, REQUEST_BUFFERS.memory);
    const errno = await this.#onOwnHandle((channel) => channel.call("REQBUFS", request));
    return errno === "EBUSY" ? programsHolding(this.#node?.path ?? "") : undefined;
  }

  /** What `wanted` leaves out keeps its value, and what is right already is not sent. Throws DeviceError on a refusal. */
  async write(wanted: Stream): Promise<void> {
    const type = this.#type;
    const format = type && (await readFormat(this.#channel, type));
    if (!type || !format) throw deviceError("ENOTTY");
    const rate = await readRate(this.#channel, type);
    const differing = differingKeys(wanted, { ...format, fps: rate?.fps });
    if (differing.length === 0) return;
    const target = { ...format, fps: rate?.fixedRate ? undefined : rate?.fps, ...wanted };
    const interval = await this.#intervalOf(target);
    await this.#onOwnHandle(async (channel) => {
      if (differing.some((key) => key !== "fps")) await sendFormat(channel, "S_FMT", type, target);
      // A new format resets the rate, so a kept one may need to be sent too.
      if (interval && !sameRate((await readRate(channel, type))?.fps, target.fps)) {
        await sendInterval(channel, type, interval);
      }
    });
  }

  /** The listed fraction where there is one: some drivers round any other down to the next rate. */
  async #intervalOf({ pixel_format, size, fps }: Stream): Promise<Interval | undefined> {
    if (!fps) return undefined;
    const listed = pixel_format && size ? await listIntervals(this.#channel, pixel_format, size) : [];
    return listed.find((interval) => rateAt(interval) === fps) ?? intervalFor(fps);
  }

  /** Up to Linux 6.16, a handle that has set a format keeps every other program from streaming until it is closed. */
  async #onOwnHandle<T>(use: (channel: Channel) => Promise<T>): Promise<T> {
    if (!this.#node) throw deviceError("ENOTTY");
    this.onExtraOpen?.(1);
    const descriptor = await this.#node.open().catch((thrown: unknown) => {
      this.onExtraOpen?.(-1);
      throw deviceError(isAbsence(thrown) ? "ENODEV" : (codeOf(thrown) ?? "EIO"));
    });
    try {
      return await use(new Channel(descriptor));
    } finally {
      await descriptor.close();
    }
  }
}
