import { parseSwitch } from "../../text/scalars.ts";
import { settingOf } from "../assignments.ts";
import { Excerpt } from "../excerpt.ts";
import { BY_HAND, shown, type Findings, type FoundSetting } from "../findings.ts";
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

export function readUvcdynctrl(words: readonly Excerpt[], findings: Findings): Call[] {
  let device: Excerpt | undefined;
  let control: Excerpt | undefined;
  let written: Excerpt | undefined;
  for (const { name, value, at } of optionsOf(words, OPTIONS)) {
    if (name === "device") device = value ?? at;
    else if (name === "") written ??= at;
    else if (name === "set_raw") findings.notAControl("a raw write to an extension unit", at);
    else if (name === "load") findings.otherFile("the file that this command loads", at, "Import that file too.");
    else if (name === "set") {
      findings.accountFor(at);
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
  const setting = control && settingFor(control, written ?? new Excerpt(), findings);
  const path = device && /^video\d+$/.test(device.text) ? `/dev/${device.text}` : device?.text;
  return [{ device, path, settings: setting ? [setting] : [] }];
}

/** uvcdynctrl reads a number with atoi: 050 is fifty, and 0x10 ends at the x. */
function settingFor(control: Excerpt, written: Excerpt, findings: Findings): FoundSetting | undefined {
  if (/^[-+]?0x/i.test(written.text)) {
    const reason = `uvcdynctrl reads only decimal numbers, so it takes ${shown(written.text)} for 0`;
    return void findings.leaveOut(control.text, reason, BY_HAND, control);
  }
  const switched = parseSwitch(written.text);
  const value = switched === undefined ? written : written.standIn(switched ? "1" : "0");
  return settingOf(control.text, value, control, {}, findings);
}
