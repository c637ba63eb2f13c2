import { DeviceError, type Fault } from "../device/device.ts";
import type { RequestName } from "./abi.ts";
import type { Descriptor } from "./descriptor.ts";

/** One control that hangs costs two timeouts, in a group and then alone. A third means the whole device hangs. */
const MOST_TIMEOUTS_IN_A_ROW = 3;
const NOT_READY_DELAYS_MS = [50, 100, 200];
const READS: RequestName[] = ["QUERY_EXT_CTRL", "QUERYCTRL", "QUERYMENU", "G_EXT_CTRLS", "G_CTRL"];

const FAULTS: Record<string, Fault> = {
  ENODEV: "gone",
  ESHUTDOWN: "gone",
  EBUSY: "busy",
  ETIMEDOUT: "timeout",
  EACCES: "denied",
  EREMOTE: "power",
  EINVAL: "invalid",
  ERANGE: "invalid",
};

export function deviceError(errno: string, controlId?: number): DeviceError {
  return new DeviceError(FAULTS[errno] ?? "refused", errno, controlId);
}

/** Sends requests to one node, and tells a failure of one request from a failure of the device. */
export class Channel {
  readonly descriptor: Descriptor;
  #timeouts = 0;

  constructor(descriptor: Descriptor) {
    this.descriptor = descriptor;
  }

  /** Resolves to the name of the error, if any. Throws DeviceError when the device is gone or has stopped answering. */
  async call(name: RequestName, argument: Buffer, isRead = READS.includes(name)): Promise<string | undefined> {
    const sent = Buffer.from(argument);
    let errno = await this.#send(name, argument);
    // Whether a write may be repeated is for the transaction to decide.
    for (const delay of isRead ? NOT_READY_DELAYS_MS : []) {
      if (errno !== "EBUSY") break;
      await new Promise((resolve) => setTimeout(resolve, delay));
      sent.copy(argument);
      errno = await this.#send(name, argument);
    }
    return errno;
  }

  async #send(name: RequestName, argument: Buffer): Promise<string | undefined> {
    const errno = await this.descriptor.ioctl(this.descriptor.abi.request[name], argument);
    if (errno === undefined) this.#timeouts = 0;
    else if (FAULTS[errno] === "gone") throw deviceError(errno);
    else if (errno === "ETIMEDOUT" && ++this.#timeouts >= MOST_TIMEOUTS_IN_A_ROW) throw deviceError(errno);
    return errno;
  }
}
