export type NodeKind = "video" | "subdevice" | "radio" | "vbi" | "sdr" | "touch" | "metadata" | "codec";

/** What tells one device from another. A recording, or a node that cannot be opened, knows only some of it. */
export interface Identity {
  /** The node, such as /dev/video1. */
  path?: string;
  kind?: NodeKind;
  card?: string;
  driver?: string;
  bus?: string;
  /** Vendor and product, as in 046d:082d. Empty when the device is known not to be on USB. */
  usb?: string;
  /** Empty when the device is known to have none. */
  serial?: string;
  /** The USB port chain, as in 1-2.3. Empty when the device is known not to be on USB. */
  port?: string;
  /** Another device with the same USB ID and serial was present. */
  sharedSerial?: boolean;
  /** Tells apart the nodes of one piece of hardware. */
  index?: number;
}

export const MATCH_KEYS = ["usb", "serial", "port", "card", "driver", "bus", "path"] as const;
export type MatchKey = (typeof MATCH_KEYS)[number];
export type Match = Partial<Record<MatchKey, string>>;

/** What stays the same when the device is renumbered or moved. */
export function modelKey({ driver, usb, serial, card, kind, index }: Identity): string {
  // uvcvideo has changed how it builds the card name, so on USB the name does not count.
  return JSON.stringify([driver, usb || card, serial, kind, index]);
}

export function placeKey({ port, bus }: Identity): string {
  return port || (bus ?? "");
}

/** A serial that nothing else shares follows the camera from port to port. */
export function hasOwnSerial({ serial, sharedSerial }: Identity): boolean {
  return Boolean(serial) && !sharedSerial;
}

export function isSameDevice(a: Identity, b: Identity): boolean {
  return modelKey(a) === modelKey(b) && ((hasOwnSerial(a) && hasOwnSerial(b)) || placeKey(a) === placeKey(b));
}
