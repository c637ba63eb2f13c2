import { itemsOf, settingsIn } from "../assignments.ts";
import { cameraAt, isLibcameraName, unidentified } from "../camera.ts";
import { Excerpt, type Sample } from "../excerpt.ts";
import { shown, type Findings, type FoundSetting } from "../findings.ts";
import { streamSettings } from "../stream.ts";
import { optionsOf } from "../tools/options.ts";
import { readUstreamer } from "../tools/ustreamer.ts";
import { iniLinesOf } from "./ini.ts";

/** The lines of each key's value. */
type Section = Map<string, Excerpt[]>;

const OF_THE_STREAM = /^(?:width|height|pixel_?format|format|resolution|fps|max_fps|framerate)\s*=/i;

export function isCrowsnest({ lines }: Sample): boolean {
  return lines.some((line) => /^\[(?:crowsnest\]|cam\s)/i.test(line));
}

export function readCrowsnest(findings: Findings): void {
  for (const [heading, section] of cameraSections(findings)) {
    const label = shown(heading.text);
    const [device] = section.get("device") ?? [];
    if (device && isLibcameraName(device.text)) {
      leaveOutLibcamera(section, label, findings);
      continue;
    }
    const camera = device?.text
      ? cameraAt(device.text, device, label)
      : unidentified(`[${label}] has no device`, heading, label);
    for (const setting of settingsOf(section, findings)) findings.add(camera, { ...setting, commanded: true });
  }
}

/** In the order in which they take effect: the streamer starts last, and custom_flags end its command line. */
function settingsOf(section: Section, findings: Findings): FoundSetting[] {
  const linesOf = (key: string): Excerpt[] => section.get(key) ?? [];
  const flags = linesOf("custom_flags").flatMap((line) => line.matches(/\S+/g));
  const isCameraStreamer = /^(?:camera-streamer|multi)$/.test(linesOf("mode")[0]?.text ?? "");
  const settings = [
    ...linesOf("v4l2ctl").flatMap((list) => [...itemsOf(list)].flatMap((item) => controlSettings(item, findings))),
    ...linesOf("resolution").flatMap((size) => streamSettings("size", size, findings)),
    ...linesOf("max_fps").flatMap((rate) => streamSettings("fps", rate, findings)),
    ...(isCameraStreamer
      ? cameraStreamerSettings(flags, findings)
      : (readUstreamer(flags, findings)[0]?.settings ?? [])),
  ];
  const stream = settings.filter(({ ofStream }) => ofStream);
  if (stream[0] && !stream.some(({ name }) => name === "pixel_format")) {
    const fix =
      "crowsnest chooses MJPG where the camera has it. If yours does, add pixel_format: MJPG to the stream section.";
    findings.note("format-not-set", "the file gives no pixel format for this stream", fix, stream[0].at);
  }
  return settings;
}

function controlSettings(item: Excerpt, findings: Findings): FoundSetting[] {
  if (item.text.startsWith("-")) {
    findings.leaveOut(
      item.text,
      "v4l2ctl takes name=value pairs, and no flags",
      "Write name=value, and import again.",
      item,
    );
  } else if (OF_THE_STREAM.test(item.text)) {
    const fix = "The stream comes from resolution, max_fps and custom_flags.";
    findings.leaveOut(item.before(/=/).text, "it is not a control, so crowsnest cannot set it here", fix, item);
    // crowsnest reads a number with Python's int, so 050 is fifty.
  } else return settingsIn(item, {}, findings);
  return [];
}

function cameraStreamerSettings(flags: readonly Excerpt[], findings: Findings): FoundSetting[] {
  return [...optionsOf(flags, [])].flatMap(({ name, value }) => {
    const part = (["width", "height", "fps"] as const).find((each) => name === `camera-${each}`);
    if (value && part) return streamSettings(part, value, findings);
    if (value && name === "camera-format") return streamSettings("pixel_format", value, findings);
    return value && name === "camera-options" ? settingsIn(value, {}, findings) : [];
  });
}

function leaveOutLibcamera(section: Section, label: string, findings: Findings): void {
  const lines = ["v4l2ctl", "custom_flags", "resolution", "max_fps"].flatMap((key) => section.get(key) ?? []);
  const reason = "its device is a libcamera camera, whose options are not V4L2 controls";
  const fix = "libcamera sets such a camera each time that it starts, so keep these settings in crowsnest.conf.";
  const at = Excerpt.join(lines);
  if (at.text !== "") findings.leaveOut(`[${label}]`, reason, fix, at);
}

function cameraSections(findings: Findings): Map<Excerpt, Section> {
  const sections = new Map<Excerpt, Section>();
  let open: { lines: Excerpt[]; section: Excerpt; indent: number } | undefined;
  for (const { section, line, indent } of iniLinesOf(findings.source)) {
    // A value goes on over the lines that are indented deeper than its key.
    if (open && open.section === section && indent > open.indent && !/^\w+\s*:/.test(line.text)) {
      open.lines.push(line);
      continue;
    }
    open = undefined;
    const [key, value] = line.cut(/[:=]/) ?? [];
    if (!key || !value) continue;
    const name = key.text.toLowerCase();
    if (!section || !/^cam\b/i.test(section.text)) {
      if (name === "v4l2ctl") findings.leaveOut(name, "it is outside a [cam NAME] section", "Move it into one.", line);
      continue;
    }
    const camera: Section = sections.get(section) ?? new Map();
    const isList = name === "v4l2ctl" || name === "custom_flags";
    const lines = (isList && camera.get(name)) || [];
    lines.push(value.unquoted());
    sections.set(section, camera.set(name, lines));
    if (isList) open = { lines, section, indent };
  }
  return sections;
}
