import { formatId } from "../../control/control.ts";
import { itemsOf, pairOf, settingOf } from "../assignments.ts";
import { cameraAt, defaultCamera } from "../camera.ts";
import { isComment, linesOf, type Excerpt, type Sample } from "../excerpt.ts";
import type { Findings, FoundSetting } from "../findings.ts";
import { formatNames, streamSettings } from "../stream.ts";
import { holdsSetter } from "../tools/index.ts";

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
  let device: Excerpt | undefined;
  let isV4l2 = true;
  const options = new Map<string, Excerpt>();
  for (const whole of linesOf(findings.source)) {
    const line = whole.trim();
    const [{ text: option } = line, written] = (isComment(line.text) ? undefined : line.cut(/\s+=?|=/)) ?? [];
    if (!written?.text) continue;
    const value = written.before(/\s[#;]/).unquoted();
    if (DEVICE.test(option)) device = value;
    else if (OTHER_KIND_OF_CAMERA.test(option)) isV4l2 = false;
    else if (PARAMETERS.test(option) || STREAM.test(option)) {
      // Lists under different names are merged. Only the same option again replaces one.
      const earlier = options.get(option);
      if (earlier) findings.leaveOut(option, `a later ${option} replaces it`, "Make one line of the two.", earlier);
      options.delete(option);
      options.set(option, value);
    } else reportOther(option, value, line, findings);
  }
  for (const [option, value] of options) {
    const settings = PARAMETERS.test(option)
      ? [...itemsOf(value)].flatMap((item) => parameterSettings(item, findings))
      : optionSettings(option, value, isV4l2, findings);
    const camera = device ? cameraAt(device.text, device) : defaultCamera("Motion", value);
    for (const setting of settings) findings.add(camera, setting);
  }
}

function optionSettings(option: string, value: Excerpt, isV4l2: boolean, findings: Findings): FoundSetting[] {
  if (!isV4l2) {
    findings.note("left-out", `${option} is left out: it is not for a V4L2 camera`, undefined, value);
    return [];
  }
  if (option === "width" || option === "height") return streamSettings(option, value, findings);
  return option === "framerate" ? streamSettings("fps", value, findings) : paletteSettings(value, findings);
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

/** Speaks only of the options that bear on controls. */
function reportOther(option: string, value: Excerpt, line: Excerpt, findings: Findings): void {
  if (OTHER_FILE.test(option)) {
    findings.note("other-file", "the camera files that this line names are not read", "Import each of them too.", line);
  } else if (OLD_OPTION.test(option)) {
    const isOff = option === "power_line_frequency" ? value.text === "-1" : /^(?:0|off)$/.test(value.text);
    const fix = "While Motion runs, save the camera's real values: camstate capture";
    if (isOff) findings.accountFor(line);
    else findings.leaveOut(option, "what Motion does with this option depends on its version", fix, line);
  } else if (holdsSetter(value.text)) {
    findings.leaveOut(option, "its command runs only on an event", "Import the command from a file of its own.", line);
  }
}
