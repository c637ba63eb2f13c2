// The present format and frame rate of a capture node, as the driver's structures hold them.
import type { Area } from "../control/value.ts";
import { rateOf, type Stream } from "../stream/stream.ts";
import { BUFFER_TYPE, PIX_FORMAT, PLANAR_FORMAT, STREAM_PARM } from "./abi.ts";
import { deviceError, type Channel } from "./channel.ts";

const BIG_ENDIAN = 0x80000000;
const RATE_CAN_BE_SET = 0x1000;
const LONGEST_FRACTION = 10_000;

/** The time for which a frame lasts: `seconds / frames`. */
export interface Interval {
  seconds: number;
  frames: number;
}

/** "MJPG", "Y16" or "Y16-BE". */
export function pixelFormatName(code: number): string {
  const text = String.fromCharCode(...[0, 8, 16, 24].map((shift) => ((code & ~BIG_ENDIAN) >>> shift) & 0xff));
  if (!/^[!-~][ -~]{3}$/.test(text)) return `0x${code.toString(16).padStart(8, "0")}`;
  return text.trimEnd() + (code & BIG_ENDIAN ? "-BE" : "");
}

export function pixelFormatCode(name: string): number {
  if (/^0x[\da-f]{8}$/i.test(name)) return Number(name);
  const [, text = name, suffix] = /^(.+)(-BE)$/.exec(name) ?? [];
  return (Buffer.from(text.padEnd(4), "latin1").readUInt32LE() | (suffix ? BIG_ENDIAN : 0)) >>> 0;
}

export function areaAt(buffer: Buffer, offset: number, apart = 4): Area {
  return { width: buffer.readUInt32LE(offset), height: buffer.readUInt32LE(offset + apart) };
}

export function intervalAt(buffer: Buffer, offset: number): Interval {
  return { seconds: buffer.readUInt32LE(offset), frames: buffer.readUInt32LE(offset + 4) };
}

export function rateAt({ frames, seconds }: Interval): number | undefined {
  return rateOf(frames, seconds);
}

/** The simplest fraction that is this rate. 29.97 stands for television's 30000/1001. */
export function intervalFor(fps: number): Interval {
  const television = Math.round(fps * 1.001) * 1000;
  if (!Number.isInteger(fps) && rateOf(television, 1001) === fps) return { seconds: 1001, frames: television };
  let seconds = 1;
  while (seconds < LONGEST_FRACTION && rateOf(Math.round(fps * seconds), seconds) !== fps) seconds++;
  return { seconds, frames: Math.round(fps * seconds) };
}

/** Nothing when the driver has no format to tell. */
export async function readFormat(channel: Channel, type: number): Promise<Stream | undefined> {
  const buffer = await getFormat(channel, type);
  return buffer && pictureIn(buffer, channel);
}

/** Resolves to what the driver made of it, which may be something else. Throws DeviceError on a refusal. */
export async function sendFormat(
  channel: Channel,
  request: "S_FMT" | "TRY_FMT",
  type: number,
  { pixel_format, size }: Stream,
): Promise<Stream> {
  const buffer = await getFormat(channel, type);
  if (!buffer) throw deviceError("ENOTTY");
  const body = buffer.subarray(channel.descriptor.abi.format.body);
  if (pixel_format) body.writeUInt32LE(pixelFormatCode(pixel_format), PIX_FORMAT.pixelFormat);
  if (size) body.writeUInt32LE(size.width, PIX_FORMAT.width);
  if (size) body.writeUInt32LE(size.height, PIX_FORMAT.height);
  // A driver would keep the old format's longer rows as padding.
  if (type === BUFFER_TYPE.capture) body.fill(0, PIX_FORMAT.bytesPerLine, PIX_FORMAT.colorspace);
  else body.fill(0, PLANAR_FORMAT.planes, PLANAR_FORMAT.planeCount);
  const errno = await channel.call(request, buffer);
  if (errno) throw deviceError(errno);
  return pictureIn(buffer, channel);
}

/** Nothing when the driver knows no frame rate. */
export async function readRate(
  channel: Channel,
  type: number,
): Promise<{ fps?: number; fixedRate: boolean } | undefined> {
  const buffer = await get(channel, "G_PARM", STREAM_PARM.size, type);
  if (!buffer) return undefined;
  const fixedRate = !(buffer.readUInt32LE(STREAM_PARM.capability) & RATE_CAN_BE_SET);
  return { fps: rateAt(intervalAt(buffer, STREAM_PARM.interval)), fixedRate };
}

/** Throws DeviceError on a refusal. The driver may take another interval in silence. */
export async function sendInterval(channel: Channel, type: number, { seconds, frames }: Interval): Promise<void> {
  const buffer = await get(channel, "G_PARM", STREAM_PARM.size, type);
  buffer?.writeUInt32LE(seconds, STREAM_PARM.interval);
  buffer?.writeUInt32LE(frames, STREAM_PARM.interval + 4);
  const errno = buffer ? await channel.call("S_PARM", buffer) : "ENOTTY";
  if (errno) throw deviceError(errno);
}

function getFormat(channel: Channel, type: number): Promise<Buffer | undefined> {
  return get(channel, "G_FMT", channel.descriptor.abi.format.size, type);
}

async function get(
  channel: Channel,
  request: "G_FMT" | "G_PARM",
  size: number,
  type: number,
): Promise<Buffer | undefined> {
  const buffer = Buffer.alloc(size);
  buffer.writeUInt32LE(type);
  return (await channel.call(request, buffer)) ? undefined : buffer;
}

function pictureIn(buffer: Buffer, { descriptor }: Channel): Stream {
  const body = buffer.subarray(descriptor.abi.format.body);
  return {
    pixel_format: pixelFormatName(body.readUInt32LE(PIX_FORMAT.pixelFormat)),
    size: areaAt(body, PIX_FORMAT.width),
  };
}
