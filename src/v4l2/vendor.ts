// The vendor settings of a node. Their code and their table load only when one is named, or the camera has a known unit.
import type { Control, Write } from "../control/control.ts";
import type { VendorControl } from "../control/vendor.ts";
import type { Device } from "../device/device.ts";
import type { Units, VendorSettings } from "../vendor/settings.ts";
import type { Channel } from "./channel.ts";

export interface UsbNode {
  /** Vendor and product. Empty when the device is not on USB. */
  usb: string;
  /** The node's own folder in sysfs. */
  folder: string;
}

export class V4l2Vendor {
  readonly #channel: Channel;
  readonly #device: Device;
  readonly #node: UsbNode | undefined;
  #units: Promise<Units> | undefined;
  #settings: Promise<VendorSettings> | undefined;

  constructor(channel: Channel, device: Device, node?: UsbNode) {
    this.#channel = channel;
    this.#device = device;
    this.#node = node;
  }

  /** The known ones that are not among these V4L2 controls already. */
  async readAll(v4l2: readonly Control[]): Promise<Control[]> {
    const known = this.#node?.usb && (await this.#listUnits()).hasKnown;
    return known ? (await this.#load()).readAll(v4l2) : [];
  }

  async read(ids: readonly number[], declared: readonly VendorControl[]): Promise<Control[]> {
    return ids.length > 0 ? (await this.#load()).read(ids, declared) : [];
  }

  async write(writes: readonly Write[]): Promise<void> {
    if (writes.length > 0) await (await this.#load()).write(writes);
  }

  #listUnits(): Promise<Units> {
    return (this.#units ??= import("./extension.ts").then(({ unitsOf }) => unitsOf(this.#channel, this.#node)));
  }

  #load(): Promise<VendorSettings> {
    return (this.#settings ??= Promise.all([import("../vendor/settings.ts"), this.#listUnits()]).then(
      ([{ VendorSettings }, units]) => new VendorSettings(units, this.#device),
    ));
  }
}
