import { formatId } from "../../control/control.ts";
import { itemsOf, pairOf, settingOf } from "../assignments.ts";
import { cameraAt, defaultCamera } from "../camera.ts";
import { isComment, linesOf, type Excerpt, type Sample } from "../excerpt.ts";
import type { Findings, FoundSetting } from "../findings.ts";
import { formatNames, streamSettings } from "../stream.ts";
import { holdsSetter } from "../tools/index.ts";

interface Option {
  name: string;
  value: Excerpt;
  line: Excerpt;
}

const OLD_LIST = "vid_control_params";
const DEVICE = /^(?:video_?device|v4l2_device)$/;
const PARAMETERS = /^(?:video_params|vid_control_params|v4l2_params)$/;
const STREAM = /^(?:width|height|framerate|v4l2_palette)$/;
const NOT_A_CONTROL = /^(?:input|norm|frequency)$/i;
const OTHER_FILE = /^(?:camera|thread|camera_dir|config_dir)$/;
const OTHER_KIND_OF_CAMERA = /^(?:netcam_url|mmalcam_name|libcam_(?:name|device))$/;
const OLD_OPTION = /^(?:brightness|contrast|saturation|hue|auto_brightness|power_line_frequency)$/;
const PALETTES = formatNames(`
  0=S910 1=BYR2 2=BA81 3=S561 4=GBRG 5=GRBG 6=P207 7=PJPG 8=MJPG 9=JPEG 10=RGB3 11=S501 12=S505 13=S508 14=UYVY 15=YUYV
  16=422P 18=Y10 19=Y12 20=GREY 21=H264`);
/** Every sample file has it, and Motion picks another format when the camera lacks this one. */
const DEFAULT_PALETTE = "17";

export function isMotion({ lines }: Sample): boolean {
  // With an equals sign, it could be a variable of a script.
  const separator = lines.some(holdsSetter) ? /^\s+[^\s:]/ : /^(?:\s+[^\s:]|="?[/"])/;
  return lines.some((line) => {
    const [option = ""] = /^\w+/.exec(line) ?? [];
    return (
      (DEVICE.test(option) || PARAMETERS.test(option) || option === "v4l2_palette") &&
      separator.test(line.slice(option.length))
    );
  });
}

export function readMotion(findings: Findings): void {
  const options = [...linesOf(findings.source)].flatMap((whole): Option[] => {
    const line = whole.trim();
    const [name, written] = (isComment(line.text) ? undefined : line.cut(/\s+=?|=/)) ?? [];
    return name && written?.text
      ? [{ name: name.text.toLowerCase(), value: written.before(/\s[#;]/).unquoted(), line }]
      : [];
  });
  const last = new Map(options.map((option) => [option.name, option]));
  const device = options.filter(({ name }) => DEVICE.test(name)).at(-1)?.value;
  const file = {
    isV4l2: !options.some(({ name }) => OTHER_KIND_OF_CAMERA.test(name)),
    isRecent: options.some(({ name }) => PARAMETERS.test(name) || name === "video_device"),
  };
  for (const option of options) {
    const { name, value } = option;
    // The old name of the list adds to it each time. Any other option replaces its earlier self.
    if (name !== OLD_LIST && last.get(name) !== option && (PARAMETERS.test(name) || STREAM.test(name))) {
      findings.leaveOut(name, `a later ${name} replaces it`, "Make one line of the two.", value);
      continue;
    }
    if (name === OLD_LIST && (last.get("video_params")?.line.start ?? 0) > value.start) {
      const fix = "Motion merges the two only when video_params comes first. Remove the settings that you do not want.";
      findings.warn(
        "merged",
        `${OLD_LIST} is imported, though the later video_params may have replaced it`,
        fix,
        value,
      );
    }
    const camera = device ? cameraAt(device.text, device) : defaultCamera("Motion", value);
    for (const setting of optionSettings(option, file, findings)) findings.add(camera, setting);
  }
}

function optionSettings(
  { name, value, line }: Option,
  { isV4l2, isRecent }: { isV4l2: boolean; isRecent: boolean },
  findings: Findings,
): FoundSetting[] {
  if (PARAMETERS.test(name)) return [...itemsOf(value)].flatMap((item) => parameterSettings(item, findings));
  if (STREAM.test(name) && isV4l2) {
    if (name === "width" || name === "height") return streamSettings(name, value, findings);
    return name === "framerate" ? streamSettings("fps", value, findings) : paletteSettings(value, findings);
  }
  if (STREAM.test(name)) findings.note("left-out", `${name} is left out: it is not for a V4L2 camera`, undefined, line);
  else if (OTHER_FILE.test(name)) {
    findings.note("other-file", "the camera files that this line names are not read", "Import each of them too.", line);
  } else if (OLD_OPTION.test(name)) return oldOptionSettings({ name, value, line }, isRecent, findings);
  else if (holdsSetter(value.text)) {
    findings.leaveOut(name, "its command runs only on an event", "Import the command from a file of its own.", line);
  }
  return [];
}

/** A Motion that has lists of parameters moves these options into the list. An older one scaled most of them. */
function oldOptionSettings({ name, value, line }: Option, isRecent: boolean, findings: Findings): FoundSetting[] {
  const isFrequency = name === "power_line_frequency";
  if (isFrequency ? value.text === "-1" : /^(?:0|off)$/.test(value.text)) findings.accountFor(line);
  else if (name !== "auto_brightness" && (isFrequency || isRecent)) {
    const setting = settingOf(name, value, line, {}, findings);
    return setting ? [setting] : [];
  } else {
    const fix = "While Motion runs, save the camera's real values: camstate capture";
    findings.leaveOut(name, "Motion works out the camera's value from it", fix, line);
  }
  return [];
}

function paletteSettings(palette: Excerpt, findings: Findings): FoundSetting[] {
  if (palette.text !== DEFAULT_PALETTE) return streamSettings("pixel_format", palette, findings, PALETTES);
  const summary = "the palette is left out: 17 is Motion's default, for which it takes any format that the camera has";
  findings.note("left-alone", summary, undefined, palette);
  return [];
}

function parameterSettings(item: Excerpt, findings: Findings): FoundSetting[] {
  const [name, value] = pairOf(item, findings) ?? [];
  if (!name || !value) return [];
  if (/^palette$/i.test(name.text)) return paletteSettings(value, findings);
  if (/^params_file$/i.test(name.text)) {
    findings.otherFile("the params_file", item, "Import it too, with --from list.");
    return [];
  }
  if (NOT_A_CONTROL.test(name.text)) {
    findings.notAControl(name.text, item);
    return [];
  }
  const id = /^ID(\d{7,9})$/i.exec(name.text)?.[1];
  const setting = settingOf(id ? formatId(Number(id)) : name.text, value, item, {}, findings);
  return setting ? [setting] : [];
}
