// The USB descriptors of a UVC 1.0 camera with one small uncompressed format on a bulk endpoint.
import { bytes, u16, u24, u32, u8 } from "./bytes.ts";
import type { CameraDescription } from "./description.ts";
import { CONTROL_NAMES, CONTROLS, ENTITY, INTERFACE } from "./uvc.ts";

const WIDTH = 160;
const HEIGHT = 120;
export const FRAME_BYTES = WIDTH * HEIGHT * 2;
/** In units of 100 ns. */
export const FRAME_INTERVAL = 1_000_000;
export const CONTROL_PACKET_SIZE = 64;
export const VIDEO_ENDPOINT = 0x81;
export const VIDEO_PACKET_SIZE = 512;
export const VIDEO_CLASS = 14;
export const SUBCLASS = { control: 1, streaming: 2, collection: 3 } as const;
/** Class, subclass and protocol of a device whose interfaces are grouped by an association. */
export const DEVICE_CLASS = u8(0xef, 2, 1);

const TYPE = { device: 1, configuration: 2, string: 3, interface: 4, endpoint: 5, association: 11, class: 0x24 };
const YUY2_GUID = bytes(Buffer.from("YUY2"), Buffer.from("00001000800000aa00389b71", "hex"));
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

function string({ manufacturer = "Lab", product, serial }: CameraDescription, index: number): Buffer | undefined {
  if (index === 0) return descriptor(TYPE.string, u16(US_ENGLISH));
  const text = [manufacturer, product, serial][index - 1];
  return text === undefined ? undefined : descriptor(TYPE.string, Buffer.from(text, "utf16le"));
}

function configuration(camera: CameraDescription): Buffer {
  const association = descriptor(TYPE.association, u8(0, 2, VIDEO_CLASS, SUBCLASS.collection, 0, 0));
  const body = bytes(association, controlInterface(camera), streamingInterface());
  return bytes(descriptor(TYPE.configuration, u16(9 + body.length), u8(2, 1, 0, 0x80, 250)), body);
}

function controlInterface(camera: CameraDescription): Buffer {
  const bitmap = (entity: number) => {
    const present = CONTROL_NAMES.filter((name) => camera.controls[name] && CONTROLS[name].entity === entity);
    return bytes(u8(3), u24(present.reduce((bits, name) => bits | (1 << CONTROLS[name].bit), 0)));
  };
  const input = descriptor(TYPE.class, u8(2, ENTITY.camera), u16(0x201), u8(0, 0), u16(0, 0, 0), bitmap(ENTITY.camera));
  const unit = descriptor(
    TYPE.class,
    u8(5, ENTITY.processing, ENTITY.camera),
    u16(0),
    bitmap(ENTITY.processing),
    u8(0),
  );
  const output = descriptor(TYPE.class, u8(3, ENTITY.output), u16(0x101), u8(0, ENTITY.processing, 0));
  const entities = bytes(input, unit, output);
  const header = descriptor(
    TYPE.class,
    u8(1),
    u16(0x100, 13 + entities.length),
    u32(48_000_000),
    u8(1, INTERFACE.streaming),
  );
  const standard = descriptor(TYPE.interface, u8(INTERFACE.control, 0, 0, VIDEO_CLASS, SUBCLASS.control, 0, 0));
  return bytes(standard, header, entities);
}

function streamingInterface(): Buffer {
  const bitRate = FRAME_BYTES * 8 * (10_000_000 / FRAME_INTERVAL);
  const format = descriptor(TYPE.class, u8(4, 1, 1), YUY2_GUID, u8(16, 1, 0, 0, 0, 0));
  const timing = bytes(u32(bitRate, bitRate, FRAME_BYTES, FRAME_INTERVAL), u8(1), u32(FRAME_INTERVAL));
  const frame = descriptor(TYPE.class, u8(5, 1, 0), u16(WIDTH, HEIGHT), timing);
  const length = 14 + format.length + frame.length;
  const header = descriptor(TYPE.class, u8(1, 1), u16(length), u8(VIDEO_ENDPOINT, 0, ENTITY.output, 0, 0, 0, 1, 0));
  const endpoint = descriptor(TYPE.endpoint, u8(VIDEO_ENDPOINT, 2), u16(VIDEO_PACKET_SIZE), u8(0));
  const standard = descriptor(TYPE.interface, u8(INTERFACE.streaming, 0, 1, VIDEO_CLASS, SUBCLASS.streaming, 0, 0));
  return bytes(standard, header, format, frame, endpoint);
}
