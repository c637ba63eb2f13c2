// validate, plan and apply: text -> profile -> plan -> outcome.
import type { Context } from "../apply/context.ts";
import type { ApplyOptions, PlanOptions, ValidateOptions } from "../options.ts";
import { outcomeOf, type Outcome } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import { Transaction } from "../apply/transaction.ts";
import { writeOutput } from "../files/write.ts";
import type { RunReport, SavedPlan } from "../generated/types.ts";
import { checkAlone } from "../plan/alone.ts";
import { savePlan } from "../plan/saved.ts";
import { loadProfiles, type LoadedFile } from "../profile/load.ts";
import { diagnosticsOf, error, hasErrors, note } from "../text/diagnostic.ts";
import { toJson } from "../text/escape.ts";
import { listOf } from "../text/words.ts";
import { applyEach, applyIfConfirmed } from "./commit.ts";
import type { Environment } from "./environment.ts";
import { gather, type Gathered, type Gathering } from "./gather.ts";
import { runReport } from "./report.ts";

/** With `triggered`, udev named the device and no person did. */
export async function apply(
  options: ApplyOptions & { triggered?: boolean },
  environment: Environment,
): Promise<RunReport> {
  const files = await load(options);
  const context: Context = { ...environment, signal: options.signal, onWait: options.onWait };
  const works = worksFor(files, gathering(options, environment), options.wait, context);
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
      : save(report, transactions, options.out, [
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

function gathering({ device = [], ...options }: ValidateOptions, { host }: Environment): Gathering {
  return { ...options, host, devices: [device].flat() };
}

async function* worksFor(
  files: readonly LoadedFile[],
  request: Gathering,
  seconds: number | undefined,
  context: Context,
): AsyncGenerator<Gathered> {
  const works = await gather(files, request);
  if (!seconds || !works.some(({ worthWaiting }) => worthWaiting)) return yield* works;
  yield* (await import("./wait.ts")).gatherWithin(seconds, files, request, context);
}

async function validateAlone({ file, profile, savedPlan, diagnostics: own }: LoadedFile): Promise<Outcome> {
  const diagnostics = [...own, ...(profile?.entries ?? []).flatMap(checkAlone)];
  if (savedPlan)
    await (
      await import("./saved-plan.ts")
    )
      .readSavedPlan(savedPlan)
      .catch((thrown: unknown) => diagnostics.push(...diagnosticsOf(thrown)));
  return outcomeOf(file, hasErrors(diagnostics) ? "refused" : "valid", diagnostics);
}

/** A plan with errors is not saved. */
function save(
  report: RunReport,
  transactions: readonly Transaction[],
  path: string,
  inputs: readonly (string | undefined)[],
): RunReport {
  if (report.status !== STATUS.done)
    return { ...report, diagnostics: [...report.diagnostics, note("not-saved", `${path} is not written`)] };
  const saved: SavedPlan = {
    version: 1,
    kind: "saved-plan",
    transactions: transactions
      .filter(({ members }) => members.length > 0)
      .map((transaction) => ({
        file: transaction.outcome().result.file,
        devices: transaction.members.flatMap(({ job, prepared }) =>
          prepared?.plan ? [savePlan(job.candidate.identity, prepared.plan, prepared.before)] : [],
        ),
      })),
  };
  try {
    writeOutput(path, `${toJson(saved, 2)}\n`, inputs);
    return report;
  } catch (thrown) {
    return {
      ...report,
      status: STATUS.refused,
      changed: false,
      diagnostics: [...report.diagnostics, ...diagnosticsOf(thrown)],
    };
  }
}
