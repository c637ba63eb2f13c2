// What validate, plan and apply take from their options.
import type { ApplyOptions } from "../options.ts";
import { loadProfiles, type LoadedFile } from "../profile/load.ts";
import type { Devices } from "../reconcile/request.ts";
import { triggerFor, type Trigger } from "../reconcile/triggers.ts";
import { error, hasErrors, note } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import type { Environment } from "./environment.ts";

/** Finding no file at all is reported like a file with an error. */
export async function filesOf({ profiles, ifPresent }: ApplyOptions): Promise<LoadedFile[]> {
  const files = await loadProfiles(profiles);
  if (files.some(({ profile, savedPlan, diagnostics }) => profile || savedPlan || hasErrors(diagnostics))) return files;
  const place = listOf(profiles.map(String), "or") || "the list";
  const fix = "A profile's name ends in .yaml, .yml or .json. camstate capture -o FILE writes one.";
  const diagnostic = (ifPresent ? note : error)("no-profiles", `there is no profile in ${place}`, fix);
  return [...files, { file: place, diagnostics: [diagnostic], dependsOn: [] }];
}

export function devicesOf({ device = [] }: ApplyOptions, { host }: Environment): Devices & { named: string[] } {
  return { host, named: [device].flat() };
}

export function triggerOf({ ifPresent, rewrite, wait }: ApplyOptions): Trigger {
  return triggerFor("hand", { absent: ifPresent ? "note" : undefined, rewrite, waitSeconds: wait });
}
