import { fold } from "../../control/spelling.ts";
import { itemsOf, leaveOutUnknown, pairOf, settingsIn } from "../assignments.ts";
import type { Excerpt } from "../excerpt.ts";
import type { Findings, FoundSetting } from "../findings.ts";
import { streamSettings } from "../stream.ts";
import type { Call } from "./call.ts";
import { optionsOf, type Option, type OptionTable } from "./options.ts";

const OPTIONS: OptionTable = [
  ["set-ctrl", "c"],
  ["get-ctrl", "C"],
  ["device", "d"],
  ["out-device", "e"],
  ["export-device", "E"],
  ["media-bus-info", "z"],
  ["subset", "r"],
  ["set-freq", "f"],
  ["set-tuner", "t"],
  ["set-input", "i"],
  ["set-output", "o"],
  ["set-standard", "s"],
  ["set-fmt-video", "v"],
  ["set-fmt-video-out", "x"],
  ["set-fmt-sliced-vbi", "b"],
  ["set-parm", "p"],
];

export function readV4l2Ctl(words: readonly Excerpt[], findings: Findings): Call[] {
  const options = [...optionsOf(words, OPTIONS)];
  const subsets = new Set(
    options.filter(({ name }) => name === "subset").map(({ value }) => fold(value?.before(/,/).text ?? "")),
  );
  const isWhole = ({ name, at }: FoundSetting): boolean => {
    if (!subsets.has(fold(name))) return true;
    findings.leaveOut(
      name,
      "--subset sets only a part of the array",
      "Save the whole array with camstate capture.",
      at,
    );
    return false;
  };
  const settings = options.flatMap((option) => settingsOf(option, findings)).filter(isWhole);
  const last = options.filter(({ name }) => name === "device").at(-1);
  const device = last?.value ?? last?.at;
  return [{ device, path: device && /^\d/.test(device.text) ? `/dev/video${device.text}` : device?.text, settings }];
}

function settingsOf({ name, at, value = at }: Option, findings: Findings): FoundSetting[] {
  if (name.startsWith("set-")) findings.accountFor(at);
  if (name === "set-ctrl") return settingsIn(value, { octal: true }, findings);
  if (name === "set-parm") return streamSettings("fps", value, findings);
  if (name === "set-fmt-video") return [...itemsOf(value)].flatMap((item) => formatSettings(item, findings));
  if (name.startsWith("set-")) findings.notAControl(`--${name}`, at);
  else if (name === "" && !at.isKnown) leaveOutUnknown("an argument", at, findings);
  else if (name === "" && at.text.includes("=")) {
    const reason = "it follows no -c, so v4l2-ctl does not set it";
    findings.leaveOut(at.text, reason, "Join settings by commas, with no spaces.", at);
  }
  return [];
}

function formatSettings(item: Excerpt, findings: Findings): FoundSetting[] {
  const [name, value] = pairOf(item, findings) ?? [];
  if (!name || !value) return [];
  if (name.text === "width" || name.text === "height") return streamSettings(name.text, value, findings);
  if (name.text !== "pixelformat") findings.notAControl(name.text, item);
  else if (/^\d{1,3}$/.test(value.text)) {
    const fix = "Look up its code with camstate show, and add that to the stream section as pixel_format.";
    findings.leaveOut(item.text, "a number is a place in the camera's own list of formats", fix, item);
  } else return streamSettings("pixel_format", value, findings);
  return [];
}
