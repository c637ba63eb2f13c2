// A USB camera's extension units: their descriptors from sysfs, and UVCIOC_CTRL_QUERY.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { DeviceError } from "../device/device.ts";
import { GUIDS } from "../generated/vendor-guids.js";
import { extensionUnits, type ExtensionUnit } from "../vendor/descriptors.ts";
import type { Address, Units } from "../vendor/settings.ts";
import { UVC_QUERY, UVC_REQUEST } from "./abi.ts";
import { deviceError, type Channel } from "./channel.ts";
import type { UsbNode } from "./vendor.ts";

/** This costs no USB transfer. */
async function listUnits(folder: string): Promise<ExtensionUnit[]> {
  // Joining would drop the "..", which has to follow the link.
  const [control, usb] = [join(folder, "device"), `${join(folder, "device")}/..`];
  const [descriptors, configuration, number] = await Promise.all(
    [`${usb}/descriptors`, `${usb}/bConfigurationValue`, `${control}/bInterfaceNumber`].map((path) =>
      readFile(path).catch(() => undefined),
    ),
  );
  if (!descriptors) return [];
  return extensionUnits(descriptors, {
    configuration: parseInt(String(configuration), 10),
    interface: parseInt(String(number), 16),
  });
}

export async function unitsOf(channel: Channel, node: UsbNode | undefined): Promise<Units> {
  const list = node?.usb ? await listUnits(node.folder) : [];
  return {
    usb: node?.usb ?? "",
    list,
    hasKnown: list.some(({ guid }) => GUIDS.includes(guid)),
    async length(address) {
      const answer = await query(channel, address, UVC_REQUEST.GET_LEN, Buffer.alloc(2));
      return Buffer.isBuffer(answer) ? answer.readUInt16LE() : answer;
    },
    get: (address, length) => query(channel, address, UVC_REQUEST.GET_CUR, Buffer.alloc(length)),
    async set(address, payload) {
      const answer = await query(channel, address, UVC_REQUEST.SET_CUR, payload);
      return Buffer.isBuffer(answer) ? undefined : answer;
    },
  };
}

async function query(channel: Channel, address: Address, request: number, data: Buffer): Promise<Buffer | DeviceError> {
  const { abi, addressOf } = channel.descriptor;
  const dataAt = abi.uvcQuery.size;
  // The header and the data share one buffer, so the data cannot be collected during the call.
  const buffer = Buffer.alloc(dataAt + data.length);
  const pointer = addressOf(buffer) + BigInt(dataAt);
  buffer.writeUInt8(address.unit, UVC_QUERY.unit);
  buffer.writeUInt8(address.selector, UVC_QUERY.selector);
  buffer.writeUInt8(request, UVC_QUERY.request);
  buffer.writeUInt16LE(data.length, UVC_QUERY.length);
  if (abi.pointerSize === 8) buffer.writeBigUInt64LE(pointer, UVC_QUERY.data);
  else buffer.writeUInt32LE(Number(BigInt.asUintN(32, pointer)), UVC_QUERY.data);
  data.copy(buffer, dataAt);
  const errno = await channel.call("UVC_QUERY", buffer, request !== UVC_REQUEST.SET_CUR);
  return errno ? deviceError(errno) : buffer.subarray(dataAt);
}
