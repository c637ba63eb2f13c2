import type { Pending } from "../apply/commit.ts";
import { untouched } from "../apply/outcome.ts";
import type { Planner } from "../apply/planner.ts";
import { findStored, labelOf, recognise, type Candidate } from "../device/candidate.ts";
import { discoverDevices } from "../discover/choose.ts";
import { readRecord } from "../document/record.ts";
import type { SavedDevicePlan, SavedPlan } from "../generated/types.ts";
import { validate } from "../generated/validate-saved-plan.js";
import { savedSettings, staleness } from "../plan/saved.ts";
import { diagnosticsOf, error, hasErrors, note, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { profilePlanner } from "./profile-planner.ts";
import { absent, transactionOn, unopened, type Request } from "./request.ts";
import type { Trigger } from "./triggers.ts";

const REMEDY = "Make a new one with camstate plan --out, and look it over.";
const FORMAT = { kind: "saved-plan", noun: "a saved plan", remedy: REMEDY, validate };

export function readSavedPlan(source: Source): Promise<SavedPlan> {
  return readRecord<SavedPlan>(source, FORMAT);
}

/** Each profile in the plan is a transaction of its own, as it would have been. */
export async function savedTransactions(
  source: Source,
  notes: Diagnostic[],
  chosen: readonly Candidate[] | undefined,
  request: Request,
): Promise<Pending[]> {
  try {
    if (request.trigger.rewrite) {
      const summary = "a saved plan does exactly what it shows, so it takes no --rewrite";
      throw new Refusal(error("usage", summary, "Apply the profile itself."));
    }
    const { transactions } = await readSavedPlan(source);
    if (transactions.length === 0) {
      throw new Refusal(note("skipped", `${source.file} was made with no device present, and holds nothing`));
    }
    const present = chosen ?? (await discoverDevices(request.devices.host));
    const concerned = transactions.filter(({ devices }) =>
      devices.some(({ device }) => chosen?.some((each) => recognise(device, each) !== "other")),
    );
    return (concerned.length > 0 ? concerned : transactions).map(({ file, devices }) =>
      savedTransaction(
        `${source.file} (${file})`,
        notes,
        devices,
        { present, isChosen: chosen !== undefined },
        request,
      ),
    );
  } catch (thrown) {
    return [untouched(source.file, [...notes, ...diagnosticsOf(thrown)])];
  }
}

function savedTransaction(
  file: string,
  notes: Diagnostic[],
  plans: SavedDevicePlan[],
  { present, isChosen }: { present: readonly Candidate[]; isChosen: boolean },
  { trigger, context }: Request,
): Pending {
  const planners: Planner[] = [];
  for (const saved of plans) {
    const candidate = findStored(saved.device, present, file, REMEDY);
    if (candidate) {
      planners.push(savedPlanner(file, candidate, saved, trigger));
      continue;
    }
    const { card = "a recorded device", serial, port, path } = saved.device;
    const made = `was made for ${card}${serial ? ` with serial ${serial}` : port ? ` at port ${port}` : ""}`;
    const other = isChosen ? present[0] : present.find(({ identity }) => identity.path === path);
    if (other?.problem) return unopened(file, notes, [other.problem]);
    if (other) return untouched(file, [...notes, stale(file, [`it ${made}, and ${labelOf(other)} is another device`])]);
    const fix = "Plug it in, or name its recording with -d.";
    return absent(file, notes, [error("no-device", `${file} ${made}, which is not present`, fix)], trigger);
  }
  return transactionOn(file, planners, notes, context);
}

/** Plans the saved settings afresh, and goes on only when that gives what was shown. */
function savedPlanner(file: string, candidate: Candidate, saved: SavedDevicePlan, trigger: Trigger): Planner {
  const problems: Diagnostic[] = [];
  const settings = savedSettings(saved, problems);
  if (hasErrors(problems)) throw new Refusal(error("damaged", `${file} is damaged: ${problems[0]?.summary}`, REMEDY));
  const planner = profilePlanner(candidate, [settings], trigger);
  return {
    candidate,
    async plan(device) {
      const ready = await planner.plan(device);
      const reasons = staleness(saved, ready.before, ready.changes);
      if (reasons.length === 0) return ready;
      const obstacles = ready.plan?.refused.flatMap(({ mayPass, diagnostics }) => (mayPass ? diagnostics : [])) ?? [];
      return { ...ready, mayPass: false, diagnostics: [stale(file, reasons), ...obstacles] };
    },
  };
}

function stale(file: string, reasons: readonly string[]): Diagnostic {
  return error(
    "stale-plan",
    `the saved plan ${file} is stale`,
    `${reasons.map((reason) => `- ${reason}`).join("\n")}\n${REMEDY}`,
  );
}
