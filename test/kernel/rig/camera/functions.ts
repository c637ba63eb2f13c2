// How a description divides into video functions, each with a control interface, a stream and two nodes.
import type { CameraDescription, ExtensionUnit, Formats } from "./description.ts";
import type { Picture, PixelFormat } from "./picture.ts";
import { ENTITY, type ControlName } from "./uvc.ts";

export interface Size extends Picture {
  rates: number[];
}

export interface VideoFunction {
  interfaces: { control: number; streaming: number };
  endpoint: number;
  entities: { camera: number; processing: number; output: number };
  extensions: ExtensionUnit[];
  /** The sizes of each pixel format. */
  formats: Size[][];
  /** The control that the picture follows. */
  brightness: ControlName;
  name?: string;
}

export function listFunctions(camera: CameraDescription): VideoFunction[] {
  const colour: VideoFunction = {
    interfaces: { control: 0, streaming: 1 },
    endpoint: 0x81,
    entities: { camera: ENTITY.camera, processing: ENTITY.processing, output: ENTITY.output },
    extensions: camera.extensions ?? [],
    formats: listSizes(camera.formats ?? { YUYV: { "160x120": [10] } }),
    brightness: "brightness",
  };
  if (!camera.controls.ir_brightness) return [colour];
  const infrared: VideoFunction = {
    interfaces: { control: 2, streaming: 3 },
    endpoint: 0x82,
    entities: { camera: ENTITY.irCamera, processing: ENTITY.irProcessing, output: ENTITY.irOutput },
    extensions: [],
    formats: listSizes({ GREY: { "160x120": [15] } }),
    brightness: "ir_brightness",
    name: "Integrated IR Camera",
  };
  return [{ ...colour, name: "Integrated Camera" }, infrared];
}

function listSizes(formats: Formats): Size[][] {
  return Object.entries(formats).map(([fourcc, sizes]) =>
    Object.entries(sizes).map(([size, rates]) => {
      const [width = 0, height = 0] = size.split("x").map(Number);
      return { fourcc: fourcc as PixelFormat, width, height, rates };
    }),
  );
}
