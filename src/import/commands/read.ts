import { Excerpt, statementsOf } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import { isCrontabJob, readCrontab } from "./crontab.ts";
import { Shell } from "./shell.ts";
import { isUnitCommand, readUnit } from "./systemd.ts";
import { isUdevRule, readUdevRules } from "./udev.ts";

/** Reads the v4l2-ctl and uvcdynctrl commands in a script, udev rules, a systemd unit or a crontab. */
export function readCommands(findings: Findings): void {
  const { source } = findings;
  const lines = statementsOf(source);
  const shell = new Shell(findings);
  // A script may write any of the other kinds of file through a here-document.
  const isScript = source.text.startsWith("#!") || lines.some((line) => /<<-?\s?['"]?[A-Z]/.test(line));
  if (!isScript && lines.some(isUnitCommand)) readUnit(findings, shell);
  else if (!isScript && lines.some(isUdevRule)) readUdevRules(findings, shell);
  else if (!isScript && lines.some(isCrontabJob)) readCrontab(findings, shell);
  else shell.read(Excerpt.of(source.text));
}
