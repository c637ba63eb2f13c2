// Which service is installed, and whether it can run.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { ServiceStatusReport } from "../generated/types.ts";
import { error, warning, type Diagnostic } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import { changesFor, has, type InstalledFiles } from "./files.ts";
import { filesFor, OFF_SWITCH, PACKAGED_PROGRAM, UNIT_FOLDER, WATCH_LINK } from "./layout.ts";
import { lastingPath } from "./node-path.ts";
import { besidePackage } from "./package.ts";
import { checkSelinux } from "./program.ts";
import { commandIn } from "./quote.ts";
import type { System } from "./system.ts";
import { isActive } from "./systemd.ts";
import { ARRIVALS, WATCH_UNIT } from "./units.ts";

export type Installed = NonNullable<ServiceStatusReport["installed"]>;

function reinstallFix(mode: Installed["mode"]): string {
  return `Run: sudo camstate service install${mode === "watch" ? " --watch" : ""}`;
}

export function installedIn({ ours, foreign, hasPackage }: InstalledFiles): Installed | undefined {
  const command = ours.map(({ text = "" }) => commandIn(text)).find((each) => each !== undefined);
  if (command) {
    return {
      mode: has(ours, `${UNIT_FOLDER}/${WATCH_UNIT}`) ? "watch" : "udev",
      node: command[0],
      camstate: command[1],
    };
  }
  const exists = (path: string): boolean => has(ours, path) || foreign.includes(path);
  if (!hasPackage || exists(OFF_SWITCH.path)) return undefined;
  return { mode: exists(WATCH_LINK) ? "watch" : "udev", ...PACKAGED_PROGRAM, packaged: true };
}

export async function checkInstalled(
  installed: Installed,
  onDisk: InstalledFiles,
  system: System,
): Promise<Diagnostic[]> {
  const { mode, packaged = false } = installed;
  return [
    ...(packaged ? [] : checkFiles(installed, onDisk)),
    ...besidePackage(onDisk, mode, packaged),
    ...checkSnap(installed),
    ...checkSelinux(installed.node, system),
    ...(await checkRunnable(installed, system)),
  ];
}

function checkFiles(installed: Installed, onDisk: InstalledFiles): Diagnostic[] {
  const changes = changesFor(onDisk, filesFor(installed.mode, installed));
  // Earlier releases started Node.js for each device, and their units are whole without the shared process.
  const usesArrivals = onDisk.ours.some(({ text }) => text?.includes(ARRIVALS));
  const missing = changes
    .filter(({ path, action }) => action === "create" && (usesArrivals || !path.includes(ARRIVALS)))
    .map(({ path }) => path);
  const fix = reinstallFix(installed.mode);
  if (missing.length > 0) return [error("incomplete", `the service lacks ${listOf(missing, "and")}`, fix)];
  if (changes.every(({ action }) => action === "keep")) return [];
  return [warning("outdated", "the service's files were edited, or come from another release of camstate", fix)];
}

function checkSnap({ mode, node }: Installed): Diagnostic[] {
  if (lastingPath(node) === node) return [];
  return [
    warning("snap-revision", `the units run ${node}, which snap deletes after a few refreshes`, reinstallFix(mode)),
  ];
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
