import { basename } from "node:path";
import { pairOf, settingOf } from "../assignments.ts";
import { cameraAt } from "../camera.ts";
import { Excerpt } from "../excerpt.ts";
import { shown, type Camera, type Findings } from "../findings.ts";
import { iniLinesOf } from "./ini.ts";

/** The stream's format, the program's own switches, and what it sets through vendors' USB extension units. */
const NOT_A_CONTROL =
  /^(?:pixelformat|resolution|fps|(?:color|load|save)_preset)$|^(?:logitech|kiyo_pro|dell|ankerwork|uvcx|systemd|desktop)_/i;

export function readCameractrls(findings: Findings): void {
  const camera = cameraNamedBy(findings.source.file);
  let imported: string | undefined;
  let previous: Excerpt | undefined;
  for (const { section, line } of iniLinesOf(findings.source)) {
    const preset = shown(section?.text ?? "");
    const isSpare = preset !== (imported ??= preset);
    if (isSpare && section && section !== previous) {
      const fix = `Only ${imported || "the first preset"} is imported. Move these lines to a profile of their own.`;
      findings.warn("other-preset", `${preset} is kept as comments`, fix, section);
    }
    previous = section;
    const [name, value] = pairOf(line, findings, /[=:]/) ?? [];
    if (!name || !value) continue;
    if (NOT_A_CONTROL.test(name.text)) {
      findings.notAControl(name.text, line);
      continue;
    }
    const setting = settingOf(name.text, value, line, { words: true }, findings);
    // An unfamiliar name may be a driver's control, or one more vendor key.
    if (setting) {
      findings.add(camera, { ...setting, byItem: true, optional: true, sparePreset: isSpare ? preset : undefined });
    }
  }
}

/** The file is named after the camera's link in /dev/v4l, unless someone has renamed it. */
function cameraNamedBy(file: string): Camera {
  const [, link, bus] = /^((usb|pci|platform)-.+-video-index\d+)\.ini$/i.exec(basename(file)) ?? [];
  return link ? cameraAt(`/dev/v4l/${bus === "usb" ? "by-id" : "by-path"}/${link}`, new Excerpt()) : { match: {} };
}
