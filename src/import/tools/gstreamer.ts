// The v4l2src elements of a pipeline: their controls, and the caps that follow each.
import { itemsOf, leaveOutUnknown, settingOf, settingsIn } from "../assignments.ts";
import { Excerpt } from "../excerpt.ts";
import type { Findings, FoundSetting } from "../findings.ts";
import { formatNames, streamSettings } from "../stream.ts";
import type { Call } from "./call.ts";

const LINK = /(?:"[^"]*"|[^!])+/g;
const PROPERTY = /(?<![\w-])[\w-]+\s*=\s*(?:"[^"]*"|'[^']*'|\S+)/g;
/** v4l2src has a property of its own for each of these controls. */
const CONTROL_PROPERTY = /^(?:brightness|contrast|saturation|hue)$/;
const RAW_FORMATS = formatNames(
  "yuy2=YUYV uyvy=UYVY yvyu=YVYU i420=YU12 yv12=YV12 nv12=NV12 nv21=NV21 nv16=NV16 rgb=RGB3 bgr=BGR3 rgb16=RGBP gray8=GREY gray16_le=Y16",
);
const CODED_FORMATS = formatNames(
  "image/jpeg=MJPG video/x-h264=H264 video/x-h265=HEVC video/x-vp8=VP80 video/x-vp9=VP90",
);
const OTHER_ELEMENT = {
  reason: "this element is not the camera's v4l2src",
  fix: "A profile sets the camera only, so keep this in the pipeline.",
};

export function readPipeline(args: readonly Excerpt[], findings: Findings): Call[] {
  const elements = Excerpt.join(args.flatMap((arg) => [asOneWord(arg), arg.standIn(" ", arg.text.length - 1)]))
    .matches(LINK)
    .map((element) => element.trim());
  return elements.flatMap((element, at) => {
    const start = element.text.search(/(?<![\w=/-])v4l2src(?!\S)/);
    if (start < 0) {
      findings.explainAll(element, OTHER_ELEMENT);
      return [];
    }
    let next = at + 1;
    while (/^queue\b/.test(elements[next]?.text ?? "")) next++;
    const call = readSource(element.slice(start), findings);
    return [{ ...call, settings: [...call.settings, ...capsSettings(elements[next], findings)] }];
  });
}

/** gst-launch keeps the spaces inside one argument, as in extra-controls="c, gain=1". */
function asOneWord(arg: Excerpt): Excerpt {
  return /^[\w-]+=[^!]*$/.test(arg.text) ? arg.replace(/\s+/g, () => "") : arg;
}

function readSource(element: Excerpt, findings: Findings): Call {
  let device: Excerpt | undefined;
  const settings = element.matches(PROPERTY).flatMap((property) => {
    const [name = property, written = property] = property.cut(/=/) ?? [];
    const value = written.unquoted();
    if (name.text === "device") device = value;
    if (CONTROL_PROPERTY.test(name.text)) return settingOf(name.text, value, property, { octal: true }, findings) ?? [];
    if (!/^extra[-_]controls$/.test(name.text)) return [];
    findings.accountFor(name);
    return extraControls(withoutTypes(value), findings);
  });
  const unknown = element.matches(/(?<!\S)\0+(?!\S)/g)[0];
  if (unknown) leaveOutUnknown("a property of v4l2src", unknown, findings);
  return { device, path: device?.text, settings };
}

/** The value is a structure: any name, and then the fields. */
function extraControls(structure: Excerpt, findings: Findings): FoundSetting[] {
  const [name = structure, fields] = structure.cut(/,/) ?? [];
  if (name.text.includes("=")) {
    const fix = 'Put a name first, as in extra-controls="c,gain=10", and import again.';
    findings.leaveOut("extra-controls", "GStreamer refuses a list that does not start with a name", fix, structure);
    return [];
  }
  if (!fields && !name.isKnown) leaveOutUnknown("extra-controls", name, findings);
  return fields ? settingsIn(fields, { octal: true }, findings) : [];
}

function capsSettings(element: Excerpt | undefined, findings: Findings): FoundSetting[] {
  const caps = element?.text.startsWith("capsfilter") ? element.cut(/\bcaps\s*=/)?.[1] : element;
  const [type, ...fields] = caps ? itemsOf(withoutTypes(caps.unquoted())) : [];
  if (!type || !/^(?:video|image)\//.test(type.text)) return [];
  const isRaw = type.text.startsWith("video/x-raw");
  const settings = fields.flatMap((field) => {
    const [name, value] = field.cut(/=/) ?? [];
    if (!name || !value) return [];
    findings.accountFor(name);
    if (name.text === "width" || name.text === "height") return streamSettings(name.text, value, findings);
    if (name.text === "framerate") return streamSettings("fps", value, findings);
    return name.text === "format" && isRaw ? streamSettings("pixel_format", value, findings, RAW_FORMATS) : [];
  });
  return isRaw ? settings : [...streamSettings("pixel_format", type, findings, CODED_FORMATS), ...settings];
}

/** Drops the (int) of width=(int)640, the backslashes of a printed structure, and its closing semicolon. */
function withoutTypes(structure: Excerpt): Excerpt {
  return structure.replace(/\\/g, () => "").replace(/\((?:int|int64|i|string|s|fraction)\)|;\s*$/g, () => "");
}
