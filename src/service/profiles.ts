// The folder of profiles, as the service sees it.
import { lstatSync } from "node:fs";
import { outcomeOf, type Outcome } from "../apply/outcome.ts";
import { keysOf } from "../device/match.ts";
import { orUndefined } from "../files/errors.ts";
import { PROFILE_FOLDER } from "../files/places.ts";
import { checkAlone } from "../plan/alone.ts";
import { loadProfiles, type LoadedFile } from "../profile/load.ts";
import { preview } from "../reconcile/reconcile.ts";
import { triggerFor } from "../reconcile/triggers.ts";
import { hasErrors, note, warning, type Diagnostic } from "../text/diagnostic.ts";
import { temporaryFolderOf } from "./program.ts";
import { isWithin, type System } from "./system.ts";

/** A missing folder is an empty one. */
export async function loadFolder(folder: string): Promise<LoadedFile[]> {
  return orUndefined(() => lstatSync(folder)) ? loadProfiles([folder]) : [];
}

/** Plans each file against the devices present, with no action. On a staged system, checks only what needs no device. */
export async function previewFolder(
  files: readonly LoadedFile[],
  { systemd, environment }: System,
  absent: "note" | "nothing",
): Promise<Outcome[]> {
  if (!systemd) return Promise.all(files.map(checkStaged));
  const outcomes = await preview(files, environment, triggerFor("edit", { absent }), environment);
  const checked = outcomes.map(async (outcome) => {
    // No later step looks at a file whose device is absent.
    const file = files.find((each) => each.file === outcome.file);
    return file && outcome.outcome === "skipped"
      ? { ...(await withoutDevice(file, outcome.diagnostics, "skipped")), noDevice: outcome.noDevice }
      : outcome;
  });
  return Promise.all(checked);
}

function checkStaged(file: LoadedFile): Promise<Outcome> {
  // An absolute link or extends means a file of the image, which is not at that path here.
  const diagnostics = file.diagnostics.map((each): Diagnostic =>
    file.unreadable?.includes(each) ? { ...each, severity: "warning" } : each,
  );
  return withoutDevice(file, diagnostics, "valid");
}

async function withoutDevice(
  { file, profile }: LoadedFile,
  known: Diagnostic[],
  passed: "valid" | "skipped",
): Promise<Outcome> {
  const diagnostics = [...known, ...(await checkAlone(profile?.entries))];
  return outcomeOf(file, hasErrors(diagnostics) ? "refused" : passed, diagnostics);
}

/** What works now, and may not at the next boot. */
export function bootRisks(files: readonly LoadedFile[], { root }: System): Diagnostic[] {
  if (files.length === 0) {
    return [
      note(
        "no-profiles",
        `there is no profile in ${PROFILE_FOLDER} yet`,
        `Write one with: sudo camstate capture -o ${PROFILE_FOLDER}/camera.yaml`,
      ),
    ];
  }
  return files.flatMap(({ file, profile, dependsOn }) => {
    const risks: Diagnostic[] = [];
    const fleeting = dependsOn.find((path) => temporaryFolderOf(path) && (root === "/" || !isWithin(root, path)));
    if (fleeting) {
      risks.push(
        warning(
          "temporary-path",
          `${file} needs ${fleeting}, which does not outlast a reboot`,
          `Move it to ${PROFILE_FOLDER}.`,
        ),
      );
    }
    if (profile?.entries.some(({ match }) => keysOf(match).length === 0)) {
      risks.push(
        warning(
          "no-match",
          `${file} has no match, so it applies only while there is exactly one device`,
          "Add the match that camstate devices prints.",
        ),
      );
    }
    return risks;
  });
}
