// The stream in a listing: the present format from `v4l2-ctl --all`, and the modes from `--list-formats-ext`.
import type { Area } from "../../control/value.ts";
import type { StreamMode, StreamRecord } from "../../generated/types.ts";
import { parsePixelFormat, parseRate, parseSize, type Stream } from "../../stream/stream.ts";
import { LIMITS } from "../../text/limits.ts";
import type { Line } from "./lines.ts";
import type { Problems } from "./problems.ts";

const CODE = String.raw`'(.{4})'(-BE)?(?: \(([^)]{0,80})\)?)?`;
const SIZE = String.raw`(\d{1,6}x\d{1,6})`;
const RATE = String.raw`(\d{1,9}\.\d{1,6})`;

/** A listing with no line that starts so has no stream, and need not pay for the patterns. */
const START = /^(?:\[|Pixel Format|Format Video|Streaming Param)/;
/** Since v4l2-ctl 1.16. Before it, a format was a block of Index, Type, Pixel Format and Name. */
const FORMAT = new RegExp(String.raw`^\[\d{1,4}\]: ${CODE}`);
const PIXEL_FORMAT = new RegExp(String.raw`^Pixel Format\s{0,20}: ${CODE}`);
const ONE_SIZE = new RegExp(`^Size: Discrete ${SIZE}$`);
const SIZE_RANGE = new RegExp(
  String.raw`^Size: (?:Stepwise|Continuous) ${SIZE} - ${SIZE}(?: with step (\d{1,6})/(\d{1,6}))?$`,
);
const ONE_RATE = new RegExp(String.raw`^Interval: Discrete .{1,20}\(${RATE} fps\)$`);
const RATE_RANGE = new RegExp(String.raw`^Interval: (?:Stepwise|Continuous) .{1,80}\(${RATE}-${RATE} fps\)$`);

/** Nothing when the listing says nothing of a capture stream. */
export function streamIn(lines: readonly Line[], problems: Problems): StreamRecord | undefined {
  if (!lines.some(({ text }) => START.test(text))) return undefined;
  const modes = modesIn(lines, problems);
  const stream = { ...presentIn(lines), ...(modes.length > 0 && { modes }) };
  return Object.keys(stream).length > 0 ? stream : undefined;
}

function presentIn(lines: readonly Line[]): Stream {
  const under = (heading: RegExp, field: RegExp): string[] => {
    const start = lines.findIndex(({ text }) => heading.test(text));
    const fields = start < 0 ? [] : lines.slice(start + 1, start + 3);
    return fields.map(({ text }) => field.exec(text)).find(Boolean) ?? [];
  };
  const format = /^Format Video Capture(?: Multiplanar)?:$/;
  const [, width, height] = under(format, /^Width\/Height\s{0,20}: (\d{1,6})\/(\d{1,6})$/);
  const [, code = "", order = ""] = under(format, PIXEL_FORMAT);
  const [, fraction = ""] = under(
    /^Streaming Parameters Video Capture(?: Multiplanar)?:$/,
    /^Frames per second\s{0,20}: \S{1,20} \((\d{1,9}\/\d{1,9})\)$/,
  );
  const [pixel_format, size, fps] = [
    parsePixelFormat(code + order),
    parseSize(`${width}x${height}`),
    parseRate(fraction),
  ];
  return { ...(pixel_format && { pixel_format }), ...(size && { size }), ...(fps && { fps }) };
}

function modesIn(lines: readonly Line[], problems: Problems): StreamMode[] {
  const modes: StreamMode[] = [];
  let format: StreamMode | undefined;
  let isCapture = true;
  for (const [at, line] of lines.entries()) {
    const [{ text }, last] = [line, modes.at(-1)];
    const type = /^Type\s{0,20}: (Video Capture|Video Output|Meta|SDR)/.exec(text)?.[1];
    const inBlock = /^Type\s{0,20}:/.test(lines[at - 1]?.text ?? "") && !FORMAT.test(text);
    const [, code, order = "", description] = FORMAT.exec(text) ?? (inBlock ? PIXEL_FORMAT.exec(text) : null) ?? [];
    if (type) isCapture = type === "Video Capture";
    else if (code !== undefined) {
      const name = isCapture ? parsePixelFormat(code + order) : undefined;
      const about = inBlock ? /^Name\s{0,20}: (.{1,80})$/.exec(lines[at + 1]?.text ?? "")?.[1] : description;
      const shown = about?.replace(/(?:, (?:compressed|emulated))+$/, "");
      format = name === undefined ? undefined : { pixel_format: name, ...(shown && { description: shown }) };
      if (format) modes.push(format);
    } else if (format && last && /^(?:Size|Interval): /.test(text)) {
      const sizes = sizesIn(text);
      // The format's own entry stands only until its first size comes.
      if (sizes) modes.splice(last === format ? -1 : modes.length, 1, { ...format, ...sizes });
      else if (last === format || !addRate(last, text)) problems.notUnderstood("mode", line);
    }
    if (modes.length > LIMITS.modes) throw problems.tooLarge("modes", LIMITS.modes, line);
  }
  // People paste the same list twice.
  return [...new Map(modes.map((mode) => [JSON.stringify(mode), mode])).values()];
}

function sizesIn(text: string): Pick<StreamMode, "size" | "sizeRange"> | undefined {
  const size = parseSize(ONE_SIZE.exec(text)?.[1] ?? "");
  if (size) return { size };
  const [, smallest = "", largest = "", across = "1", down = "1"] = SIZE_RANGE.exec(text) ?? [];
  const [min, max] = [parseSize(smallest), parseSize(largest)];
  const step: Area = { width: Number(across), height: Number(down) };
  return min && max && { sizeRange: { min, max, step } };
}

/** A range's step is printed too roughly to check against, so it is left out. */
function addRate(mode: StreamMode, text: string): boolean {
  const [, first = "", second = ""] = ONE_RATE.exec(text) ?? RATE_RANGE.exec(text) ?? [];
  const [rate, max] = [parseRate(first), parseRate(second)];
  if (rate && max) mode.fpsRange = { min: rate, max };
  else if (rate && !mode.fps?.includes(rate) && (mode.fps?.length ?? 0) < LIMITS.modeList) (mode.fps ??= []).push(rate);
  return rate !== undefined;
}
