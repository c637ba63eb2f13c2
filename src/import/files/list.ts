import { itemsOf, pairOf, settingOf } from "../assignments.ts";
import type { Excerpt } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import { iniLinesOf } from "./ini.ts";

const NOT_A_CONTROL = /^(?:resolution(?:_index)?|pixelformat|width|height|fps|device)$/i;

/** Lines of name=value, or of name: value as v4l2-ctl --get-ctrl prints them. */
export function readList(findings: Findings): void {
  for (const { line } of iniLinesOf(findings.source)) {
    // With one setting on the line, a comma is part of its name, as in "Focus, Auto".
    const isSeveral = line.text.endsWith(",") || line.text.indexOf("=") !== line.text.lastIndexOf("=");
    for (const item of isSeveral ? itemsOf(line) : [line]) readItem(item, findings);
  }
}

function readItem(item: Excerpt, findings: Findings): void {
  const [name, written] = pairOf(item, findings, /[=:]/) ?? [];
  if (!name || !written) return;
  if (NOT_A_CONTROL.test(name.text)) return findings.notAControl(name.text, item);
  // v4l2-ctl prints a menu as "3 (Aperture Priority Mode)".
  const value = /^\d+ \(.*\)$/.test(written.text) ? written.before(/ /) : written;
  // The programs that keep such lists hand them to v4l2-ctl, so its numbers apply.
  const setting = settingOf(name.text, value, item, { octal: true, words: true }, findings);
  if (setting) findings.add({ match: {} }, setting);
}
