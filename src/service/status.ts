import type { Outcome } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import { PROFILE_FOLDER, SYSTEM_STATE_FOLDER } from "../files/places.ts";
import type { ProfileStatus, ServiceStatusReport } from "../generated/types.ts";
import { differs } from "../plan/changes.ts";
import { diagnosticsOf, distinct, hasErrors, type Diagnostic } from "../text/diagnostic.ts";
import { bootRisks, loadFolder, previewFolder } from "./profiles.ts";
import { Results } from "./results.ts";
import { folderIn, type System } from "./system.ts";
import { readInstalledFiles } from "./files.ts";
import { checkInstalled, installedIn, type Installed } from "./installed.ts";

/** Writes nothing. Its status is 1 when something would keep a profile from being applied. */
export async function status(system: System): Promise<ServiceStatusReport> {
  const diagnostics: Diagnostic[] = [];
  let installed: Installed | undefined;
  let profiles: ProfileStatus[] = [];
  try {
    const onDisk = readInstalledFiles(system);
    installed = installedIn(onDisk);
    if (installed) diagnostics.push(...(await checkInstalled(installed, onDisk, system)));
    const files = await loadFolder(folderIn(system, PROFILE_FOLDER));
    // An absent device is a state here, and needs no note.
    const outcomes = await previewFolder(files, system, "nothing");
    const results = new Results(folderIn(system, SYSTEM_STATE_FOLDER));
    profiles = outcomes.map((outcome) => {
      const { file, devices } = outcome;
      return { file, state: stateOf(outcome), devices, last: results.read(file) };
    });
    diagnostics.push(...bootRisks(files, system), ...outcomes.flatMap((outcome) => outcome.diagnostics));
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

function stateOf({ outcome, devices, noDevice }: Outcome): ProfileStatus["state"] {
  if (outcome === "valid") return "unchecked";
  if (outcome === "planned") return devices.some(({ changes }) => differs(changes)) ? "out-of-sync" : "in-sync";
  if (outcome === "refused") return "error";
  return noDevice === "absent" ? "absent" : "unused";
}
