// Words for a stream that cannot be had: what the device offers instead, and who is in the way.
import type { StreamMode } from "../generated/types.ts";
import { error, type Diagnostic, type SourceRange } from "../text/diagnostic.ts";
import { printable } from "../text/escape.ts";
import { listOf, nearest } from "../text/words.ts";
import { formatMode, lookUp, modesOf, nearestRate, nearestSize } from "./modes.ts";
import { formatSize, formatStream, type Stream, type StreamKey } from "./stream.ts";

const MODES_SHOWN = 4;
/** What other programs call a pixel format. */
const OTHER_NAMES: Record<string, string> = {
  MJPEG: "MJPG",
  JPEG: "MJPG",
  YUY2: "YUYV",
  YUYV422: "YUYV",
  I420: "YU12",
  YUV420: "YU12",
  YUV420P: "YU12",
  "H.264": "H264",
  H265: "HEVC",
  GRAY: "GREY",
  RGB24: "RGB3",
  BGR24: "BGR3",
};

/** What other programs call the stream's keys. */
const OTHER_KEYS: [RegExp, StreamKey][] = [
  [/^(?:(?:pixel|input|video)[_ -]?format|pix_?fmt|format|fourcc)$/i, "pixel_format"],
  [/^(?:(?:frame|video)?[_ -]?size|resolution|width|height)$/i, "size"],
  [/^(?:(?:max_)?fps|(?:frame[_ -]?)?rate)$/i, "fps"],
];
export const EXAMPLES: Record<StreamKey, string> = { pixel_format: "MJPG", size: "1280x720", fps: "30" };

export function streamKeyFor(otherKey: string): StreamKey | undefined {
  return OTHER_KEYS.find(([pattern]) => pattern.test(otherKey))?.[1];
}

export function moveToStream(key: StreamKey): string {
  return `The format and the frame rate have a section of their own:\nstream:\n  ${key}: ${EXAMPLES[key]}`;
}

export function codeFor(otherName: string): string | undefined {
  return Object.entries(OTHER_NAMES).find(([name]) => name === otherName.toUpperCase())?.[1];
}

export interface Lack {
  /** What the profile asks, with the present values for what it leaves out. */
  wanted: Stream;
  /** The key that the device cannot give. */
  key: StreamKey;
  /** The profile leaves that key out. */
  kept: boolean;
  label: string;
  place?: SourceRange;
  /** A key and its value, in the form that the user writes. */
  line(key: StreamKey, value: string): string;
}

export function explainLack(modes: readonly StreamMode[], lack: Lack): Diagnostic {
  const { wanted, key, kept, label, place } = lack;
  const { pixel_format, size, fps } = wanted;
  if (key === "pixel_format") {
    const [asked, formats] = [pixel_format ?? "", formatsIn(modes)];
    const meant = formats.find((format) => format === codeFor(asked)) ?? nearest(asked, formats);
    const fix = `${meant ? `Did you mean ${meant}? ` : ""}It has ${listOf(formats, "and")}.\n${nearestModes(modes, { size, fps })}`;
    return error("no-such-mode", `${label} has no pixel format ${printable(asked)}`, fix, place);
  }
  const what = key === "size" && size ? `size ${formatSize(size)}` : `rate of ${fps} fps`;
  const rest = formatStream(key === "size" ? { pixel_format } : { pixel_format, size });
  const summary = `${label} ${kept ? "cannot keep its present" : "has no"} ${what}${rest && ` in ${rest}`}`;
  const fix = [
    ...(kept ? [`What is left out keeps its value, so give ${key} too.`] : []),
    ...otherFormats(modes, lack),
    nearestModes(modesOf(modes, pixel_format), wanted),
  ];
  return error("no-such-mode", summary, fix.join("\n"), place);
}

function formatsIn(modes: readonly StreamMode[]): string[] {
  return [...new Set(modes.map(({ pixel_format }) => printable(pixel_format)))];
}

/** The pixel formats that have the size and the rate or, failing that, the size. */
function otherFormats(modes: readonly StreamMode[], { wanted: { size, fps }, key, line }: Lack): string[] {
  for (const part of key === "size" ? [{ size, fps }, { size }] : [{ size, fps }]) {
    const formats = formatsIn(
      modes.filter((mode) => {
        const result = lookUp([mode], part);
        return !result.lacks && !result.unlisted.includes(key);
      }),
    );
    const verb = formats.length > 1 ? "have" : "has";
    if (formats.length > 0) {
      return [
        `${listOf(formats, "and", 6)} ${verb} ${formatStream(part)}. To use it, write ${line("pixel_format", formats[0] ?? "")}`,
      ];
    }
  }
  return [];
}

function nearestModes(modes: readonly StreamMode[], { size, fps }: Stream): string {
  const apart = (a = 1, b = a): number => Math.abs(Math.log(a / b)) || 0;
  const ranked = modes.map((mode) => {
    const near = size && nearestSize(mode, size);
    return {
      mode,
      bySize: apart(size?.width, near?.width) + apart(size?.height, near?.height),
      byRate: apart(fps, fps && nearestRate(mode, fps)),
    };
  });
  const rows = ranked
    .sort((a, b) => a.bySize - b.bySize || a.byRate - b.byRate)
    .slice(0, MODES_SHOWN)
    .map(({ mode }) => `  ${formatMode(mode)}`);
  return ["These are the nearest modes, and camstate show lists all:", ...rows].join("\n");
}

/** "ustreamer (pid 812) is streaming" */
export function whoStreams(programs: readonly string[]): string {
  const who = listOf(programs.map(printable), "or", 4);
  return `${who || "another program"} is streaming`;
}

/** `direct` when there is no profile to add a line to. */
export function explainBusy(
  programs: readonly string[],
  label: string,
  place?: SourceRange,
  direct = false,
): Diagnostic {
  const fix = [
    direct
      ? "Stop it, run this again, and then start it."
      : "Stop it, apply, and start it again. To skip the stream at such times, add optional: true under stream.",
    ...(programs.length > 0 ? [] : ["To see which program it is, run: sudo fuser -v /dev/video*"]),
  ];
  return error(
    "streaming",
    `the stream of ${label} cannot change while ${whoStreams(programs)}`,
    fix.join("\n"),
    place,
  );
}

export function explainNoStream(label: string, remedy: string, place?: SourceRange): Diagnostic {
  const fix = `Only a video capture node has one, and libcamera or media-ctl sets the formats of a sensor's pipeline. ${remedy}, or choose another node.`;
  return error("no-stream", `${label} has no stream that camstate can set`, fix, place);
}
