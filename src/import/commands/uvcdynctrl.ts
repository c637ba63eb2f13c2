import { parseSwitch } from "../../text/scalars.ts";
import { settingOf } from "../assignments.ts";
import { Excerpt } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import type { Call } from "./call.ts";
import { optionsOf, type OptionTable } from "./options.ts";

const OPTIONS: OptionTable = [
  ["device", "d"],
  ["get", "g"],
  ["set", "s"],
  ["get_raw", "G"],
  ["set_raw", "S"],
  ["import", "i"],
  ["addctrl", "a"],
  ["save", "W"],
  ["load", "L"],
];

export function readUvcdynctrl(words: readonly Excerpt[], findings: Findings): Call {
  let device: Excerpt | undefined;
  let control: Excerpt | undefined;
  let written: Excerpt | undefined;
  for (const { name, value, at } of optionsOf(words, OPTIONS)) {
    if (name === "device") device = value ?? at;
    else if (name === "") written ??= at;
    else if (name === "set_raw") findings.notAControl("a raw write to an extension unit", at);
    else if (name === "load") {
      findings.warn("other-file", "the file that this command loads is not read", "Import that file too.", at);
    } else if (name === "set") {
      if (control) {
        findings.leaveOut(
          control.text,
          "uvcdynctrl sets one control a command",
          "Give it a command of its own.",
          control,
        );
      }
      control = value ?? at;
    }
  }
  const switched = parseSwitch(written?.text ?? "");
  const value = switched === undefined ? written : written?.standIn(switched ? "1" : "0");
  const setting = control && settingOf(control.text, value ?? new Excerpt(), control, { octal: true }, findings);
  const path = device && /^video\d+$/.test(device.text) ? `/dev/${device.text}` : device?.text;
  return { device, path, settings: setting ? [setting] : [] };
}
