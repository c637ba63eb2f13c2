import { standardItems } from "../../control/standard.ts";
import { linesOf, type Sample } from "../excerpt.ts";
import { shown, type Findings, type FoundSetting } from "../findings.ts";
import { addSaved } from "./saved.ts";

const RECORD =
  /^ID\{(0x[\da-f]{1,8})\};\s*CHK\{([^{}]*)\}\s*=\s*(?:(VAL|VAL64)\{(-?\d{1,20})\}|STR\{"(.{0,1024})"\})$/i;
const HEADER = /^(?:#V4L2\/CTRL|APP\{|#\s*control data$)/i;

export function isGuvcview({ lines }: Sample): boolean {
  return lines.some((line) => /^(?:ID\{0x|APP\{)/i.test(line));
}

export function readGuvcview(findings: Findings): void {
  let name = "";
  for (const whole of linesOf(findings.source)) {
    const line = whole.trim();
    const above = name;
    name = "";
    if (HEADER.test(line.text)) continue;
    if (line.text.startsWith("#")) {
      if (!/^#\s*ID\{/.test(line.text)) name = line.text.slice(1).trim();
      continue;
    }
    const [, id, check = "", kind, number, text = ""] = RECORD.exec(line.text) ?? [];
    if (id === undefined) {
      findings.leaveOut(
        "this line",
        "it is not a guvcview record",
        "A record reads ID{0x...};CHK{...}=VAL{...}.",
        line,
      );
      continue;
    }
    const setting = { name: above, id: Number(id), value: number === undefined ? text : BigInt(number), at: line };
    // A 64-bit control has no true range in the record.
    if (kind !== "VAL" || checkRange(setting, check, findings)) addSaved(setting, findings);
  }
}

/** False when the range shows that the record holds no state. */
function checkRange(
  { name, id, value, at }: FoundSetting & { id: number },
  check: string,
  findings: Findings,
): boolean {
  const [min = NaN, max = NaN] = check.split(":", 2).map(Number);
  const what = shown(name) || "this control";
  // uvcdynctrl invents the range of a menu.
  if (standardItems(id)) return true;
  if (min === 0 && max === 0) {
    findings.note("action", `${what} is left out: with no range, it is a button or has nothing to set`, undefined, at);
    return false;
  }
  if (min < max && (Number(value) < min || Number(value) > max)) {
    const summary = `${what} was saved as ${value}, outside its range of ${min} to ${max}`;
    findings.warn(
      "out-of-range",
      summary,
      "If camstate plan refuses it, change or remove that line of the profile.",
      at,
    );
  }
  return true;
}
