import { fstatSync, writeSync } from "node:fs";
import { codeOf, orUndefined } from "../src/files/errors.ts";
import { whenReady } from "../src/files/read.ts";

export interface Stream {
  write(text: string): void;
  colour: boolean;
  /** Absent when it is no terminal, and then nothing is wrapped. */
  columns?: number;
  /** Why a write failed, unless the reader had simply left. */
  failure?: unknown;
}

export interface Terminal {
  out: Stream;
  err: Stream;
}

/** The major number of /dev/null and its kin on Linux. */
const MEMORY_DEVICES = 1;

export function mayBeTerminal(fd: number): boolean {
  const stats = orUndefined(() => fstatSync(fd));
  return stats?.isCharacterDevice() === true && stats.rdev >> 8 !== MEMORY_DEVICES;
}

export async function realTerminal(): Promise<Terminal> {
  return { out: await stream(1, () => process.stdout), err: await stream(2, () => process.stderr) };
}

/** Writes directly and never throws: a closed pipe or a hung-up terminal must not cut a transaction short. */
async function stream(fd: number, nodeStream: () => NodeJS.WriteStream): Promise<Stream> {
  // Node.js's own streams are slow to load, so they are asked only about what may be a terminal.
  const isTerminal = mayBeTerminal(fd) && (await import("node:tty")).isatty(fd);
  const self: Stream = {
    colour: isTerminal && !process.env["NO_COLOR"] && process.env["TERM"] !== "dumb",
    columns: isTerminal ? nodeStream().columns || 80 : undefined,
    write(text) {
      const bytes = Buffer.from(text);
      try {
        for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(fd, bytes, done));
      } catch (thrown) {
        if (codeOf(thrown) !== "EPIPE") self.failure = thrown;
      }
    },
  };
  return self;
}
