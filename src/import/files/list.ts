import { standardNamed } from "../../control/standard.ts";
import { itemsOf, pairOf, settingOf } from "../assignments.ts";
import { cameraAt } from "../camera.ts";
import type { Excerpt, Sample } from "../excerpt.ts";
import { shown, type Camera, type Findings, type FoundSetting } from "../findings.ts";
import { isVendorKey } from "../profile/vendor.ts";
import { streamSettings, type StreamPart } from "../stream.ts";
import { iniLinesOf } from "./ini.ts";

const DEVICE = /^(?:video_?)?device\s*=\s*(?=["']?\/)/i;
const NOT_A_CONTROL = /^(?:resolution_index|device)$/i;
const STREAM: [RegExp, StreamPart][] = [
  [/^pixel_?format$/i, "pixel_format"],
  [/^(?:resolution|size)$/i, "size"],
  [/^width$/i, "width"],
  [/^height$/i, "height"],
  [/^(?:fps|frame_?rate)$/i, "fps"],
];
/** A list is told by its first lines, since looking a name up is slow. */
const SAMPLED_LINES = 200;

export function isList({ lines }: Sample): boolean {
  return lines.slice(0, SAMPLED_LINES).some((line) => isControlName(/^([^=:]{1,64})[=:]/.exec(line)?.[1] ?? ""));
}

/**
 * v4l2-ctl --get-ctrl prints "name: 3", which is YAML as well. The file is some program's own YAML when it gives text
 * to a name that is no control's, or when such names are the greater part.
 */
export function isFlatYaml({ lines }: Sample): boolean {
  const pairs = lines.slice(0, SAMPLED_LINES).flatMap((line) => {
    const [, name, value = ""] = /^([^=:]{1,64}):\s+(\S*)/.exec(line) ?? [];
    return name === undefined ? [] : [{ name, value }];
  });
  const foreign = pairs.filter(({ name }) => !isControlName(name) && !STREAM.some(([key]) => key.test(name)));
  return foreign.length > pairs.length / 2 || foreign.some(({ value }) => !/^(?:-?\d+$|0x|')/.test(value));
}

/** Lines of name=value, or of name: value as v4l2-ctl --get-ctrl prints them. */
export function readList(findings: Findings): void {
  const lines = [...iniLinesOf(findings.source)];
  const cameras = new Map<Excerpt | undefined, Camera>();
  for (const { section, line } of lines) {
    const device = line.cut(DEVICE)?.[1].unquoted();
    if (device) cameras.set(section, cameraAt(device.text, device));
  }
  for (const { section, line } of lines.filter((each) => !DEVICE.test(each.line.text))) {
    const camera = cameras.get(section) ?? (cameras.size === 1 ? [...cameras.values()][0] : undefined) ?? { match: {} };
    // With one setting on the line, a comma is part of its name, as in "Focus, Auto".
    const isSeveral = line.text.endsWith(",") || line.text.indexOf("=") !== line.text.lastIndexOf("=");
    for (const item of isSeveral ? itemsOf(line) : [line]) {
      for (const setting of settingsOf(item, findings)) findings.add(camera, setting);
    }
  }
}

function settingsOf(item: Excerpt, findings: Findings): FoundSetting[] {
  const [name, written] = pairOf(item, findings, /[=:]/) ?? [];
  if (!name || !written) return [];
  if (NOT_A_CONTROL.test(name.text)) {
    findings.notAControl(name.text, item);
    return [];
  }
  const [, part] = STREAM.find(([key]) => key.test(name.text)) ?? [];
  if (part) return streamSettings(part, written, findings);
  // v4l2-ctl prints a menu as "3 (Aperture Priority Mode)".
  const value = /^\d+ \(.*\)$/.test(written.text) ? written.before(/ /) : written;
  // The programs that keep such lists hand them to v4l2-ctl, so its numbers apply.
  const setting = settingOf(name.text, value, item, { octal: true, words: true }, findings);
  if (setting?.name && !isControlName(setting.name)) {
    const fix = "If camstate show does not list it, remove it from the profile.";
    findings.note("not-standard", `${shown(setting.name)} is imported, but it is no standard control`, fix, item);
  }
  return setting ? [setting] : [];
}

function isControlName(name: string): boolean {
  return name !== "" && (standardNamed(name) !== undefined || isVendorKey(name.trim()));
}
