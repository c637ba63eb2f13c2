import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { decode } from "../text/decode.ts";
import { error, Refusal, Unreadable } from "../text/diagnostic.ts";
import { Source } from "../text/source.ts";
import { codeOf, reasonOf } from "./errors.ts";

export const STANDARD_INPUT = "-";
const CHUNK_BYTES = 64 * 1024;
const RETRY_MS = 10;

/**
 * Reads and decodes a user's file, or standard input for "-". Refuses one over the limit without reading the rest.
 * A pipe is fine where the user names it, as in <(v4l2-ctl -L); with `regularOnly` it is refused, since it could block.
 */
export function readSource(path: string, limit: number, regularOnly = false): Source {
  const name = path === STANDARD_INPUT ? "<stdin>" : path;
  return sourceFrom(name, readBytes(path, name, limit, regularOnly), limit);
}

/** Throws Refusal for bytes that go past the limit, or are not text. */
export function sourceFrom(name: string, bytes: Buffer, limit: number): Source {
  if (bytes.length > limit) throw tooLarge(name, limit);
  const text = decode(bytes);
  if (text === undefined) {
    throw new Refusal(error("not-text", `${name} is not a text file`, "Check the path, or save the file as UTF-8."));
  }
  return new Source(name, text);
}

export function tooLarge(name: string, limit: number): Refusal {
  const summary = `${name} is too large: it goes past the limit of ${limit / 1024 / 1024} MiB`;
  return new Refusal(error("too-large", summary, "Check that this is the file you meant."));
}

export function readBytes(path: string, name: string, limit: number, regularOnly: boolean): Buffer {
  let descriptor = 0;
  try {
    if (path !== STANDARD_INPUT) descriptor = openSync(path, regularOnly ? constants.O_NONBLOCK : "r");
    if (regularOnly && !fstatSync(descriptor).isFile()) {
      throw new Unreadable(error("unreadable", `${name} is not a regular file`, "Name a .yaml, .yml or .json file."));
    }
    return readUpTo(descriptor, limit + 1);
  } catch (thrown) {
    if (thrown instanceof Refusal) throw thrown;
    const fix = codeOf(thrown) === "EACCES" ? "Make it readable for this user." : "Check the path.";
    throw new Unreadable(error("unreadable", `cannot read ${name}: ${reasonOf(thrown)}`, fix));
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

function readUpTo(descriptor: number, most: number): Buffer {
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let total = 0; total < most;) {
    const size = whenReady(() => readSync(descriptor, chunk));
    if (size === 0) break;
    chunks.push(Buffer.from(chunk.subarray(0, size)));
    total += size;
  }
  return Buffer.concat(chunks);
}

/** Blocks on a standard stream even when the parent process left it non-blocking. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (thrown) {
      if (codeOf(thrown) !== "EAGAIN") throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
