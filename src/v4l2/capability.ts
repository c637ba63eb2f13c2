import type { Identity } from "../device/identity.ts";
import { CAPABILITY, NAME_BYTES, readText } from "./abi.ts";
import type { Descriptor } from "./descriptor.ts";

const DRIVER_BYTES = 16;
const HAS_DEVICE_CAPS = 0x80000000;
const METADATA = 0x00800000 | 0x08000000;
const MEMORY_TO_MEMORY = 0x0000c000;
const VIDEO = 0x00003007;

export interface Driver {
  name: string;
  /** The kernel's, a byte for each part: 0x060c00 is 6.12.0. */
  version: number;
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
  return { identity, driver: { name, version: buffer.readUInt32LE(CAPABILITY.version) } };
}
