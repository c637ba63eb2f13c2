import type { Device } from "../device/device.ts";
import type { StreamRecord } from "../generated/types.ts";
import { hasFixedRate, STREAM_IDS, streamOf } from "./controls.ts";

/** The present stream and every mode, as a snapshot holds them. Nothing for a device with no stream. */
export async function readStreamRecord(device: Device): Promise<StreamRecord | undefined> {
  const controls = await device.read(STREAM_IDS);
  const present = streamOf(controls);
  const modes = controls.length > 0 ? await device.stream.modes({ size: present.size }) : undefined;
  if (!modes && !present.size) return undefined;
  return { ...present, ...(hasFixedRate(controls) && { fixedRate: true }), ...(modes && { modes }) };
}
