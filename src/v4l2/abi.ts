// The layout of linux/videodev2.h. Every architecture that camstate runs on is little-endian.

export interface Abi {
  pointerSize: 4 | 8;
  event: { size: number };
  format: { size: number; body: number };
  extControls: { size: number; which: number; count: number; errorIndex: number; controls: number };
  uvcQuery: { size: number };
  request: Record<RequestName, number>;
}

export type RequestName =
  | "QUERYCAP"
  | "ENUM_FMT"
  | "G_FMT"
  | "S_FMT"
  | "TRY_FMT"
  | "REQBUFS"
  | "G_PARM"
  | "S_PARM"
  | "ENUM_FRAMESIZES"
  | "ENUM_FRAMEINTERVALS"
  | "G_CTRL"
  | "S_CTRL"
  | "QUERYCTRL"
  | "QUERYMENU"
  | "G_EXT_CTRLS"
  | "S_EXT_CTRLS"
  | "TRY_EXT_CTRLS"
  | "DQEVENT"
  | "SUBSCRIBE_EVENT"
  | "UNSUBSCRIBE_EVENT"
  | "QUERY_EXT_CTRL"
  | "UVC_QUERY";

export const CAPABILITY = {
  size: 104,
  driver: 0,
  card: 16,
  bus: 48,
  version: 80,
  capabilities: 84,
  deviceCaps: 88,
} as const;
export const CONTROL = { size: 8, id: 0, value: 4 } as const;
export const QUERYCTRL = {
  size: 68,
  id: 0,
  type: 4,
  name: 8,
  min: 40,
  max: 44,
  step: 48,
  default: 52,
  flags: 56,
} as const;
export const QUERY_EXT_CTRL = {
  size: 232,
  id: 0,
  type: 4,
  name: 8,
  min: 40,
  max: 48,
  step: 56,
  default: 64,
  flags: 72,
  elementSize: 76,
  dimensionCount: 84,
  dims: 88,
} as const;
export const QUERYMENU = { size: 44, id: 0, index: 4, item: 8 } as const;
export const EXT_CONTROL = { size: 20, id: 0, payloadSize: 4, value: 12 } as const;
export const SUBSCRIPTION = { size: 32, type: 0, id: 4 } as const;
export const FORMAT_DESCRIPTION = { size: 64, description: 12, pixelFormat: 44 } as const;
export const FRAME_SIZE = { size: 44, type: 8, width: 12, minHeight: 24 } as const;
export const FRAME_INTERVAL = { size: 52, type: 16, min: 20, max: 28, step: 36 } as const;
/** The body of a format. Single- and multi-planar ones start alike, up to `pixelFormat`. */
export const PIX_FORMAT = { width: 0, height: 4, pixelFormat: 8, bytesPerLine: 16, colorspace: 24 } as const;
export const PLANAR_FORMAT = { planes: 20, planeCount: 180 } as const;
export const STREAM_PARM = { size: 204, capability: 4, interval: 12 } as const;
export const REQUEST_BUFFERS = { size: 20, count: 0, type: 4, memory: 8 } as const;

// From linux/uvcvideo.h and linux/usb/video.h.
export const UVC_QUERY = { unit: 0, selector: 1, request: 2, length: 4, data: 8 } as const;
export const UVC_REQUEST = { SET_CUR: 0x01, GET_CUR: 0x81, GET_LEN: 0x85 } as const;

export const NAME_BYTES = 32;
export const MAX_DIMS = 4;
export const MAX_CONTROLS_PER_CALL = 1024;
export const NEXT_CTRL = 0x80000000;
export const NEXT_COMPOUND = 0x40000000;
export const CID_BASE = 0x00980900;
export const CID_LASTP1 = CID_BASE + 44;
export const CID_PRIVATE_BASE = 0x08000000;
export const WHICH = { default: 0x0f000000, min: 0x0f020000, max: 0x0f030000 } as const;
export const EVENT_CTRL = 3;
export const BUFFER_TYPE = { capture: 1, multiPlanar: 9 } as const;
export const MEMORY_MMAP = 1;

const [WRITE, READ] = [1, 2];

function requestNumber(direction: number, number: number, size: number, family = "V"): number {
  return ((direction << 30) | (size << 16) | (family.charCodeAt(0) << 8) | number) >>> 0;
}

/** For a value of `process.arch`. */
export function abiFor(architecture: string): Abi {
  const wide = architecture !== "arm" && architecture !== "ia32";
  const extControls = { size: wide ? 32 : 24, which: 0, count: 4, errorIndex: 8, controls: wide ? 24 : 20 };
  // 32-bit kernels take the event with 32-bit time, whichever time_t their programs use.
  const event = { size: wide ? 136 : architecture === "arm" ? 128 : 120 };
  const format = { size: wide ? 208 : 204, body: wide ? 8 : 4 };
  const uvcQuery = { size: wide ? 16 : 12 };
  return {
    pointerSize: wide ? 8 : 4,
    event,
    format,
    extControls,
    uvcQuery,
    request: {
      QUERYCAP: requestNumber(READ, 0, CAPABILITY.size),
      ENUM_FMT: requestNumber(READ | WRITE, 2, FORMAT_DESCRIPTION.size),
      G_FMT: requestNumber(READ | WRITE, 4, format.size),
      S_FMT: requestNumber(READ | WRITE, 5, format.size),
      TRY_FMT: requestNumber(READ | WRITE, 64, format.size),
      REQBUFS: requestNumber(READ | WRITE, 8, REQUEST_BUFFERS.size),
      G_PARM: requestNumber(READ | WRITE, 21, STREAM_PARM.size),
      S_PARM: requestNumber(READ | WRITE, 22, STREAM_PARM.size),
      ENUM_FRAMESIZES: requestNumber(READ | WRITE, 74, FRAME_SIZE.size),
      ENUM_FRAMEINTERVALS: requestNumber(READ | WRITE, 75, FRAME_INTERVAL.size),
      G_CTRL: requestNumber(READ | WRITE, 27, CONTROL.size),
      S_CTRL: requestNumber(READ | WRITE, 28, CONTROL.size),
      QUERYCTRL: requestNumber(READ | WRITE, 36, QUERYCTRL.size),
      QUERYMENU: requestNumber(READ | WRITE, 37, QUERYMENU.size),
      G_EXT_CTRLS: requestNumber(READ | WRITE, 71, extControls.size),
      S_EXT_CTRLS: requestNumber(READ | WRITE, 72, extControls.size),
      TRY_EXT_CTRLS: requestNumber(READ | WRITE, 73, extControls.size),
      DQEVENT: requestNumber(READ, 89, event.size),
      SUBSCRIBE_EVENT: requestNumber(WRITE, 90, SUBSCRIPTION.size),
      UNSUBSCRIBE_EVENT: requestNumber(WRITE, 91, SUBSCRIPTION.size),
      QUERY_EXT_CTRL: requestNumber(READ | WRITE, 103, QUERY_EXT_CTRL.size),
      UVC_QUERY: requestNumber(READ | WRITE, 0x21, uvcQuery.size, "u"),
    },
  };
}

export function readText(buffer: Buffer, offset: number, size: number): string {
  const field = buffer.subarray(offset, offset + size);
  const end = field.indexOf(0);
  return field.toString("utf8", 0, end < 0 ? size : end);
}
