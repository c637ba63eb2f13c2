// What install and uninstall share: changing the files, and telling systemd and udev.
import { basename, dirname } from "node:path";
import { STATUS } from "../apply/status.ts";
import type { ServiceChangeReport, ServiceFile } from "../generated/types.ts";
import { diagnosticsOf, distinct, hasErrors } from "../text/diagnostic.ts";
import { systemctl, type Systemd } from "./systemd.ts";
import type { System } from "./system.ts";
import { changeFile } from "./files.ts";
import { RULE_PATH, UNIT_FOLDER, WATCH_LINK } from "./layout.ts";

/** The steps fill in the report as they go, so that after a refusal it still says what was done. */
export async function reportedChange(
  command: ServiceChangeReport["command"],
  dryRun: boolean,
  steps: (report: ServiceChangeReport) => Promise<void>,
): Promise<ServiceChangeReport> {
  const report: ServiceChangeReport = {
    version: 1,
    kind: "service",
    command,
    status: STATUS.done,
    changed: false,
    dryRun,
    files: [],
    results: [],
    diagnostics: [],
  };
  await steps(report).catch((thrown: unknown) => report.diagnostics.push(...diagnosticsOf(thrown)));
  const status = report.status || (hasErrors(report.diagnostics) ? STATUS.refused : STATUS.done);
  return { ...report, status, diagnostics: distinct(report.diagnostics) };
}

/** In a dry run, only reports them. Throws Refusal at the first step that fails. */
export async function changeFiles(
  files: readonly ServiceFile[],
  system: System,
  report: ServiceChangeReport,
): Promise<void> {
  const systemd = !report.dryRun && system.systemd?.isRunning ? system.systemd : undefined;
  for (const file of files) {
    if (systemd && file.action === "remove") await retire(systemd, file.path);
    if (!report.dryRun) changeFile(system, file);
    if (systemd && file.path === RULE_PATH) await tellUdev(systemd, file);
    report.files.push(file);
    report.changed ||= file.action !== "keep";
  }
  // Also when no file changed, since an earlier run may have ended just before this.
  if (systemd && (files.length > 0 || report.packaged)) await systemctl(systemd, "daemon-reload");
}

/** Leaves no running or failed unit behind a file. */
async function retire(systemd: Systemd, path: string): Promise<void> {
  if (dirname(path) !== UNIT_FOLDER && path !== WATCH_LINK) return;
  const pattern = basename(path).replace("@", "@*");
  // These fail for a unit that systemd has not loaded, which leaves nothing to do.
  await systemd.call("systemctl", "stop", pattern);
  await systemd.call("systemctl", "reset-failed", pattern);
}

/** A failure is harmless: udev finds changed rules by itself, a few seconds later or when it starts. */
async function tellUdev(systemd: Systemd, { action }: ServiceFile): Promise<void> {
  if (action !== "keep") await systemd.call("udevadm", "control", "--reload");
  // The devices present would go on asking for a unit that is gone.
  if (action === "remove") await systemd.call("udevadm", "trigger", "--action=change", "--subsystem-match=video4linux");
}
