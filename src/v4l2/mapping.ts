// The system calls that only streaming needs.
import koffi from "koffi";
import { libc, resultOf } from "./libc.ts";

const [PROT_READ, MAP_SHARED] = [1, 1];

// A long is what `mmap` takes for an offset on every Linux ABI of glibc.
const mmap = libc.func("intptr_t mmap(void *, size_t, int, int, int, unsigned long)");
const munmap = libc.func("int munmap(void *, size_t)");
const ioctl = libc.func("int ioctl(int, unsigned long, void *)");

export interface Mapping {
  /** Touching it after `unmap` ends the process. */
  bytes: Buffer;
  unmap(): void;
}

/** The mapping, or the name of the error. */
export function mapMemory(fd: number, offset: number, length: number): Mapping | string {
  const returned = BigInt(mmap(null, length, PROT_READ, MAP_SHARED, fd, offset) as number | bigint);
  if (returned === -1n) return String(resultOf(-1));
  const address = BigInt.asUintN(koffi.sizeof("void *") * 8, returned);
  return { bytes: Buffer.from(koffi.view(address, length)), unmap: () => void munmap(address, length) };
}

/** On this thread, for a request that does not block. The name of the error, if any. */
export function ioctlNow(fd: number, request: number, argument: Buffer): string | undefined {
  const result = resultOf(ioctl(fd, request, argument) as number);
  return typeof result === "string" ? result : undefined;
}

/** Waits for a descriptor in Node.js's own event loop, which spares each frame the trip to a worker thread. */
export class Readiness {
  readonly #handle: ReturnType<typeof koffi.node.poll>;
  readonly #timer: NodeJS.Timeout;
  #settle: (() => void) | undefined;
  #polling = true;
  readonly #end = (): void => {
    this.#settle?.();
    this.#settle = undefined;
  };
  readonly #onEvent = (): void => {
    // koffi's callback runs no promise jobs on its way out.
    if (this.#settle) return void setImmediate(this.#end);
    // The event would repeat for as long as a frame waits.
    this.#handle.stop();
    this.#polling = false;
  };

  constructor(fd: number, mostMilliseconds: number) {
    this.#handle = koffi.node.poll(fd, { readable: true }, this.#onEvent);
    this.#timer = setTimeout(this.#end, mostMilliseconds);
  }

  /** Until it is readable, it has failed, or the time is up. */
  wait(): Promise<void> {
    if (!this.#polling) this.#handle.start({ readable: true }, this.#onEvent);
    this.#polling = true;
    this.#timer.refresh();
    return new Promise((resolve) => (this.#settle = resolve));
  }

  /** Before the descriptor is closed. */
  close(): void {
    clearTimeout(this.#timer);
    this.#handle.close();
  }
}
