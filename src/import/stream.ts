// Reads a pixel format, a size or a frame rate as other tools write it.
import { codeFor } from "../stream/advice.ts";
import { parseRate, parseSize } from "../stream/stream.ts";
import { leaveOutUnknown } from "./assignments.ts";
import type { Excerpt } from "./excerpt.ts";
import { shown, type Findings, type FoundSetting } from "./findings.ts";

export type StreamPart = "pixel_format" | "size" | "width" | "height" | "fps";

/** What a tool calls each pixel format, in lower case, with V4L2's code for it. */
export type FormatNames = ReadonlyMap<string, string>;

const FIX = "Add it to the stream section of the profile by hand.";
const FORMS = {
  pixel_format: "a pixel format that import knows",
  size: "a size such as 1280x720",
  width: "a number of pixels",
  height: "a number of pixels",
  fps: "one frame rate",
};

/** A size gives a width and a height, since some tools set one at a time. Reports what it cannot carry over. */
export function streamSettings(
  part: StreamPart,
  written: Excerpt,
  findings: Findings,
  formats?: FormatNames,
): FoundSetting[] {
  if (!written.isKnown) {
    leaveOutUnknown(part, written, findings);
    return [];
  }
  const { text } = written.unquoted();
  const values = Object.entries(valuesOf(part, text, formats));
  if (values.every(([, value]) => value !== undefined)) {
    return values.map(([name, value]) => ({ name, value: String(value), ofStream: true, at: written }));
  }
  // An empty value has no place to point at, and leaves the stream as it is.
  if (written.text !== "") findings.leaveOut(part, `${shown(text) || '""'} is not ${FORMS[part]}`, FIX, written);
  return [];
}

function valuesOf(part: StreamPart, text: string, formats?: FormatNames): Record<string, string | number | undefined> {
  if (part === "size") return { width: undefined, ...parseSize(text) };
  if (part === "fps") return { fps: parseRate(text) };
  if (part !== "pixel_format") return { [part]: /^[1-9]\d{0,5}$/.test(text) ? text : undefined };
  // JPEG is a code of its own, though some programs mean MJPG by it.
  const code = /^[A-Za-z][A-Za-z\d]{2}[A-Za-z\d ]?$/.test(text) ? text.trim() : undefined;
  return { pixel_format: formats ? formats.get(text.toLowerCase()) : text === "JPEG" ? text : (codeFor(text) ?? code) };
}

/** From "name=CODE" pairs with spaces between them. */
export function formatNames(pairs: string): FormatNames {
  return new Map(Array.from(pairs.matchAll(/(\S+)=(\S+)/g), ([, name = "", code = ""]) => [name, code]));
}
