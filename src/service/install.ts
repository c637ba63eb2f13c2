import { PROFILE_FOLDER, SYSTEM_STATE_FOLDER } from "../files/places.ts";
import type { ServiceChangeReport } from "../generated/types.ts";
import { applyEach } from "../operations/commit.ts";
import { gather } from "../operations/gather.ts";
import { runReport } from "../operations/report.ts";
import type { LoadedFile } from "../profile/load.ts";
import { error, hasErrors, type Diagnostic } from "../text/diagnostic.ts";
import { changeFiles, reportedChange } from "./change.ts";
import { isActive, requireRoot, requireSystemd, systemctl, type Manager } from "./manager.ts";
import { bootRisks, loadFolder, preview, withoutActions } from "./profiles.ts";
import { checkProgram } from "./program.ts";
import { Results } from "./results.ts";
import { folderIn, seenFromInside, type Site } from "./site.ts";
import { changesFor, has, makeFolder, readTree } from "./tree.ts";
import { piecesOf, UNIT_FOLDER, WATCH_UNIT, type Program } from "./units.ts";

export interface InstallOptions {
  program: Program;
  watch?: boolean;
  dryRun?: boolean;
  /** Aborting it rolls back the apply to the devices present. */
  signal?: AbortSignal;
  onWait?(message: string): void;
}

/** Checks everything before it writes anything. A dry run gives the files even when a check fails. */
export function install(options: InstallOptions, site: Site): Promise<ServiceChangeReport> {
  const { manager } = site;
  const { dryRun = false } = options;
  return reportedChange("install", dryRun, async (report) => {
    report.mode = options.watch ? "watch" : "udev";
    if (manager && !dryRun) await requireLive(manager, site);
    const program = {
      node: seenFromInside(site, options.program.node),
      camstate: seenFromInside(site, options.program.camstate),
    };
    const wanted = piecesOf(report.mode, program);
    const tree = readTree(site);
    const profiles = (await loadFolder(folderIn(site, PROFILE_FOLDER))).map(withoutActions);
    const planned = runReport("plan", await preview(profiles, site));
    report.diagnostics.push(
      ...checkProgram(program, site),
      ...tree.foreign.filter((path) => has(wanted, path)).map(inTheWay),
      ...bootRisks(profiles, site),
      ...planned.diagnostics,
    );
    if (dryRun) Object.assign(report, { changed: planned.changed, results: planned.results });
    else if (hasErrors(report.diagnostics)) return;
    // On a read-only root, systemd could not make the state folder and would fail the units.
    else for (const folder of [SYSTEM_STATE_FOLDER, PROFILE_FOLDER]) makeFolder(site, folder);

    await changeFiles(changesFor(tree, wanted), site, report);
    if (manager && !dryRun) await applyNow(profiles, options, site, report);
    if (manager && options.watch) await startWatcher(manager, report);
  });
}

async function requireLive(manager: Manager, { environment }: Site): Promise<void> {
  requireSystemd(manager);
  requireRoot(manager, "install");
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
  site: Site,
  report: ServiceChangeReport,
): Promise<void> {
  const { environment } = site;
  const works = await gather(profiles, { host: environment.host, devices: [], ifPresent: true });
  const outcomes = await applyEach(works, { ...environment, signal, onWait });
  const results = new Results(folderIn(site, SYSTEM_STATE_FOLDER));
  for (const outcome of outcomes) results.recordOutcome("install", outcome);
  const applied = runReport("apply", outcomes);
  report.status = applied.status;
  report.results = applied.results;
  report.changed ||= applied.changed;
  report.diagnostics.push(...applied.diagnostics);
}

async function startWatcher(manager: Manager, report: ServiceChangeReport): Promise<void> {
  const isSame = report.files.some(({ path, action }) => path === `${UNIT_FOLDER}/${WATCH_UNIT}` && action === "keep");
  if (isSame && (await isActive(manager, WATCH_UNIT))) return;
  report.changed = true;
  if (!report.dryRun) await systemctl(manager, "restart", WATCH_UNIT);
}
