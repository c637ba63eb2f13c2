import { error, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import { printable } from "../text/escape.ts";
import type { Device } from "./device.ts";
import type { Events } from "./events.ts";
import { isSameDevice, type Identity } from "./identity.ts";

/** A device that has been found and not yet opened. */
export interface Candidate {
  identity: Identity;
  /** The file, when this is a recorded device. */
  recording?: string;
  /** Its USB device holds another camera, on another interface. */
  sharesUsbDevice?: boolean;
  /** Why it cannot be opened. */
  problem?: Diagnostic;
  /** udev's symlinks to the node, in this folder of /dev/v4l. */
  links(folder: "by-id" | "by-path"): string[];
  /** Whether a `path` pattern names this node. Undefined when a recording cannot tell. */
  isAt(pattern: string): boolean | undefined;
  /** Throws Refusal when that fails. */
  open(): Promise<Device>;
}

/** Where real devices come from. */
export interface Host {
  /** The nodes present. Those that `wanted` rules out by USB identity and path alone are not opened, nor listed. */
  discover(wanted?: (candidate: Candidate) => boolean): Promise<Candidate[]>;
  /** The node at this path, or nothing when no device is there. Throws Refusal for a node of another kind. */
  locate(path: string): Promise<Candidate | undefined>;
  /** Starts to listen for changes to devices and files. Throws Refusal when that fails. */
  listen(): Promise<Events>;
}

/** "Lab Webcam (/dev/video1)" */
export function labelOf({ identity, recording }: Pick<Candidate, "identity" | "recording">): string {
  const place = recording ?? identity.path ?? "unknown node";
  return printable(identity.card ? `${identity.card} (${place})` : place);
}

/** Whether a stored identity is this device's. One that has no interface can fit both cameras of a USB device. */
export function recognise(stored: Identity, { identity, sharesUsbDevice }: Candidate): "same" | "other" | "unsure" {
  if (stored.interface !== undefined && identity.interface !== undefined) {
    return isSameDevice(stored, identity) ? "same" : "other";
  }
  if (!isSameDevice({ ...stored, interface: undefined }, { ...identity, interface: undefined })) return "other";
  return sharesUsbDevice ? "unsure" : "same";
}

/** Throws Refusal when two cameras fit. `what` names the file that holds the identity. */
export function findStored(
  stored: Identity,
  present: readonly Candidate[],
  what: string,
  fix: string,
): Candidate | undefined {
  const found = present.find((candidate) => recognise(stored, candidate) !== "other");
  if (!found || recognise(stored, found) === "same") return found;
  const summary = `${what} fits two cameras in one USB device: it has no record of which interface it is for`;
  throw new Refusal(error("ambiguous-device", summary, `An earlier camstate wrote it. ${fix}`));
}

export async function withDevice<T>(candidate: Candidate, use: (device: Device) => Promise<T>): Promise<T> {
  const device = await candidate.open();
  try {
    return await use(device);
  } finally {
    await device.close();
  }
}
