import { existsSync, readFile, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Identity, NodeKind } from "../device/identity.ts";
import { orUndefined } from "../files/errors.ts";

const KINDS: Record<string, NodeKind> = {
  video: "video",
  "v4l-subdev": "subdevice",
  radio: "radio",
  vbi: "vbi",
  swradio: "sdr",
  "v4l-touch": "touch",
};

export function kindByName(name: string): NodeKind | undefined {
  const stem = /^(.*?)\d+$/.exec(name)?.[1] ?? "";
  return Object.hasOwn(KINDS, stem) ? KINDS[stem] : undefined;
}

export interface SysfsFacts {
  /** What holds whether or not the node can be opened. */
  certain: Identity;
  /** Stands in for QUERYCAP, on a sub-device or a node that cannot be opened. */
  fallback: Identity;
}

/** `folder` is the node's own, such as /sys/dev/char/81:0. A container may have none. */
export async function readSysfs(folder: string): Promise<SysfsFacts> {
  const own = orUndefined(() => realpathSync.native(folder));
  const hardware = orUndefined(() => realpathSync.native(join(folder, "device")));
  const usbFolder = hardware && usbDeviceAbove(hardware);
  const fromUsb = (name: string): Promise<string> | string => (usbFolder ? attribute(usbFolder, name) : "");
  const [card, index, vendor, product, serial, usbInterface] = await Promise.all([
    attribute(folder, "name"),
    attribute(folder, "index"),
    fromUsb("idVendor"),
    fromUsb("idProduct"),
    fromUsb("serial"),
    usbFolder ? attribute(hardware, "bInterfaceNumber") : "",
  ]);
  const kind = own && kindByName(basename(own));
  const driver = hardware && orUndefined(() => basename(realpathSync.native(join(hardware, "driver"))));
  return {
    certain: {
      ...(kind ? { kind } : {}),
      usb: usbFolder ? `${vendor}:${product}` : "",
      serial,
      port: usbFolder ? basename(usbFolder) : "",
      interface: usbInterface && String(parseInt(usbInterface, 16)),
      ...(index ? { index: Number(index) } : {}),
    },
    fallback: { card, driver: driver ?? "", ...(kind === "subdevice" ? { bus: basename(hardware ?? "") } : {}) },
  };
}

function usbDeviceAbove(folder: string): string | undefined {
  if (existsSync(join(folder, "idVendor"))) return folder;
  return dirname(folder) === folder ? undefined : usbDeviceAbove(dirname(folder));
}

/** Asynchronous, since reading a serial waits for the USB device's lock. */
function attribute(folder: string, name: string): Promise<string> {
  return new Promise((resolve) =>
    readFile(join(folder, name), "utf8", (failure, text) => resolve(failure ? "" : text.trim())),
  );
}
