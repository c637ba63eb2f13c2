// Lists a capture node's pixel formats, sizes and frame rates. None of this talks to a USB camera, except TRY_FMT.
import type { Area } from "../control/value.ts";
import { asDeviceError } from "../device/device.ts";
import type { StreamMode } from "../generated/types.ts";
import { modesOf, nearestSize } from "../stream/modes.ts";
import { sameSize, type Stream } from "../stream/stream.ts";
import { LIMITS } from "../text/limits.ts";
import { FORMAT_DESCRIPTION, FRAME_INTERVAL, FRAME_SIZE, NAME_BYTES, readText } from "./abi.ts";
import type { Channel } from "./channel.ts";
import { areaAt, intervalAt, pixelFormatCode, pixelFormatName, rateAt, sendFormat, type Interval } from "./format.ts";

const DISCRETE = 1;
const STEPWISE = 3;

/** See `DeviceStream.modes` for `wanted`. */
export async function listModes(channel: Channel, type: number, wanted?: Stream): Promise<StreamMode[]> {
  const described = await list(channel, "ENUM_FMT", FORMAT_DESCRIPTION.size, [type]);
  const formats = described.map((buffer) => ({
    pixel_format: pixelFormatName(buffer.readUInt32LE(FORMAT_DESCRIPTION.pixelFormat)),
    description: readText(buffer, FORMAT_DESCRIPTION.description, NAME_BYTES),
  }));
  const modes: StreamMode[] = [];
  for (const format of modesOf(formats, wanted?.pixel_format)) {
    for (const mode of await sizesOf(channel, type, format, wanted?.size)) {
      if (modes.length >= LIMITS.modes) return modes;
      const size = mode.size ?? wanted?.size;
      const hasIt = size && sameSize(nearestSize(mode, size), size);
      modes.push(hasIt ? { ...mode, ...(await ratesOf(channel, mode.pixel_format, size)) } : mode);
    }
  }
  return modes;
}

/** The intervals of a size that has single ones, in the driver's own fractions. */
export async function listIntervals(channel: Channel, pixelFormat: string, size: Area): Promise<Interval[]> {
  return discreteIn(await intervalEntries(channel, pixelFormat, size));
}

async function sizesOf(channel: Channel, type: number, format: StreamMode, wanted?: Area): Promise<StreamMode[]> {
  const entries = await list(channel, "ENUM_FRAMESIZES", FRAME_SIZE.size, [pixelFormatCode(format.pixel_format)]);
  if (entries.length > 0) return entries.map((buffer) => ({ ...format, ...sizesIn(buffer) }));
  if (!wanted) return [format];
  // With no list, the size that the driver would make of the wanted one is all that can be known.
  const tried = await sendFormat(channel, "TRY_FMT", type, { pixel_format: format.pixel_format, size: wanted }).catch(
    asDeviceError,
  );
  return ["size" in tried && tried.pixel_format === format.pixel_format ? { ...format, size: tried.size } : format];
}

function sizesIn(buffer: Buffer): Partial<StreamMode> {
  if (buffer.readUInt32LE(FRAME_SIZE.type) === DISCRETE) return { size: areaAt(buffer, FRAME_SIZE.width) };
  const part = (at: number): Area => areaAt(buffer, FRAME_SIZE.width + 4 * at, FRAME_SIZE.minHeight - FRAME_SIZE.width);
  return { sizeRange: { min: part(0), max: part(1), step: part(2) } };
}

async function ratesOf(channel: Channel, pixelFormat: string, size: Area): Promise<Partial<StreamMode>> {
  const entries = await intervalEntries(channel, pixelFormat, size);
  const [first] = entries;
  if (!first) return {};
  const kind = first.readUInt32LE(FRAME_INTERVAL.type);
  if (kind === DISCRETE) return { fps: [...new Set(discreteIn(entries).flatMap((each) => rateAt(each) ?? []))] };
  // The shortest interval is the highest rate.
  const [max, min] = [FRAME_INTERVAL.min, FRAME_INTERVAL.max].map((offset) => rateAt(intervalAt(first, offset)));
  const { seconds, frames } = intervalAt(first, FRAME_INTERVAL.step);
  const step = kind === STEPWISE && seconds > 0 && frames > 0 ? { intervalStep: seconds / frames } : {};
  return min && max ? { fpsRange: { min, max, ...step } } : {};
}

function intervalEntries(channel: Channel, pixelFormat: string, { width, height }: Area): Promise<Buffer[]> {
  return list(channel, "ENUM_FRAMEINTERVALS", FRAME_INTERVAL.size, [pixelFormatCode(pixelFormat), width, height]);
}

function discreteIn(entries: readonly Buffer[]): Interval[] {
  return entries
    .filter((buffer) => buffer.readUInt32LE(FRAME_INTERVAL.type) === DISCRETE)
    .map((buffer) => intervalAt(buffer, FRAME_INTERVAL.min));
}

/** Each of these structures starts with an index, which the 32-bit `fields` follow. */
async function list(
  channel: Channel,
  request: "ENUM_FMT" | "ENUM_FRAMESIZES" | "ENUM_FRAMEINTERVALS",
  size: number,
  fields: readonly number[],
): Promise<Buffer[]> {
  const entries: Buffer[] = [];
  // Some drivers ignore the index, and would answer for ever.
  for (let index = 0; index < LIMITS.modeList; index++) {
    const buffer = Buffer.alloc(size);
    [index, ...fields].forEach((number, at) => buffer.writeUInt32LE(number, 4 * at));
    if (await channel.call(request, buffer)) break;
    // uvcvideo lists a size twice when the camera does.
    if (!entries.some((entry) => entry.subarray(4).equals(buffer.subarray(4)))) entries.push(buffer);
  }
  return entries;
}
