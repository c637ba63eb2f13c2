// What the tests call inside the guest: camstate's command line with no start-up, and a second program on the nodes.
import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import koffi from "koffi";
import { run } from "../../cli/run.ts";

// Written out here, so that a mistake in the product's own ABI cannot hide itself.
const VIDIOC_S_CTRL = 0xc008561c;
const { VIDIOC_G_EXT_CTRLS, LIST_BYTES, POINTER_BYTES } =
  process.arch === "arm"
    ? { VIDIOC_G_EXT_CTRLS: 0xc0185647, LIST_BYTES: 24, POINTER_BYTES: 4 }
    : { VIDIOC_G_EXT_CTRLS: 0xc0205647, LIST_BYTES: 32, POINTER_BYTES: 8 };
const PAYLOAD_ROOM = 4096;

const ioctl = koffi.load("libc.so.6").func("int ioctl(int, unsigned long, void *)");

function control(fd: number, request: number, argument: Buffer): void {
  if (ioctl(fd, request, argument) < 0) throw new Error(`ioctl failed with errno ${koffi.errno()}`);
}

export async function camstate(argv: string[]) {
  const output = { stdout: "", stderr: "" };
  const stream = (name: keyof typeof output) => ({ colour: false, write: (text: string) => (output[name] += text) });
  const status: number = await run(argv, { out: stream("stdout"), err: stream("stderr") });
  return { status, ...output };
}

export function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

export function open(node: string): number {
  return openSync(node, "r+");
}

export function close(fd: number): void {
  closeSync(fd);
}

/** Changes controls through a descriptor that is already open, so that only a control event tells of it. */
export function set(fd: number, ids: number[], value: number): void {
  for (const id of ids) control(fd, VIDIOC_S_CTRL, Buffer.from(Int32Array.of(id, value).buffer));
}

/** Starts a stream through a descriptor that is already open, as a call program does. For x86-64. */
export function stream(fd: number): void {
  const [REQBUFS, QBUF, STREAMON, CAPTURE, MMAP] = [0xc0145608, 0xc058560f, 0x40045612, 1, 1];
  const words = (...numbers: number[]) => Buffer.from(Uint32Array.from(numbers).buffer);
  control(fd, REQBUFS, words(1, CAPTURE, MMAP, 0, 0));
  control(fd, QBUF, words(0, CAPTURE, ...Array(13).fill(0), MMAP, ...Array(6).fill(0)));
  control(fd, STREAMON, words(CAPTURE));
}

/** With no pause between them, so that inotify may report them as one. */
export function closeAll(fds: number[]): void {
  fds.forEach(close);
}

/** The 32-bit elements of an array control, for those that v4l2-ctl 1.22 cannot print. */
export function elements(node: string, id: number): number[] {
  const [list, entry, payload] = [Buffer.alloc(32), Buffer.alloc(20), Buffer.alloc(PAYLOAD_ROOM)];
  entry.writeUInt32LE(id, 0);
  entry.writeUInt32LE(payload.length, 4);
  entry.writeBigUInt64LE(koffi.address(payload), 12);
  list.writeUInt32LE(1, 4);
  list.writeBigUInt64LE(koffi.address(entry), LIST_BYTES - POINTER_BYTES);
  const fd = open(node);
  try {
    control(fd, VIDIOC_G_EXT_CTRLS, list);
  } finally {
    close(fd);
  }
  return Array.from({ length: entry.readUInt32LE(4) / 4 }, (_, index) => payload.readInt32LE(4 * index));
}

/** What a process costs. `wakeUps` counts every thread's, so it shows polling too brief to cost a tick. */
export function usage(pid: number) {
  const read = (file: string) => readFileSync(`/proc/${pid}/${file}`, "utf8");
  const field = (file: string, name: string) => Number(new RegExp(`^${name}:\\s*(\\d+)`, "m").exec(read(file))?.[1]);
  const [userTicks, systemTicks] = read("stat")
    .replace(/^.*\) /, "")
    .split(" ")
    .slice(11, 13)
    .map(Number);
  const threads = readdirSync(`/proc/${pid}/task`);
  return {
    ticks: Number(userTicks) + Number(systemTicks),
    wakeUps: threads.reduce((sum, id) => sum + field(`task/${id}/status`, "voluntary_ctxt_switches"), 0),
    descriptors: readdirSync(`/proc/${pid}/fd`).length,
    residentKb: field("status", "VmRSS"),
  };
}
