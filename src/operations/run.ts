// validate, plan and apply: text -> profile -> plan -> outcome.
import type { Context } from "../apply/context.ts";
import type { ApplyOptions, PlanOptions, ValidateOptions } from "../options.ts";
import { outcomeOf, type Outcome } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import { Transaction } from "../apply/transaction.ts";

import type { RunReport } from "../generated/types.ts";
import { checkAlone } from "../plan/alone.ts";

import { loadProfiles, type LoadedFile } from "../profile/load.ts";
import { diagnosticsOf, error, hasErrors, note } from "../text/diagnostic.ts";

import { listOf } from "../text/words.ts";
import { applyEach, applyIfConfirmed } from "./commit.ts";
import type { Environment } from "./environment.ts";
import { gather, type Gathering } from "./gather.ts";
import { runReport } from "./report.ts";

export async function apply(options: ApplyOptions, environment: Environment): Promise<RunReport> {
  const files = await load(options);
  const request = gathering(options, environment);
  const gathered = await gather(files, request);
  const context: Context = { ...environment, signal: options.signal, onWait: options.onWait };
  const waits = options.wait && gathered.some(({ worthWaiting }) => worthWaiting);
  const works = waits ? (await import("./wait.ts")).gatherWithin(options.wait ?? 0, files, request, context) : gathered;
  const outcomes = options.confirm
    ? await applyIfConfirmed(works, context, options.confirm)
    : await applyEach(works, context);
  return runReport("apply", outcomes);
}

export async function plan(options: PlanOptions, environment: Environment): Promise<RunReport> {
  const files = await load(options);
  const works = await gather(files, gathering(options, environment));
  const transactions = works.map((work) => new Transaction(work, environment));
  const report = runReport("plan", await Promise.all(transactions.map((each) => each.preview("planned"))));
  const saved =
    options.out === undefined
      ? report
      : (await import("./save-run.ts")).saveRun(report, transactions, options.out, [
          ...options.profiles.map(String),
          ...files.flatMap(({ dependsOn }) => dependsOn),
          ...[options.device].flat(),
        ]);
  return options.detailedExitCode && saved.changed && saved.status < STATUS.changes
    ? { ...saved, status: STATUS.changes }
    : saved;
}

export async function validate(options: ValidateOptions, environment: Environment): Promise<RunReport> {
  const files = await load(options);
  const request = { ...gathering(options, environment), contest: false };
  if (request.devices.length === 0) return runReport("validate", await Promise.all(files.map(validateAlone)));
  const transactions = (await gather(files, request)).map(
    (work) => new Transaction(work, { clock: environment.clock }),
  );
  return runReport("validate", await Promise.all(transactions.map((each) => each.preview("valid"))));
}

/** Finding no file at all is reported like a file with an error. */
async function load({ profiles, ifPresent }: ValidateOptions & { ifPresent?: boolean }): Promise<LoadedFile[]> {
  const files = await loadProfiles(profiles);
  if (files.some(({ profile, savedPlan, diagnostics }) => profile || savedPlan || hasErrors(diagnostics))) return files;
  const place = listOf(profiles.map(String), "or") || "the list";
  const diagnostic = (ifPresent ? note : error)(
    "no-profiles",
    `there is no profile in ${place}`,
    "A profile's name ends in .yaml, .yml or .json. camstate capture -o FILE writes one.",
  );
  return [...files, { file: place, diagnostics: [diagnostic], dependsOn: [] }];
}

function gathering({ device = [], ifPresent, rewrite }: ApplyOptions, { host }: Environment): Gathering {
  return { host, devices: [device].flat(), ifPresent, rewrite };
}

async function validateAlone({ file, profile, savedPlan, diagnostics: own }: LoadedFile): Promise<Outcome> {
  const diagnostics = [...own, ...(profile?.entries ?? []).flatMap(checkAlone)];
  if (savedPlan)
    await (
      await import("./saved-plan.ts")
    )
      .readSavedPlan(savedPlan)
      .catch((thrown: unknown) => diagnostics.push(...diagnosticsOf(thrown)));
  const isProfile = !own.some(({ code }) => code === "not-a-profile");
  return outcomeOf(file, hasErrors(diagnostics) ? "refused" : isProfile ? "valid" : "skipped", diagnostics);
}
