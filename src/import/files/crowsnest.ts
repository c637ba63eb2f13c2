import { itemsOf, pairOf, settingOf } from "../assignments.ts";
import { cameraAt, unidentified } from "../camera.ts";
import type { Excerpt } from "../excerpt.ts";
import { shown, type Findings } from "../findings.ts";
import { iniLinesOf } from "./ini.ts";

interface Section {
  device?: Excerpt;
  lists: Excerpt[];
}

export function readCrowsnest(findings: Findings): void {
  for (const [heading, { device, lists }] of cameraSections(findings)) {
    const label = shown(heading.text);
    const camera = device?.text
      ? cameraAt(device.text, device, label)
      : unidentified(`[${label}] has no device`, heading, label);
    for (const list of lists) {
      for (const item of itemsOf(list)) {
        const [name, value] = pairOf(item, findings) ?? [];
        // crowsnest hands each item to v4l2-ctl.
        const setting = name && value && settingOf(name.text, value, item, { octal: true }, findings);
        if (setting) findings.add(camera, { ...setting, commanded: true });
      }
    }
  }
}

function cameraSections(findings: Findings): Map<Excerpt, Section> {
  const sections = new Map<Excerpt, Section>();
  let open: { lists: Excerpt[]; section: Excerpt; indent: number } | undefined;
  for (const { section, line, indent } of iniLinesOf(findings.source)) {
    // A value goes on over the lines that are indented deeper than its key.
    if (open && open.section === section && indent > open.indent && !/^\w+\s*:/.test(line.text)) {
      open.lists.push(line);
      continue;
    }
    open = undefined;
    const [key, value] = line.cut(/[:=]/) ?? [];
    const name = key?.text.toLowerCase();
    if (!value || (name !== "device" && name !== "v4l2ctl")) continue;
    if (!section || !/^cam\b/i.test(section.text)) {
      if (name === "v4l2ctl") findings.leaveOut(name, "it is outside a [cam NAME] section", "Move it into one.", line);
      continue;
    }
    const camera = sections.get(section) ?? { lists: [] };
    sections.set(section, camera);
    if (name === "device") camera.device = value.unquoted();
    else {
      camera.lists.push(value.unquoted());
      open = { lists: camera.lists, section, indent };
    }
  }
  return sections;
}
