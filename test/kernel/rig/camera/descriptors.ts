// The USB descriptors of a UVC 1.0 camera that streams on bulk endpoints.
import { bytes, u16, u24, u32, u8 } from "./bytes.ts";
import type { CameraDescription, ExtensionUnit } from "./description.ts";
import { listFunctions, type Size, type VideoFunction } from "./functions.ts";
import { frameBytes } from "./picture.ts";
import { CONTROL_NAMES, CONTROLS, frameInterval } from "./uvc.ts";

export const CONTROL_PACKET_SIZE = 64;
export const VIDEO_PACKET_SIZE = 512;
export const VIDEO_CLASS = 14;
export const SUBCLASS = { control: 1, streaming: 2, collection: 3 } as const;
/** Class, subclass and protocol of a device whose interfaces are grouped by an association. */
export const DEVICE_CLASS = u8(0xef, 2, 1);

const TYPE = { device: 1, configuration: 2, string: 3, interface: 4, endpoint: 5, association: 11, class: 0x24 };
const UNCOMPRESSED = { YUYV: { name: "YUY2", depth: 16 }, GREY: { name: "Y800", depth: 8 } };
const FORMAT_GUID_TAIL = Buffer.from("00001000800000aa00389b71", "hex");
const FIRST_FUNCTION_NAME = 4;
const US_ENGLISH = 0x0409;

export function findDescriptor(camera: CameraDescription, type: number, index: number): Buffer | undefined {
  if (type === TYPE.device) return device(camera);
  if (type === TYPE.configuration) return configuration(camera);
  return type === TYPE.string ? string(camera, index) : undefined;
}

/** Vendor, product and device version. */
export function identity(camera: CameraDescription): Buffer {
  return u16(...camera.usb_id.split(":").map((part) => parseInt(part, 16)), 0x100);
}

function descriptor(type: number, ...parts: Buffer[]): Buffer {
  const body = bytes(...parts);
  return bytes(u8(body.length + 2, type), body);
}

function device(camera: CameraDescription): Buffer {
  const strings = u8(1, 2, camera.serial ? 3 : 0);
  return descriptor(TYPE.device, u16(0x200), DEVICE_CLASS, u8(CONTROL_PACKET_SIZE), identity(camera), strings, u8(1));
}

function string(camera: CameraDescription, index: number): Buffer | undefined {
  if (index === 0) return descriptor(TYPE.string, u16(US_ENGLISH));
  const { manufacturer = "Lab", product, serial } = camera;
  const text = [manufacturer, product, serial, ...listFunctions(camera).map(({ name }) => name)][index - 1];
  return text === undefined ? undefined : descriptor(TYPE.string, Buffer.from(text, "utf16le"));
}

function configuration(camera: CameraDescription): Buffer {
  const functions = listFunctions(camera);
  const body = bytes(
    ...functions.flatMap((video, index) => {
      const { control } = video.interfaces;
      const name = video.name ? FIRST_FUNCTION_NAME + index : 0;
      return [
        descriptor(TYPE.association, u8(control, 2, VIDEO_CLASS, SUBCLASS.collection, 0, name)),
        descriptor(TYPE.interface, u8(control, 0, 0, VIDEO_CLASS, SUBCLASS.control, 0, name)),
        controlEntities(camera, video),
        streamingInterface(video, camera.stepwiseRates),
      ];
    }),
  );
  return bytes(descriptor(TYPE.configuration, u16(9 + body.length), u8(2 * functions.length, 1, 0, 0x80, 250)), body);
}

