import { PROFILE_FOLDER, SYSTEM_STATE_FOLDER } from "../files/places.ts";
import type { ServiceChangeReport } from "../generated/types.ts";
import { note } from "../text/diagnostic.ts";
import { changeFiles, reportedChange } from "./change.ts";
import { requireRoot } from "./manager.ts";
import { Results } from "./results.ts";
import { folderIn, type Site } from "./site.ts";
import { changesFor, readTree, removeIfEmpty } from "./tree.ts";

/** Keeps the profiles, and the journal that undo needs. It works with no systemd running too. */
export function uninstall({ dryRun = false }: { dryRun?: boolean }, site: Site): Promise<ServiceChangeReport> {
  return reportedChange("uninstall", dryRun, async (report) => {
    if (site.manager && !dryRun) requireRoot(site.manager, "uninstall");
    const tree = readTree(site);
    report.diagnostics.push(
      ...tree.foreign.map((path) => note("foreign-file", `${path} stays: camstate did not write it`)),
    );
    await changeFiles(changesFor(tree, []), site, report);
    if (dryRun || !report.changed) return;
    new Results(folderIn(site, SYSTEM_STATE_FOLDER)).clear();
    for (const folder of [SYSTEM_STATE_FOLDER, PROFILE_FOLDER]) removeIfEmpty(site, folder);
  });
}
