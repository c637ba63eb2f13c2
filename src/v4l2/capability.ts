import type { Identity } from "../device/identity.ts";
import { BUFFER_TYPE, CAPABILITY, NAME_BYTES, readText } from "./abi.ts";
import type { Descriptor } from "./descriptor.ts";

const DRIVER_BYTES = 16;
const HAS_DEVICE_CAPS = 0x80000000;
const METADATA = 0x00800000 | 0x08000000;
const MEMORY_TO_MEMORY = 0x0000c000;
const VIDEO = 0x00003007;
const [CAPTURE, CAPTURE_MULTI_PLANAR] = [0x00000001, 0x00001000];
const END_OF_PIPELINE = 0x20000000;

export interface Driver {
  name: string;
  /** The kernel's, a byte for each part: 0x060c00 is 6.12.0. */
  version: number;
  /** The buffer type of the node's stream. Absent when it has none that can be set from here. */
  captureType?: number;
}

/** What QUERYCAP says. Nothing for a sub-device, which does not answer it. */
export async function queryCapability(
  descriptor: Descriptor,
): Promise<{ identity: Identity; driver: Driver } | undefined> {
  const buffer = Buffer.alloc(CAPABILITY.size);
  if (await descriptor.ioctl(descriptor.abi.request.QUERYCAP, buffer)) return undefined;
  const all = buffer.readUInt32LE(CAPABILITY.capabilities);
  const caps = all & HAS_DEVICE_CAPS ? buffer.readUInt32LE(CAPABILITY.deviceCaps) : all;
  const name = readText(buffer, CAPABILITY.driver, DRIVER_BYTES);
  const identity: Identity = {
    // A Raspberry Pi's image node can carry metadata as well, and is still a camera.
    ...(caps & MEMORY_TO_MEMORY ? { kind: "codec" } : caps & METADATA && !(caps & VIDEO) ? { kind: "metadata" } : {}),
    card: readText(buffer, CAPABILITY.card, NAME_BYTES).trim(),
    driver: name,
    bus: readText(buffer, CAPABILITY.bus, NAME_BYTES),
  };
  const version = buffer.readUInt32LE(CAPABILITY.version);
  return { identity, driver: { name, version, captureType: captureTypeOf(caps) } };
}

/** A codec's format dies with the handle, and a pipeline's must agree with sub-devices that another program sets up. */
function captureTypeOf(caps: number): number | undefined {
  if (caps & (MEMORY_TO_MEMORY | END_OF_PIPELINE)) return undefined;
  return caps & CAPTURE ? BUFFER_TYPE.capture : caps & CAPTURE_MULTI_PLANAR ? BUFFER_TYPE.multiPlanar : undefined;
}