/** One chain: the camera, the processing unit, each extension unit, the output. */
function controlEntities({ controls }: CameraDescription, video: VideoFunction): Buffer {
  const bitmap = (entity: number) => {
    const present = CONTROL_NAMES.filter((name) => controls[name] && CONTROLS[name].entity === entity);
    return bytes(u8(3), u24(present.reduce((bits, name) => bits | (1 << CONTROLS[name].bit), 0)));
  };
  const { camera, processing, output } = video.entities;
  const source = (position: number) => video.extensions[position - 1]?.unit ?? processing;
  const entities = bytes(
    descriptor(TYPE.class, u8(2, camera), u16(0x201), u8(0, 0), u16(0, 0, 0), bitmap(camera)),
    descriptor(TYPE.class, u8(5, processing, camera), u16(0), bitmap(processing), u8(0)),
    ...video.extensions.map((unit, position) => extensionUnit(unit, source(position))),
    descriptor(TYPE.class, u8(3, output), u16(0x101), u8(0, source(video.extensions.length), 0)),
  );
  const streams = u8(1, video.interfaces.streaming);
  return bytes(descriptor(TYPE.class, u8(1), u16(0x100, 13 + entities.length), u32(48_000_000), streams), entities);
}

function extensionUnit({ unit, guid, selectors, others = [] }: ExtensionUnit, source: number): Buffer {
  const present = [...Object.values(selectors).map(({ selector }) => selector), ...others];
  const bitmap = Buffer.alloc(Math.max(4, Math.ceil(Math.max(...present) / 8)));
  for (const bit of present.map((selector) => selector - 1)) {
    bitmap.writeUInt8(bitmap.readUInt8(bit >> 3) | (1 << (bit & 7)), bit >> 3);
  }
  // A GUID's first three groups are stored little-endian.
  const groups = guid.split("-").map((group) => Buffer.from(group, "hex"));
  const stored = groups.map((group, index) => (index < 3 ? group.reverse() : group));
  return descriptor(TYPE.class, u8(6, unit), ...stored, u8(present.length, 1, source, bitmap.length), bitmap, u8(0));
}

function streamingInterface({ interfaces, endpoint, entities, formats }: VideoFunction, stepwise = false): Buffer {
  const body = bytes(
    ...formats.flatMap((sizes, index) => [
      format(sizes, index + 1),
      ...sizes.map((size, at) => frame(size, at, stepwise)),
    ]),
  );
  const length = u16(13 + formats.length + body.length);
  const links = u8(endpoint, 0, entities.output, 0, 0, 0, 1);
  return bytes(
    descriptor(TYPE.interface, u8(interfaces.streaming, 0, 1, VIDEO_CLASS, SUBCLASS.streaming, 0, 0)),
    descriptor(TYPE.class, u8(1, formats.length), length, links, Buffer.alloc(formats.length)),
    body,
    descriptor(TYPE.endpoint, u8(endpoint, 2), u16(VIDEO_PACKET_SIZE), u8(0)),
  );
}

function format(sizes: Size[], number: number): Buffer {
  const fourcc = sizes[0]?.fourcc ?? "YUYV";
  if (fourcc === "MJPG") return descriptor(TYPE.class, u8(6, number, sizes.length, 0, 1, 0, 0, 0, 0));
  const { name, depth } = UNCOMPRESSED[fourcc];
  const guid = bytes(Buffer.from(name), FORMAT_GUID_TAIL);
  return descriptor(TYPE.class, u8(4, number, sizes.length), guid, u8(depth, 1, 0, 0, 0, 0));
}

function frame(size: Size, index: number, stepwise: boolean): Buffer {
  const intervals = size.rates.map(frameInterval);
  const sorted = intervals.toSorted((a, b) => a - b);
  const [shortest = 0, next = 0] = sorted;
  const bitRates = [Math.min(...size.rates), Math.max(...size.rates)].map((rate) =>
    Math.min(Math.round(rate * 8 * frameBytes(size)), 0xffffffff),
  );
  return descriptor(
    TYPE.class,
    u8(size.fourcc === "MJPG" ? 7 : 5, index + 1, 0),
    u16(size.width, size.height),
    u32(...bitRates, frameBytes(size), ...intervals.slice(0, 1)),
    u8(stepwise ? 0 : sorted.length),
    stepwise ? u32(shortest, Math.max(...sorted), next - shortest) : u32(...sorted),
  );
}
