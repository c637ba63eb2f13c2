import { fold } from "../../control/spelling.ts";
import { itemsOf, leaveOutUnknown, pairOf, settingOf } from "../assignments.ts";
import type { Excerpt } from "../excerpt.ts";
import type { Findings, FoundSetting } from "../findings.ts";
import type { Call } from "./call.ts";
import { optionsOf, type OptionTable } from "./options.ts";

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

export function readV4l2Ctl(words: readonly Excerpt[], findings: Findings): Call {
  const options = [...optionsOf(words, OPTIONS)];
  const subsets = new Set(
    options.filter(({ name }) => name === "subset").map(({ value }) => fold(value?.before(/,/).text ?? "")),
  );
  const lists: Excerpt[] = [];
  let device: Excerpt | undefined;
  for (const { name, value, at } of options) {
    if (name === "device") device = value ?? at;
    else if (name === "set-ctrl") lists.push(value ?? at);
    else if (name.startsWith("set-")) findings.notAControl(`--${name}`, at);
    else if (name === "" && !at.isKnown) leaveOutUnknown("an argument", at, findings);
    else if (name === "" && at.text.includes("=")) {
      findings.leaveOut(
        at.text,
        "it follows no -c, so v4l2-ctl does not set it",
        "Join settings by commas, with no spaces.",
        at,
      );
    }
  }
  const path = device && /^\d/.test(device.text) ? `/dev/video${device.text}` : device?.text;
  return { device, path, settings: settingsIn(lists, subsets, findings) };
}

function* settingsIn(lists: Excerpt[], subsets: Set<string>, findings: Findings): Generator<FoundSetting> {
  for (const list of lists) {
    for (const item of itemsOf(list)) {
      const [name, value] = pairOf(item, findings) ?? [];
      if (!name || !value) continue;
      if (subsets.has(fold(name.text))) {
        findings.leaveOut(
          name.text,
          "--subset sets only a part of the array",
          "Save the whole array with camstate capture.",
          item,
        );
        continue;
      }
      const setting = settingOf(name.text, value, item, { octal: true }, findings);
      if (setting) yield setting;
    }
  }
}
