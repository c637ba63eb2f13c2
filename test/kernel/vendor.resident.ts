// What vendor.test.ts calls inside the guest.
import { closeSync, openSync } from "node:fs";
import koffi from "koffi";
import { storedGuid } from "../vendor/usb.ts";

const UVCIOC_CTRL_MAP = 0xc0607520;
const [MENU, UNSIGNED] = [3, 2];

const ioctl = koffi.load("libc.so.6").func("int ioctl(int, unsigned long, void *)");

/** Maps the LED's mode as uvcdynctrl does at plug-in, on a 64-bit machine. Returns the errno, or 0. */
export function mapLedMode(node: string, guid: string): number {
  const labels = ["Off", "On", "Blinking", "Auto"];
  const [mapping, menu] = [Buffer.alloc(96), Buffer.alloc(36 * labels.length)];
  for (const [at, label] of labels.entries()) menu.write(label, menu.writeUInt32LE(at, 36 * at));
  mapping.writeUInt32LE(0x0a046d05);
  mapping.write("LED1 Mode", 4);
  // The selector, then the size and the offset in bits.
  mapping.set([...storedGuid(guid), 9, 8, 8], 36);
  mapping.writeUInt32LE(MENU, 56);
  mapping.writeUInt32LE(UNSIGNED, 60);
  mapping.writeBigUInt64LE(koffi.address(menu), 64);
  mapping.writeUInt32LE(labels.length, 72);
  const fd = openSync(node, "r+");
  try {
    return ioctl(fd, UVCIOC_CTRL_MAP, mapping) < 0 ? koffi.errno() : 0;
  } finally {
    closeSync(fd);
  }
}
