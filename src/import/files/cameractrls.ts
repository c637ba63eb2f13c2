import { basename } from "node:path";
import { cameraAt } from "../camera.ts";
import { Excerpt, type Sample } from "../excerpt.ts";
import { shown, type Camera, type Findings } from "../findings.ts";
import { cameractrlsSettings } from "../tools/cameractrls.ts";
import { iniLinesOf } from "./ini.ts";

/** The preset that cameractrls restores when the camera is plugged in. */
const RESTORED = "preset_1";

export function isCameractrls({ lines }: Sample): boolean {
  return lines.some((line) => /^\[preset_\d+\]/i.test(line));
}

export function readCameractrls(findings: Findings): void {
  const camera = cameraNamedBy(findings.source.file);
  const lines = [...iniLinesOf(findings.source)].map((each) => ({ ...each, preset: shown(each.section?.text ?? "") }));
  const first = lines.find(({ preset }) => preset.toLowerCase() === RESTORED) ?? lines[0];
  if (first?.section && /^preset_(?!1$)/i.test(first.preset)) {
    findings.note(
      "other-preset",
      `${first.preset} is imported, since the file has no ${RESTORED}`,
      undefined,
      first.section,
    );
  }
  for (const { section, line, preset } of lines) {
    const sparePreset = preset === first?.preset ? undefined : preset || "no preset";
    if (sparePreset && section) {
      const fix = `Only ${first?.preset || "the first preset"} is imported. Move these lines to a profile of their own.`;
      findings.warn("other-preset", `${preset} is kept as comments`, fix, section);
    }
    for (const setting of cameractrlsSettings(line, findings)) {
      if (!sparePreset || !setting.ofStream) findings.add(camera, { ...setting, sparePreset });
      else {
        findings.note("other-preset", `this line is left out: it sets the stream of ${sparePreset}`, undefined, line);
      }
    }
  }
}

/** The file is named after the camera's link in /dev/v4l, unless someone has renamed it. */
function cameraNamedBy(file: string): Camera {
  const [, link, bus] = /^((usb|pci|platform)-.+-video-index\d+)\.ini$/i.exec(basename(file)) ?? [];
  return link ? cameraAt(`/dev/v4l/${bus === "usb" ? "by-id" : "by-path"}/${link}`, new Excerpt()) : { match: {} };
}
