import { BOOLEAN, MENU, UPDATE } from "./firmware.ts";

const toggle = (id, name, initial) => ({ id, name, type: BOOLEAN, max: 1, initial });

export const WEBCAM = [
  { id: 0x00980900, name: "Brightness", initial: 128 },
  { id: 0x00980901, name: "Contrast", initial: 128 },
  { id: 0x00980902, name: "Saturation", initial: 128 },
  toggle(0x0098090c, "White Balance, Automatic", 1),
  {
    id: 0x00980918,
    name: "Power Line Frequency",
    type: MENU,
    max: 2,
    initial: 2,
    items: { 0: "Disabled", 1: "50 Hz", 2: "60 Hz" },
  },
  {
    id: 0x0098091a,
    name: "White Balance Temperature",
    min: 2000,
    max: 6500,
    initial: 4000,
    mode: { id: 0x0098090c, manual: 0 },
  },
  {
    id: 0x009a0901,
    name: "Auto Exposure",
    type: MENU,
    max: 3,
    initial: 3,
    items: { 1: "Manual Mode", 3: "Aperture Priority Mode" },
  },
  {
    id: 0x009a0902,
    name: "Exposure Time, Absolute",
    min: 3,
    max: 2047,
    initial: 250,
    mode: { id: 0x009a0901, manual: 1 },
  },
  { id: 0x009a0908, name: "Pan, Absolute", min: -36000, max: 36000, step: 3600 },
  { id: 0x009a0909, name: "Tilt, Absolute", min: -36000, max: 36000, step: 3600 },
  { id: 0x009a090a, name: "Focus, Absolute", max: 250, step: 5, mode: { id: 0x009a090c, manual: 0 } },
  toggle(0x009a090c, "Focus, Automatic Continuous", 1),
];

export const SENSOR = [
  { id: 0x00980911, name: "Exposure", min: 4, initial: 1000, ceiling: { id: 0x009e0901, offset: 1000 } },
  { ...toggle(0x00980912, "Gain, Automatic", 1), flags: UPDATE },
  { id: 0x00980913, name: "Gain", initial: 20, mode: { id: 0x00980912, manual: 0 }, volatileInAuto: true },
  { id: 0x009e0901, name: "Vertical Blanking", min: 4, max: 60000, initial: 500 },
  { id: 0x009e0903, name: "Analogue Gain", max: 232 },
];

/** The controls, with some of them changed by name. */
export function altered(controls, changes) {
  return controls.map((control) => ({ ...control, ...changes[control.name] }));
}
