// What rig.test.ts calls inside the guest.
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { createServer } from "node:http";
import { release } from "node:os";
import koffi from "koffi";

const VIDIOC_S_FMT = 0xc0d05605;
const UVCIOC_CTRL_QUERY = 0xc0107521;

const libc = koffi.load("libc.so.6");
const getpid = libc.func("int getpid()");
const ioctl = libc.func("int ioctl(int, unsigned long, void *)");

export async function identify<T>(echo: T): Promise<{ release: string; pid: number; echo: T }> {
  return { release: release(), pid: getpid(), echo };
}

/** One request to an extension unit, on a 64-bit machine. Returns the data as hex, or the errno. */
export function query(node: string, address: [unit: number, selector: number], request: number, hex: string) {
  const [argument, data] = [Buffer.alloc(16), Buffer.from(hex, "hex")];
  argument.set([...address, request]);
  argument.writeUInt16LE(data.length, 4);
  argument.writeBigUInt64LE(koffi.address(data), 8);
  const fd = openSync(node, "r+");
  try {
    return ioctl(fd, UVCIOC_CTRL_QUERY, argument) < 0 ? koffi.errno() : data.toString("hex");
  } finally {
    closeSync(fd);
  }
}

/** The levels in a frame as libv4l turns it into RGB: a second opinion on a size that only MJPG has. */
export function decodedLevels(node: string, width: number, height: number): number[] {
  const libv4l = koffi.load("libv4l2.so.0");
  const [format, frame] = [Buffer.alloc(208), Buffer.alloc(width * height * 3)];
  format.writeUInt32LE(1, 0);
  format.writeUInt32LE(width, 8);
  format.writeUInt32LE(height, 12);
  format.write("RGB3", 16);
  const fd = libv4l.func("int v4l2_open(const char *, int)")(node, 2);
  libv4l.func("int v4l2_ioctl(int, unsigned long, void *)")(fd, VIDIOC_S_FMT, format);
  libv4l.func("long v4l2_read(int, void *, size_t)")(fd, frame, frame.length);
  libv4l.func("int v4l2_close(int)")(fd);
  return [...new Set([...frame.subarray(0, 3000), ...frame.subarray(-3000)])];
}

export async function echoOn(port: number): Promise<void> {
  await once(createServer((request, response) => request.pipe(response)).listen(port, "127.0.0.1"), "listening");
}

export async function fail(message: string): Promise<void> {
  throw new Error(message);
}
