// Numbers from the USB Video Class specification, and the layout of each control's payload.

/** The infrared function's IDs are high, to leave the low ones to extension units. */
export const ENTITY = {
  interface: 0,
  camera: 1,
  processing: 2,
  output: 30,
  irCamera: 21,
  irProcessing: 22,
  irOutput: 23,
} as const;
export const REQUEST = {
  setCurrent: 0x01,
  getCurrent: 0x81,
  getMin: 0x82,
  getMax: 0x83,
  getStep: 0x84,
  getLength: 0x85,
  getInfo: 0x86,
  getDefault: 0x87,
} as const;
export const ERROR = {
  notReady: 1,
  wrongState: 2,
  outOfRange: 4,
  invalidControl: 6,
  invalidRequest: 7,
  unknown: 0xff,
} as const;

/** UVC counts frame intervals in units of 100 ns. */
export function frameInterval(fps: number): number {
  return Math.floor(10_000_000 / fps);
}

/** The camera refuses a request, with a UVC error code. */
export class Stall extends Error {
  readonly code: number;

  constructor(code: number) {
    super(`UVC error ${code}`);
    this.code = code;
  }
}

/** A list only for `pantilt`, and hex text only for an extension unit's selector. */
export type Value = number | number[] | string;

interface Layout {
  entity: number;
  selector: number;
  /** Its place in the entity's bmControls. */
  bit: number;
  /** Bytes in each field of the payload. */
  size: number;
  signed?: boolean;
  fields?: number;
}

const { camera, processing, irProcessing } = ENTITY;

const LAYOUTS = {
  ae_mode: { entity: camera, selector: 0x02, bit: 1, size: 1 },
  ae_priority: { entity: camera, selector: 0x03, bit: 2, size: 1 },
  exposure: { entity: camera, selector: 0x04, bit: 3, size: 4 },
  focus: { entity: camera, selector: 0x06, bit: 5, size: 2 },
  focus_auto: { entity: camera, selector: 0x08, bit: 17, size: 1 },
  zoom: { entity: camera, selector: 0x0b, bit: 9, size: 2 },
  pantilt: { entity: camera, selector: 0x0d, bit: 11, size: 4, signed: true, fields: 2 },
  privacy: { entity: camera, selector: 0x11, bit: 18, size: 1 },
  backlight: { entity: processing, selector: 0x01, bit: 8, size: 2 },
  brightness: { entity: processing, selector: 0x02, bit: 0, size: 2, signed: true },
  contrast: { entity: processing, selector: 0x03, bit: 1, size: 2 },
  gain: { entity: processing, selector: 0x04, bit: 9, size: 2 },
  power_line: { entity: processing, selector: 0x05, bit: 10, size: 1 },
  hue: { entity: processing, selector: 0x06, bit: 2, size: 2, signed: true },
  saturation: { entity: processing, selector: 0x07, bit: 3, size: 2 },
  sharpness: { entity: processing, selector: 0x08, bit: 4, size: 2 },
  gamma: { entity: processing, selector: 0x09, bit: 5, size: 2 },
  wb_temperature: { entity: processing, selector: 0x0a, bit: 6, size: 2 },
  wb_auto: { entity: processing, selector: 0x0b, bit: 12, size: 1 },
  hue_auto: { entity: processing, selector: 0x10, bit: 11, size: 1 },
  ir_brightness: { entity: irProcessing, selector: 0x02, bit: 0, size: 2, signed: true },
} satisfies Record<string, Layout>;

export type ControlName = keyof typeof LAYOUTS;
export const CONTROLS: Record<ControlName, Layout> = LAYOUTS;
export const CONTROL_NAMES = Object.keys(CONTROLS) as ControlName[];

/** Each manual control's automatic mode, and the mode's values under which the control may be written. */
export const MODES: Partial<Record<string, { mode: ControlName; manual: Value[] }>> = {
  exposure: { mode: "ae_mode", manual: [1, 4] },
  focus: { mode: "focus_auto", manual: [0] },
  wb_temperature: { mode: "wb_auto", manual: [0] },
  hue: { mode: "hue_auto", manual: [0] },
};

export function payloadSize(name: ControlName): number {
  const { size, fields = 1 } = CONTROLS[name];
  return size * fields;
}

export function encode(name: ControlName, value: Value): Buffer {
  const { size, signed } = CONTROLS[name];
  const payload = Buffer.alloc(payloadSize(name));
  for (const [index, field] of [value].flat().entries()) {
    payload[signed ? "writeIntLE" : "writeUIntLE"](Number(field), index * size, size);
  }
  return payload;
}

export function decode(name: ControlName, payload: Buffer): Value {
  const { size, signed, fields } = CONTROLS[name];
  const field = (index: number) => payload[signed ? "readIntLE" : "readUIntLE"](index * size, size);
  return fields ? Array.from({ length: fields }, (_, index) => field(index)) : field(0);
}
