import { leaveOutUnknown, settingOf } from "../assignments.ts";
import type { Excerpt } from "../excerpt.ts";
import type { Findings, FoundSetting } from "../findings.ts";
import { formatNames, streamSettings } from "../stream.ts";
import type { Call } from "./call.ts";
import { optionsOf, type Option, type OptionTable } from "./options.ts";

/** Each flag with its control, and the mode that the word "auto" turns on. */
const CONTROLS = new Map<string, [control: string, mode?: string]>([
  ["brightness", ["brightness", "brightness_automatic"]],
  ["contrast", ["contrast"]],
  ["saturation", ["saturation"]],
  ["hue", ["hue", "hue_automatic"]],
  ["gamma", ["gamma"]],
  ["sharpness", ["sharpness"]],
  ["backlight-compensation", ["backlight_compensation"]],
  ["white-balance", ["white_balance_temperature", "white_balance_automatic"]],
  ["gain", ["gain", "gain_automatic"]],
  ["color-effect", ["color_effects"]],
  ["rotate", ["rotate"]],
  ["flip-vertical", ["vertical_flip"]],
  ["flip-horizontal", ["horizontal_flip"]],
]);
const OPTIONS: OptionTable = [
  ["device", "d"],
  ["input", "i"],
  ["resolution", "r"],
  ["format", "m"],
  ["desired-fps", "f"],
  ["tv-standard", "a"],
  // These set nothing on the camera, but their values must not be read as flags.
  ...[..."IzbwqcgkKspUMeR"].map((letter) => [`-${letter}`, letter] as const),
  ...[...CONTROLS.keys()].map((flag) => [flag, ""] as const),
];
const FORMATS = formatNames(
  "yuyv=YUYV yvyu=YVYU uyvy=UYVY yuv420=YU12 yvu420=YV12 rgb565=RGBP rgb24=RGB3 bgr24=BGR3 grey=GREY mjpeg=MJPG jpeg=JPEG",
);

export function readUstreamer(args: readonly Excerpt[], findings: Findings): Call[] {
  const options = [...optionsOf(args, OPTIONS)];
  const device = options.filter(({ name }) => name === "device").at(-1)?.value;
  // It reads all of its flags before it sets anything, so --image-default stands for each control that no later flag names.
  const reset = options.map(({ name }) => name).lastIndexOf("image-default");
  const later = new Set(options.slice(reset + 1).map(({ name }) => name));
  const resetAt = options[reset]?.at;
  const defaults = [...CONTROLS.keys()].flatMap((flag) =>
    resetAt && !later.has(flag) ? defaultsOf(flag, resetAt) : [],
  );
  const settings = [
    ...defaults.map((setting) => ({ ...setting, optional: true })),
    ...options.flatMap((option, at) =>
      at < reset && CONTROLS.has(option.name) ? [] : settingsOf(option, options[at - 1], findings),
    ),
  ];
  return [{ device, path: device?.text, settings }];
}

function settingsOf(
  { name, at, value = at }: Option,
  previous: Option | undefined,
  findings: Findings,
): FoundSetting[] {
  if (OPTIONS.some(([known]) => known === name)) findings.accountFor(at);
  if (name === "resolution") return streamSettings("size", value, findings);
  if (name === "format") return streamSettings("pixel_format", value, findings, FORMATS);
  // 0 asks for as many frames as the camera gives.
  if (name === "desired-fps") return value.text === "0" ? [] : streamSettings("fps", value, findings);
  if (name === "input" || name === "tv-standard") findings.notAControl(`--${name}`, at);
  // After a flag that is not in the table, an unknown word is that flag's value.
  const isFlagsValue = previous !== undefined && previous.name !== "" && !previous.value;
  if (name === "" && !at.isKnown && !isFlagsValue) leaveOutUnknown("an argument", at, findings);
  const [control, mode] = CONTROLS.get(name) ?? [];
  if (!control) return [];
  if (/^default$/i.test(value.text)) return defaultsOf(name, value);
  if (mode && /^auto$/i.test(value.text)) return [{ name: mode, value: 1n, at: value }];
  const setting = settingOf(control, value, value, { octal: true }, findings);
  if (!setting) return [];
  // It turns each mode off where the camera has one. Only that of white balance is common enough to write down.
  return mode && name === "white-balance" ? [{ name: mode, value: 0n, at: value }, setting] : [setting];
}

function defaultsOf(flag: string, at: Excerpt): FoundSetting[] {
  const [control = "", mode = ""] = CONTROLS.get(flag) ?? [];
  return (flag === "white-balance" ? [mode, control] : [control]).map((name) => ({ name, value: "default", at }));
}
