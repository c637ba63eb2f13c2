import { explainLoss } from "../apply/session.ts";
import { labelOf, withDevice, type Candidate } from "../device/candidate.ts";
import { asDeviceError, type Device } from "../device/device.ts";
import { NoDevice, Refusal } from "../text/diagnostic.ts";

/** Opens a device only to read it. Throws Refusal. */
export function reading<T>(candidate: Candidate, read: (device: Device) => Promise<T>): Promise<T> {
  return refusingLoss(candidate, withDevice(candidate, read));
}

/** Throws Refusal when the device goes away, or stops answering. */
export function refusingLoss<T>(candidate: Candidate, read: Promise<T>): Promise<T> {
  return read.catch((thrown: unknown) => {
    if (thrown instanceof Refusal) throw thrown;
    const failure = asDeviceError(thrown);
    throw new (failure.fault === "gone" ? NoDevice : Refusal)(explainLoss(failure, labelOf(candidate)));
  });
}
