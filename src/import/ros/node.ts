// What a ROS camera driver makes of its parameters, wherever they were written.
import { standardNamed } from "../../control/standard.ts";
import { parseSwitch } from "../../text/scalars.ts";
import { leaveOutUnknown, settingOf } from "../assignments.ts";
import type { Excerpt } from "../excerpt.ts";
import { BY_HAND, shown, type Findings, type FoundSetting } from "../findings.ts";
import { formatNames, streamSettings } from "../stream.ts";
import type { Call } from "../tools/call.ts";

export type Driver = "usb_cam" | "v4l2_camera";

export interface Parameter {
  /** A list is text too, as in "[640, 480]". */
  value: Excerpt;
  at: Excerpt;
}

export interface RosNode {
  driver: Driver;
  version: 1 | 2;
  /** Nested names are joined by a slash. */
  parameters: ReadonlyMap<string, Parameter>;
}

/** usb_cam names the conversion, and the camera's own format is the first half of that. */
const USB_CAM_FORMATS = formatNames(`
  yuyv=YUYV yuv=YUYV yuyv2rgb=YUYV yuvmono10=YUYV uyvy=UYVY uyvy2rgb=UYVY mjpeg=MJPG mjpeg2rgb=MJPG raw_mjpeg=MJPG h264=H264
  rgb24=RGB3 bgr24=BGR3 grey=GREY mono8=GREY mono16=Y16 y102mono8=Y10 yu12=YU12 m4202rgb=M420`);
const INTRINSIC = "intrinsic_controls/";
const NO_CONTROL = /^(?:use_|qos_|publish_|start_type|camera_|image_)|\//;

export function driverNamed(name: string): Driver | undefined {
  return name.includes("v4l2_cam") ? "v4l2_camera" : name.includes("usb_cam") ? "usb_cam" : undefined;
}

export function readNode(node: RosNode, findings: Findings): Call {
  const device = node.parameters.get("video_device")?.value;
  const read = node.driver === "usb_cam" ? usbCamSettings : v4l2CameraSettings;
  const settings = [...node.parameters].flatMap(([name, parameter]) => read(name, parameter, node, findings));
  return { device, path: device?.text, settings };
}

function usbCamSettings(name: string, parameter: Parameter, node: RosNode, findings: Findings): FoundSetting[] {
  const { value, at } = parameter;
  const skip = (code: string, reason: string): FoundSetting[] => {
    findings.note(code, `${shown(name)} is left out: ${reason}`, undefined, at);
    return [];
  };
  /** A manual value counts only while its switch is off. */
  const manual = (control: string, automatic?: string, byDefault = true): FoundSetting[] => {
    const written = automatic && node.parameters.get(automatic)?.value;
    if (/^-\d+$/.test(value.text)) return skip("left-alone", "usb_cam leaves the control alone for a negative value");
    if (automatic && (written ? switchIn(written) : byDefault)) {
      return skip("automatic", `usb_cam uses it only when ${automatic} is false`);
    }
    return controlSettings(control, parameter, findings);
  };
  switch (name) {
    case "brightness":
    case "contrast":
    case "saturation":
    case "sharpness":
    case "gain":
      return manual(name);
    case "white_balance":
      return manual("white_balance_temperature", "auto_white_balance");
    case "exposure":
      return manual("exposure_time_absolute", "autoexposure");
    case "focus": {
      const settings = manual("focus_absolute", "autofocus", false);
      const isImplied = settings.length > 0 && !node.parameters.has("autofocus");
      return isImplied ? [{ name: "focus_automatic_continuous", value: 0n, at }, ...settings] : settings;
    }
    case "auto_white_balance":
      return controlSettings("white_balance_automatic", parameter, findings);
    case "autofocus":
      return controlSettings("focus_automatic_continuous", parameter, findings);
    case "autoexposure": {
      const isOn = switchIn(value);
      if (!value.isKnown) {
        leaveOutUnknown(name, at, findings);
        return [];
      }
      if (isOn === undefined) {
        findings.leaveOut(name, "it is neither true nor false", BY_HAND, at);
        return [];
      }
      if (isOn && node.version === 1) {
        return skip("left-alone", "in ROS 1, usb_cam leaves the exposure alone when this is true");
      }
      return [{ name: "auto_exposure", value: isOn ? 3n : 1n, at }];
    }
    case "image_width":
    case "image_height":
      return streamSettings(name === "image_width" ? "width" : "height", value, findings);
    case "framerate":
      return streamSettings("fps", value, findings);
    case "pixel_format":
      return streamSettings("pixel_format", value, findings, USB_CAM_FORMATS);
    case `${INTRINSIC}ignore`:
      findings.accountFor(at);
      return [];
  }
  if (name.startsWith(INTRINSIC)) {
    const control = name.slice(INTRINSIC.length);
    const ignored = node.parameters.get(`${INTRINSIC}ignore`)?.value.text.split(/\W+/);
    return ignored?.includes(control)
      ? skip("left-alone", "it is on the ignore list")
      : controlSettings(control, parameter, findings);
  }
  if (standardNamed(name)) findings.leaveOut(name, "usb_cam has no such parameter, so it sets nothing", BY_HAND, at);
  return [];
}

/** v4l2_camera makes a parameter of each control that the camera has. */
function v4l2CameraSettings(name: string, parameter: Parameter, _node: RosNode, findings: Findings): FoundSetting[] {
  const { value, at } = parameter;
  if (name === "pixel_format") return streamSettings(name, value, findings);
  if (name === "width" || name === "height") return streamSettings(name, value, findings);
  if (name === "image_size" || name === "time_per_frame") {
    const [first = "", second = ""] = value.text.match(/[^\s[\],]+/g) ?? [];
    const text = name === "image_size" ? `${first}x${second}` : `${second}/${first}`;
    return streamSettings(
      name === "image_size" ? "size" : "fps",
      at.standIn(value.isKnown ? text : value.text),
      findings,
    );
  }
  if (standardNamed(name)) return controlSettings(name, parameter, findings);
  if (!NO_CONTROL.test(name) && (/^-?\d+$/.test(value.text) || switchIn(value) !== undefined)) {
    findings.leaveOut(
      name,
      "it is no standard control",
      "If camstate show lists it, add it to the profile by hand.",
      at,
    );
  }
  return [];
}

function controlSettings(control: string, { value, at }: Parameter, findings: Findings): FoundSetting[] {
  const isOn = parseSwitch(value.text);
  const setting = settingOf(control, isOn === undefined ? value : value.standIn(isOn ? "1" : "0"), at, {}, findings);
  return setting ? [setting] : [];
}

function switchIn({ text }: Excerpt): boolean | undefined {
  return parseSwitch(text) ?? (/^[01]$/.test(text) ? text === "1" : undefined);
}
