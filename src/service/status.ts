import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Outcome } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import { PROFILE_FOLDER, SYSTEM_STATE_FOLDER } from "../files/places.ts";
import type { ProfileStatus, ServiceStatusReport } from "../generated/types.ts";
import { differs } from "../plan/changes.ts";
import { diagnosticsOf, distinct, error, hasErrors, warning, type Diagnostic } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import { isActive } from "./systemd.ts";
import { bootRisks, loadFolder, preview, withoutActions } from "./profiles.ts";
import { commandIn } from "./quote.ts";
import { Results } from "./results.ts";
import { folderIn, type System } from "./system.ts";
import { changesFor, has, readInstalledFiles, type InstalledFiles } from "./files.ts";
import { filesFor, UNIT_FOLDER, WATCH_UNIT } from "./units.ts";

type Installed = NonNullable<ServiceStatusReport["installed"]>;

function reinstallFix(mode: Installed["mode"]): string {
  return `Run: sudo camstate service install${mode === "watch" ? " --watch" : ""}`;
}

/** Writes nothing. Its status is 1 when something would keep a profile from being applied. */
export async function status(system: System): Promise<ServiceStatusReport> {
  const diagnostics: Diagnostic[] = [];
  let installed: Installed | undefined;
  let profiles: ProfileStatus[] = [];
  try {
    const onDisk = readInstalledFiles(system);
    installed = installedIn(onDisk);
    if (installed) diagnostics.push(...checkFiles(installed, onDisk), ...(await checkRunnable(installed, system)));
    const files = (await loadFolder(folderIn(system, PROFILE_FOLDER))).map(withoutActions);
    const outcomes = await preview(files, system);
    const results = new Results(folderIn(system, SYSTEM_STATE_FOLDER));
    profiles = outcomes.map((outcome) => {
      const { file, devices } = outcome.result;
      return { file, state: stateOf(outcome), devices, last: results.read(file) };
    });
    // An absent device is a state here, and needs no note.
    const found = outcomes.flatMap((outcome) => outcome.diagnostics).filter(({ code }) => code !== "no-device");
    diagnostics.push(...bootRisks(files, system), ...found);
  } catch (thrown) {
    diagnostics.push(...diagnosticsOf(thrown));
  }
  return {
    version: 1,
    kind: "service",
    command: "status",
    status: hasErrors(diagnostics) ? STATUS.refused : STATUS.done,
    installed,
    profiles,
    diagnostics: distinct(diagnostics),
  };
}

function installedIn({ ours }: InstalledFiles): Installed | undefined {
  const command = ours.map(({ text = "" }) => commandIn(text)).find((each) => each !== undefined);
  const mode = has(ours, `${UNIT_FOLDER}/${WATCH_UNIT}`) ? "watch" : "udev";
  return command && { mode, node: command[0], camstate: command[1] };
}

function checkFiles(installed: Installed, onDisk: InstalledFiles): Diagnostic[] {
  const changes = changesFor(onDisk, filesFor(installed.mode, installed));
  const missing = changes.filter(({ action }) => action === "create").map(({ path }) => path);
  const fix = reinstallFix(installed.mode);
  if (missing.length > 0) return [error("incomplete", `the service lacks ${listOf(missing, "and")}`, fix)];
  if (changes.every(({ action }) => action === "keep")) return [];
  return [warning("outdated", "the service's files were edited, or come from another release of camstate", fix)];
}

async function checkRunnable({ mode, node, camstate }: Installed, { root, systemd }: System): Promise<Diagnostic[]> {
  const gone = [node, camstate].filter((path) => !existsSync(join(root, path)));
  // A staged root may be only a part of its system.
  const problems = gone.map((path) =>
    systemd
      ? error("program-gone", `the units run ${path}, which is gone`, reinstallFix(mode))
      : warning(
          "program-gone",
          `the units run ${path}, which is not in ${root}`,
          "Put it there before the system boots.",
        ),
  );
  if (mode !== "watch" || !systemd || (await isActive(systemd, WATCH_UNIT))) return problems;
  const fix = `journalctl -u ${WATCH_UNIT} says why. Start it with: sudo systemctl start ${WATCH_UNIT}`;
  return [...problems, error("watcher-stopped", "the watcher is not running", fix)];
}

function stateOf({ result: { outcome, devices }, diagnostics }: Outcome): ProfileStatus["state"] {
  if (outcome === "valid") return "unchecked";
  if (outcome === "planned") return devices.some(({ changes }) => differs(changes)) ? "out-of-sync" : "in-sync";
  if (outcome === "refused") return "error";
  const isAbsent = diagnostics.some(({ code }) => ["no-device", "skipped", "unplugged"].includes(code));
  return isAbsent ? "absent" : "unused";
}
