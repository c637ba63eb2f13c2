import type { CameraDescription } from "./description.ts";

/** A well-behaved webcam with the ranges of a Logitech C920. */
const webcam = {
  product: "Lab Webcam",
  usb_id: "1209:0001",
  serial: "A1B2C3D4",
  controls: {
    brightness: { min: 0, max: 255, step: 1, default: 128 },
    contrast: { min: 0, max: 255, step: 1, default: 128 },
    saturation: { min: 0, max: 255, step: 1, default: 128 },
    sharpness: { min: 0, max: 255, step: 1, default: 128 },
    gain: { min: 0, max: 255, step: 1, default: 0 },
    backlight: { min: 0, max: 1, step: 1, default: 0 },
    power_line: { min: 0, max: 2, step: 1, default: 2 },
    wb_auto: { default: 1 },
    wb_temperature: { min: 2000, max: 6500, step: 1, default: 4000 },
    ae_mode: { step: 9, default: 8 },
    ae_priority: { default: 0 },
    exposure: { min: 3, max: 2047, step: 1, default: 250 },
    focus_auto: { default: 1 },
    focus: { min: 0, max: 250, step: 5, default: 0 },
    zoom: { min: 100, max: 500, step: 1, default: 100 },
    pantilt: { min: [-36000, -36000], max: [36000, 36000], step: [3600, 3600], default: [0, 0] },
  },
} satisfies CameraDescription;

/** A cheap module: no serial, slow, step 0, a default out of range, an unreadable control, exposure rounded. */
const cheapModule = {
  product: "Lab Module",
  usb_id: "1209:0002",
  transfer_ms: 10,
  faults: { gain: { unreadable: true }, exposure: { round_to: 10 } },
  controls: {
    brightness: { min: -64, max: 64, step: 1, default: 0 },
    contrast: { min: 0, max: 95, step: 0, default: 57343, value: 32 },
    hue: { min: -2000, max: 2000, step: 100, default: 0 },
    hue_auto: { default: 0 },
    gain: { min: 0, max: 255, step: 1, default: 0 },
    power_line: { min: 0, max: 2, step: 1, default: 2 },
    wb_auto: { default: 1 },
    wb_temperature: { min: 2800, max: 6500, step: 10, default: 4600 },
    ae_mode: { step: 9, default: 8 },
    exposure: { min: 1, max: 5000, step: 1, default: 150 },
  },
} satisfies CameraDescription;

/** A motorised camera that reports its position late and forgets settings when a stream starts. */
const ptz = {
  product: "Lab PTZ",
  usb_id: "1209:0003",
  serial: "00120034",
  faults: { pantilt: { settle_ms: 1200 }, reset_on_stream: ["brightness", "focus"] },
  controls: {
    brightness: { min: 0, max: 255, step: 1, default: 128 },
    contrast: { min: 0, max: 255, step: 1, default: 128 },
    power_line: { min: 0, max: 2, step: 1, default: 2 },
    focus_auto: { default: 1 },
    focus: { min: 0, max: 250, step: 5, default: 0 },
    zoom: { min: 100, max: 500, step: 1, default: 100, auto_update: true },
    pantilt: { min: [-36000, -36000], max: [36000, 36000], step: [3600, 3600], default: [0, 0], auto_update: true },
  },
} satisfies CameraDescription;

/** Several formats, sizes and rates, and the field-of-view and LED extension units of a Logitech BRIO. */
const brio: CameraDescription & Required<Pick<CameraDescription, "formats" | "extensions">> = {
  product: "Lab BRIO",
  usb_id: "046d:085e",
  serial: "5E1A77C0",
  controls: {
    ...webcam.controls,
    backlight: { min: 0, max: 1, step: 1, default: 1 },
    wb_temperature: { min: 2000, max: 7500, step: 10, default: 4000 },
    focus: { min: 0, max: 255, step: 5, default: 0 },
  },
  formats: {
    YUYV: { "640x480": [30, 15, 5], "160x120": [30, 15, 7.5], "1280x720": [10, 5] },
    MJPG: { "640x480": [30, 15], "1280x720": [30, 60, 15], "1920x1080": [30, 15] },
  },
  extensions: [
    {
      guid: "49e40215-f434-47fe-b158-0e885023e51b",
      unit: 10,
      selectors: { fov: { selector: 5, value: "00" } },
      others: [2, 4, 6, 8, 9, 10, 11, 12, 14, 15],
    },
    {
      guid: "ffe52d21-8030-4e2c-82d9-f587d00540bd",
      unit: 11,
      selectors: { led: { selector: 9, value: "0003000000" } },
      others: [15, 16, 17, 18],
    },
  ],
};

/** A colour and an infrared camera in one USB device, with one serial and the same card name. */
const laptop = {
  product: "Integrated Camera",
  usb_id: "1209:0004",
  serial: "0001",
  controls: {
    brightness: { min: 0, max: 255, step: 1, default: 128 },
    contrast: { min: 0, max: 255, step: 1, default: 128 },
    power_line: { min: 0, max: 2, step: 1, default: 2 },
    ae_mode: { step: 9, default: 8 },
    exposure: { min: 3, max: 2047, step: 1, default: 250 },
    ir_brightness: { min: 0, max: 255, step: 1, default: 40 },
  },
} satisfies CameraDescription;

/** Spread one to vary it: `{ ...cameras.webcam, serial: undefined }`. */
export const cameras = { webcam, module: cheapModule, ptz, brio, laptop };
