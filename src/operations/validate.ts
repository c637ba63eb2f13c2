import { outcomeOf, runReport, type Outcome } from "../apply/outcome.ts";
import type { RunReport } from "../generated/types.ts";
import type { ValidateOptions } from "../options.ts";
import { checkAlone } from "../plan/alone.ts";
import type { LoadedFile } from "../profile/load.ts";
import { preview } from "../reconcile/reconcile.ts";
import { diagnosticsOf, hasErrors } from "../text/diagnostic.ts";
import type { Environment } from "./environment.ts";
import { devicesOf, filesOf, triggerOf } from "./inputs.ts";

export async function validate(options: ValidateOptions, environment: Environment): Promise<RunReport> {
  const files = await filesOf(options);
  const devices = { ...devicesOf(options, environment), contest: false };
  if (devices.named.length === 0) return runReport("validate", await Promise.all(files.map(validateAlone)));
  const outcomes = await preview(files, devices, triggerOf(options), { clock: environment.clock }, "valid");
  const orAlone = async (outcome: Outcome): Promise<Outcome> => {
    const leftOut = outcome.outcome === "skipped" && files.find(({ file }) => file === outcome.file);
    const alone = leftOut && (await validateAlone(leftOut));
    return alone && hasErrors(alone.diagnostics) ? alone : outcome;
  };
  return runReport("validate", await Promise.all(outcomes.map(orAlone)));
}

async function validateAlone({ file, profile, savedPlan, isOutput, diagnostics: own }: LoadedFile): Promise<Outcome> {
  const diagnostics = [...own, ...(await checkAlone(profile?.entries))];
  if (savedPlan) {
    const { readSavedPlan } = await import("../reconcile/saved-plan.ts");
    await readSavedPlan(savedPlan).catch((thrown: unknown) => diagnostics.push(...diagnosticsOf(thrown)));
  }
  if (hasErrors(diagnostics)) return outcomeOf(file, "refused", diagnostics);
  return outcomeOf(file, isOutput ? "skipped" : "valid", diagnostics);
}
