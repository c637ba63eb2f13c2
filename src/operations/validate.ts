import { outcomeOf, type Outcome } from "../apply/outcome.ts";
import { Transaction } from "../apply/transaction.ts";
import type { RunReport } from "../generated/types.ts";
import type { ValidateOptions } from "../options.ts";
import { checkAlone } from "../plan/alone.ts";
import type { LoadedFile } from "../profile/load.ts";
import { diagnosticsOf, hasErrors } from "../text/diagnostic.ts";
import type { Environment } from "./environment.ts";
import { gather } from "./gather.ts";
import { filesOf, gatheringOf } from "./inputs.ts";
import { runReport } from "./report.ts";
import type { Gathered } from "./work.ts";

export async function validate(options: ValidateOptions, environment: Environment): Promise<RunReport> {
  const files = await filesOf(options);
  const gathering = { ...gatheringOf(options, environment), contest: false };
  if (gathering.devices.length === 0) return runReport("validate", await Promise.all(files.map(validateAlone)));
  const validateOnDevices = async (work: Gathered): Promise<Outcome> => {
    const leftOut = work.settled === "skipped" && files.find(({ file }) => file === work.file);
    const alone = leftOut && (await validateAlone(leftOut));
    return alone && hasErrors(alone.diagnostics)
      ? alone
      : new Transaction(work, { clock: environment.clock }).preview("valid");
  };
  return runReport("validate", await Promise.all((await gather(files, gathering)).map(validateOnDevices)));
}

async function validateAlone({ file, profile, savedPlan, diagnostics: own }: LoadedFile): Promise<Outcome> {
  const diagnostics = [...own, ...(profile?.entries ?? []).flatMap(checkAlone)];
  if (savedPlan) {
    const { readSavedPlan } = await import("./saved-plan.ts");
    await readSavedPlan(savedPlan).catch((thrown: unknown) => diagnostics.push(...diagnosticsOf(thrown)));
  }
  if (hasErrors(diagnostics)) return outcomeOf(file, "refused", diagnostics);
  return outcomeOf(file, own.some(({ code }) => code === "not-a-profile") ? "skipped" : "valid", diagnostics);
}
