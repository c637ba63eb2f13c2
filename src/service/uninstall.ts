import { rmSync } from "node:fs";
import { orUndefined } from "../files/errors.ts";
import { PROFILE_FOLDER, SYSTEM_STATE_FOLDER } from "../files/places.ts";
import type { ServiceChangeReport } from "../generated/types.ts";
import { note } from "../text/diagnostic.ts";
import { changeFiles, reportedChange } from "./change.ts";
import { requireRoot } from "./systemd.ts";
import { OFF_SWITCH } from "./layout.ts";
import { Results } from "./results.ts";
import { folderIn, type System } from "./system.ts";
import { changesFor, readInstalledFiles, removeIfEmpty } from "./files.ts";

/** Where the launcher keeps it when a unit runs. */
const CODE_CACHE = `${SYSTEM_STATE_FOLDER}/code-cache`;

/** Keeps the profiles, and the journal that undo needs. It works with no systemd running too. */
export function uninstall({ dryRun = false }: { dryRun?: boolean }, system: System): Promise<ServiceChangeReport> {
  return reportedChange("uninstall", dryRun, async (report) => {
    if (system.systemd && !dryRun) requireRoot(system.systemd, "uninstall");
    const onDisk = readInstalledFiles(system);
    report.diagnostics.push(
      ...onDisk.foreign.map((path) => note("foreign-file", `${path} stays: camstate did not write it`)),
    );
    if (onDisk.hasPackage) report.packaged = true;
    const wanted = onDisk.hasPackage && !onDisk.foreign.includes(OFF_SWITCH.path) ? [OFF_SWITCH] : [];
    await changeFiles(changesFor(onDisk, wanted), system, report);
    if (dryRun || !report.changed) return;
    new Results(folderIn(system, SYSTEM_STATE_FOLDER)).clear();
    orUndefined(() => rmSync(folderIn(system, CODE_CACHE), { recursive: true }));
    if (onDisk.hasPackage) return;
    for (const folder of [SYSTEM_STATE_FOLDER, PROFILE_FOLDER]) removeIfEmpty(system, folder);
  });
}
