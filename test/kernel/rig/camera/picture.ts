// Flat grey frames in the pixel formats that the emulated cameras offer.
import { bytes, u8 } from "./bytes.ts";

export type PixelFormat = "YUYV" | "MJPG" | "GREY";

export interface Picture {
  fourcc: PixelFormat;
  width: number;
  height: number;
}

const NO_COLOUR = 128;
const MARKER = { start: 0xd8, quantisation: 0xdb, frame: 0xc0, scan: 0xda, end: 0xd9 };
/** The luminance DC codes of JPEG's standard Huffman table, by the bit length of the difference. */
const DC_CODES = ["00", "010", "011", "100", "101", "110", "1110", "11110", "111110"];
const END_OF_LUMA_BLOCK = "1010";
const EMPTY_CHROMA_BLOCK = "0000";

/** The most that a frame can take. */
export function frameBytes({ fourcc, width, height }: Picture): number {
  return width * height * (fourcc === "GREY" ? 1 : 2);
}

export function drawFrame(picture: Picture, grey: number): Buffer {
  if (picture.fourcc === "MJPG") return jpeg(picture, grey);
  return Buffer.alloc(frameBytes(picture), picture.fourcc === "YUYV" ? u8(grey, NO_COLOUR) : u8(grey));
}

/** 4:2:2 without Huffman tables, as many webcams send it. With 8 as the divisor, a DC value is a grey level. */
function jpeg({ width, height }: Picture, grey: number): Buffer {
  const size = u8(height >> 8, height & 0xff, width >> 8, width & 0xff);
  return bytes(
    u8(0xff, MARKER.start),
    segment(MARKER.quantisation, u8(0), Buffer.alloc(64, 8)),
    segment(MARKER.frame, u8(8), size, u8(3, 1, 0x21, 0, 2, 0x11, 0, 3, 0x11, 0)),
    segment(MARKER.scan, u8(3, 1, 0x00, 2, 0x11, 3, 0x11, 0, 63, 0)),
    scan(Math.ceil(width / 16) * Math.ceil(height / 8), grey),
    u8(0xff, MARKER.end),
  );
}

function segment(marker: number, ...parts: Buffer[]): Buffer {
  const body = bytes(...parts);
  const length = body.length + 2;
  return bytes(u8(0xff, marker, length >> 8, length & 0xff), body);
}

function scan(units: number, grey: number): Buffer {
  const unit = (difference: number) => lumaBlock(difference) + lumaBlock(0) + EMPTY_CHROMA_BLOCK.repeat(2);
  const bits = unit(grey - 128) + unit(0).repeat(units - 1);
  const octets = (bits.match(/.{1,8}/g) ?? []).map((octet) => parseInt(octet.padEnd(8, "1"), 2));
  return Buffer.from(octets.flatMap((octet) => (octet === 0xff ? [octet, 0] : [octet])));
}

function lumaBlock(difference: number): string {
  const size = 32 - Math.clz32(Math.abs(difference));
  const digits = (difference > 0 ? difference : difference + 2 ** size - 1).toString(2).padStart(size, "0");
  return DC_CODES[size] + (size > 0 ? digits : "") + END_OF_LUMA_BLOCK;
}
