// Standard controls and extension units' selectors, in the one form in which the firmware serves both.
import type { CameraDescription, SelectorDescription } from "./description.ts";
import { CONTROL_NAMES, CONTROLS, decode, encode, MODES, payloadSize, type Value } from "./uvc.ts";

const INFO_GET_AND_SET = 0x03;
const INFO_AUTO_UPDATE = 0x08;

export interface Register extends Pick<SelectorDescription, "selector" | "afterWrite"> {
  name: string;
  entity: number;
  length: number;
  info: number;
  /** The value at power-on. */
  first: Value;
  limits: Partial<Record<"min" | "max" | "step" | "default", Value>>;
  encode(value: Value): Buffer;
  decode(payload: Buffer): Value;
}

export function listRegisters(camera: CameraDescription): Register[] {
  return [...standardControls(camera), ...selectors(camera)];
}

function standardControls({ controls }: CameraDescription): Register[] {
  return CONTROL_NAMES.flatMap((name): Register | [] => {
    const control = controls[name];
    if (!control) return [];
    return {
      name,
      entity: CONTROLS[name].entity,
      selector: CONTROLS[name].selector,
      length: payloadSize(name),
      info: INFO_GET_AND_SET | (name in MODES || control.auto_update ? INFO_AUTO_UPDATE : 0),
      first: control.value ?? control.default,
      limits: control,
      encode: (value) => encode(name, value),
      decode: (payload) => decode(name, payload),
    };
  });
}

function selectors({ extensions = [] }: CameraDescription): Register[] {
  return extensions.flatMap((extension) =>
    Object.entries(extension.selectors).map(
      ([name, { selector, value, info = INFO_GET_AND_SET, afterWrite, ...limits }]): Register => ({
        name,
        entity: extension.unit,
        selector,
        length: value.length / 2,
        info,
        first: value,
        limits,
        afterWrite,
        encode: (hex) => Buffer.from(String(hex), "hex"),
        decode: (payload) => payload.toString("hex"),
      }),
    ),
  );
}
