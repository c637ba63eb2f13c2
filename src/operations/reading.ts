import { explainLoss } from "../apply/session.ts";
import { labelOf, withDevice, type Candidate } from "../device/candidate.ts";
import { asDeviceError, type Device } from "../device/device.ts";
import { Refusal } from "../text/diagnostic.ts";

/** Opens a device only to read it. Throws Refusal, also when the device goes away meanwhile. */
export function reading<T>(candidate: Candidate, read: (device: Device) => Promise<T>): Promise<T> {
  return withDevice(candidate, read).catch((thrown: unknown) => {
    throw thrown instanceof Refusal ? thrown : new Refusal(explainLoss(asDeviceError(thrown), labelOf(candidate)));
  });
}
