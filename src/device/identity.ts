import type { DeviceIdentity } from "../generated/types.ts";

/** What tells one device from another. A recording, or a node that cannot be opened, knows only some of it. */
export type Identity = DeviceIdentity;
export type NodeKind = NonNullable<Identity["kind"]>;

export const MATCH_KEYS = ["usb", "serial", "port", "interface", "card", "driver", "bus", "path"] as const;
export type MatchKey = (typeof MATCH_KEYS)[number];
export type Match = Partial<Record<MatchKey, string>>;

/** What stays the same when the device is renumbered or moved. */
export function modelKey({ driver, usb, serial, card, kind, index, interface: usbInterface }: Identity): string {
  // uvcvideo has changed how it builds the card name, so on USB the name does not count.
  return JSON.stringify([driver, usb || card, serial, kind, index, ...(usbInterface ? [usbInterface] : [])]);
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
