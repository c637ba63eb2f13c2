import type { Diagnostic } from "../text/diagnostic.ts";
import { printable } from "../text/escape.ts";
import type { Device } from "./device.ts";
import type { Identity } from "./identity.ts";

/** A device that has been found and not yet opened. */
export interface Candidate {
  identity: Identity;
  /** The file, when this is a recorded device. */
  recording?: string;
  /** Only its interface tells it from another camera in the same USB device. */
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
}

/** "Lab Webcam (/dev/video1)" */
export function labelOf({ identity, recording }: Pick<Candidate, "identity" | "recording">): string {
  const place = recording ?? identity.path ?? "unknown node";
  return printable(identity.card ? `${identity.card} (${place})` : place);
}

export async function withDevice<T>(candidate: Candidate, use: (device: Device) => Promise<T>): Promise<T> {
  const device = await candidate.open();
  try {
    return await use(device);
  } finally {
    await device.close();
  }
}
