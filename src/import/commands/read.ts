import { Excerpt, sampleOf } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import { isCrontabJob, readCrontab } from "./crontab.ts";
import { Programs } from "./programs.ts";
import { isUnitCommand, readUnit } from "./systemd.ts";
import { isUdevRule, readUdevRules } from "./udev.ts";

/** Reads the command lines of every known tool in a script, udev rules, a systemd unit or a crontab. */
export function readCommands(findings: Findings): void {
  const { text, lines } = sampleOf(findings.source);
  const programs = new Programs(findings);
  // A script may write any of the other kinds of file through a here-document.
  const isScript = text.startsWith("#!") || lines.some((line) => /<<-?\s?['"]?[A-Z]/.test(line));
  if (!isScript && lines.some(isUnitCommand)) readUnit(findings, programs);
  else if (!isScript && lines.some(isUdevRule)) readUdevRules(findings, programs);
  else if (!isScript && lines.some(isCrontabJob)) readCrontab(findings, programs);
  else programs.shell.start(Excerpt.of(text));
}
