import { close, constants, open } from "node:fs";
import { promisify } from "node:util";
import { abiFor, type Abi } from "./abi.ts";
import { addressOf, flock, ioctl } from "./libc.ts";

/** An open node: the whole boundary between camstate and a driver. */
export interface Descriptor {
  readonly fd: number;
  readonly abi: Abi;
  /** The camera needs time between requests, so each call should carry one control. */
  readonly paced?: boolean;
  /** Resolves to the name of the error, or to nothing on success. */
  ioctl(request: number, argument: Buffer): Promise<string | undefined>;
  addressOf(buffer: Buffer): bigint;
  tryLock(): boolean;
  unlock(): void;
  close(): Promise<void>;
}

const [LOCK_EXCLUSIVE, LOCK_NO_WAIT, UNLOCK] = [2, 4, 8];

/** Throws as fs.open does. */
export async function openDescriptor(path: string): Promise<Descriptor> {
  const fd = await promisify(open)(path, constants.O_RDWR | constants.O_NONBLOCK | constants.O_NOCTTY);
  return {
    fd,
    abi: abiFor(process.arch),
    async ioctl(request, argument) {
      const result = await ioctl(fd, request, argument);
      return typeof result === "string" ? result : undefined;
    },
    addressOf,
    tryLock: () => flock(fd, LOCK_EXCLUSIVE | LOCK_NO_WAIT) !== "EAGAIN",
    unlock: () => void flock(fd, UNLOCK),
    // The descriptor is released even when close reports an error.
    close: () => new Promise((resolve) => close(fd, () => resolve())),
  };
}
