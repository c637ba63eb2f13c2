import { classOf } from "../../control/control.ts";
import type { Findings, FoundSetting } from "../findings.ts";

/** Adds a record from a dump of one camera's state by ID. Such a dump names no device, and may hold class headings. */
export function addSaved(setting: FoundSetting & { id: number }, findings: Findings): void {
  if (setting.id === classOf(setting.id) + 1 && setting.name.endsWith("Controls")) {
    findings.notAControl(setting.name, setting.at);
  } else findings.add({ match: {} }, setting);
}
