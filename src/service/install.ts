import { runReport } from "../apply/outcome.ts";
import { PROFILE_FOLDER, SYSTEM_STATE_FOLDER } from "../files/places.ts";
import type { ServiceChangeReport } from "../generated/types.ts";
import type { LoadedFile } from "../profile/load.ts";
import { reconcile } from "../reconcile/reconcile.ts";
import { triggerFor } from "../reconcile/triggers.ts";
import { error, hasErrors, type Diagnostic } from "../text/diagnostic.ts";
import { changeFiles, reportedChange } from "./change.ts";
import { isActive, requireRoot, requireSystemd, systemctl, type Systemd } from "./systemd.ts";
import { bootRisks, loadFolder, previewFolder } from "./profiles.ts";
import { checkProgram } from "./program.ts";
import { Results } from "./results.ts";
import { folderIn, seenFromInside, type System } from "./system.ts";
import { changesFor, has, makeFolder, readInstalledFiles } from "./files.ts";
import { filesBesidePackage, filesFor, PACKAGED_PROGRAM } from "./layout.ts";
import { lastingPath } from "./node-path.ts";
import { besidePackage } from "./package.ts";
import { WATCH_UNIT, type Program } from "./units.ts";

export interface InstallOptions {
  program: Program;
  watch?: boolean;
  dryRun?: boolean;
  /** Aborting it rolls back the apply to the devices present. */
  signal?: AbortSignal;
  onWait?(message: string): void;
}

/** Checks everything before it writes anything. A dry run gives the files even when a check fails. */
export function install(options: InstallOptions, system: System): Promise<ServiceChangeReport> {
  const { systemd } = system;
  const { dryRun = false } = options;
  return reportedChange("install", dryRun, async (report) => {
    report.mode = options.watch ? "watch" : "udev";
    if (systemd && !dryRun) await requireLive(systemd, system);
    const program = {
      node: lastingPath(seenFromInside(system, options.program.node)),
      camstate: seenFromInside(system, options.program.camstate),
    };
    const onDisk = readInstalledFiles(system);
    const isPackaged = onDisk.hasPackage && program.camstate === PACKAGED_PROGRAM.camstate;
    if (isPackaged) report.packaged = true;
    const wanted = isPackaged ? filesBesidePackage(report.mode) : filesFor(report.mode, program);
    const profiles = await loadFolder(folderIn(system, PROFILE_FOLDER));
    const planned = runReport("plan", await previewFolder(profiles, system, "note"));
    report.diagnostics.push(
      ...(isPackaged ? [] : checkProgram(program, system)),
      ...besidePackage(onDisk, report.mode, isPackaged),
      ...onDisk.foreign.filter((path) => has(wanted, path)).map(inTheWay),
      ...bootRisks(profiles, system),
      ...planned.diagnostics,
    );
    if (dryRun) Object.assign(report, { changed: planned.changed, results: planned.results });
    else if (hasErrors(report.diagnostics)) return;
    // On a read-only root, systemd could not make the state folder and would fail the units.
    else for (const folder of [SYSTEM_STATE_FOLDER, PROFILE_FOLDER]) makeFolder(system, folder);

    await changeFiles(changesFor(onDisk, wanted), system, report);
    if (systemd && !dryRun) await applyNow(profiles, options, system, report);
    if (systemd && options.watch) await startWatcher(systemd, report);
  });
}

async function requireLive(systemd: Systemd, { environment }: System): Promise<void> {
  requireSystemd(systemd);
  requireRoot(systemd, "install");
  // Without koffi every unit would fail, and with no profile yet nothing else would show it.
  await environment.host.discover(() => false);
}

function inTheWay(path: string): Diagnostic {
  const fix = "Move it away, or undo a mask with systemctl unmask, then install again.";
  return error("foreign-file", `${path} is in the way, and camstate did not write it`, fix);
}

async function applyNow(
  profiles: readonly LoadedFile[],
  { signal, onWait }: InstallOptions,
  system: System,
  report: ServiceChangeReport,
): Promise<void> {
  const { environment } = system;
  const outcomes = await reconcile(profiles, environment, triggerFor("edit"), { ...environment, signal, onWait });
  const results = new Results(folderIn(system, SYSTEM_STATE_FOLDER));
  for (const outcome of outcomes) results.recordOutcome("install", outcome);
  const applied = runReport("apply", outcomes);
  report.status = applied.status;
  report.results = applied.results;
  report.changed ||= applied.changed;
  report.diagnostics.push(...applied.diagnostics);
}

async function startWatcher(systemd: Systemd, report: ServiceChangeReport): Promise<void> {
  const isSame = report.files.every(({ path, action }) => !path.endsWith(WATCH_UNIT) || action === "keep");
  if (isSame && (await isActive(systemd, WATCH_UNIT))) return;
  report.changed = true;
  if (!report.dryRun) await systemctl(systemd, "restart", WATCH_UNIT);
}
