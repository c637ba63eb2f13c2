import { itemsOf, pairOf, settingOf } from "../assignments.ts";
import type { Excerpt } from "../excerpt.ts";
import type { Findings, FoundSetting } from "../findings.ts";
import { streamSettings, type StreamPart } from "../stream.ts";
import type { Call } from "./call.ts";
import { optionsOf, type OptionTable } from "./options.ts";

const OPTIONS: OptionTable = [
  ["device", "d"],
  ["controls", "c"],
];
const STREAM = new Map<string, StreamPart>([
  ["pixelformat", "pixel_format"],
  ["resolution", "size"],
  ["fps", "fps"],
]);
const OWN_SWITCH = /^(?:color|load|save)_preset$|^(?:systemd|desktop)_/i;

export function readCameractrlsCommand(args: readonly Excerpt[], findings: Findings): Call[] {
  let device: Excerpt | undefined;
  const items: Excerpt[] = [];
  for (const { name, at, value = at } of optionsOf(args, OPTIONS)) {
    if (name === "device") device = value;
    if (name !== "controls") continue;
    findings.accountFor(at);
    for (const item of itemsOf(value)) items.push(item);
  }
  return [{ device, path: device?.text, settings: items.flatMap((item) => cameractrlsSettings(item, findings)) }];
}

/** One name=value of its command line or of a preset. */
export function cameractrlsSettings(item: Excerpt, findings: Findings): FoundSetting[] {
  const [name, value] = pairOf(item, findings, /[=:]/) ?? [];
  if (!name || !value) return [];
  const part = STREAM.get(name.text.toLowerCase());
  if (part) return streamSettings(part, value, findings);
  if (OWN_SWITCH.test(name.text)) {
    findings.notAControl(name.text, item);
    return [];
  }
  const setting = settingOf(name.text, value, item, { words: true }, findings);
  // An unfamiliar name may be a driver's control, or one more vendor key.
  return setting ? [{ ...setting, byItem: true, optional: true }] : [];
}
