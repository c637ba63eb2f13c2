// The pixel formats that the page can show. The server needs the list, and the page the descriptions.

export type Pixels =
  /** Four bytes hold two pixels. The numbers are places among those bytes. */
  | { kind: "packed"; y: number; u: number; v: number }
  /** A plane of brightness, then colour at half the width and height: interleaved, or in a plane each. */
  | { kind: "planar"; interleaved: boolean; first: "u" | "v" }
  | { kind: "rgb"; bytes: number; r: number; g: number; b: number };

const grey = (bytes: number): Pixels => ({ kind: "rgb", bytes, r: bytes - 1, g: bytes - 1, b: bytes - 1 });
const rgb = (bytes: number, r: number, g: number, b: number): Pixels => ({ kind: "rgb", bytes, r, g, b });

const ROWS: [string[], Pixels][] = [
  [["YUYV"], { kind: "packed", y: 0, u: 1, v: 3 }],
  [["YVYU"], { kind: "packed", y: 0, u: 3, v: 1 }],
  [["UYVY"], { kind: "packed", y: 1, u: 0, v: 2 }],
  [["VYUY"], { kind: "packed", y: 1, u: 2, v: 0 }],
  [["NV12", "NM12"], { kind: "planar", interleaved: true, first: "u" }],
  [["NV21", "NM21"], { kind: "planar", interleaved: true, first: "v" }],
  [["YU12", "YM12"], { kind: "planar", interleaved: false, first: "u" }],
  [["YV12", "YM21"], { kind: "planar", interleaved: false, first: "v" }],
  [["GREY"], grey(1)],
  [["Y16"], grey(2)],
  [["RGB3"], rgb(3, 0, 1, 2)],
  [["BGR3"], rgb(3, 2, 1, 0)],
  [["BGR4", "XR24", "AR24"], rgb(4, 2, 1, 0)],
  [["RGB4", "BX24", "BA24"], rgb(4, 1, 2, 3)],
  [["XB24", "AB24"], rgb(4, 0, 1, 2)],
];

export const RAW_FORMATS = new Map(ROWS.flatMap(([names, pixels]) => names.map((name) => [name, pixels] as const)));

export function isJpeg(pixelFormat: string): boolean {
  return pixelFormat === "MJPG" || pixelFormat === "JPEG";
}
