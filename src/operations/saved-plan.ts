import { profileJob, type Job } from "../apply/job.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import { isSameDevice } from "../device/identity.ts";
import { discoverDevices } from "../discover/choose.ts";
import { fromData } from "../document/node.ts";
import { readRecord } from "../document/record.ts";
import type { SavedDevicePlan, SavedPlan } from "../generated/types.ts";
import { validate } from "../generated/validate-saved-plan.js";
import { staleness } from "../plan/saved.ts";
import { readSettings } from "../profile/settings.ts";
import { diagnosticsOf, error, hasErrors, note, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { absent, ready, settled, type Gathered, type Gathering } from "./work.ts";

const REMEDY = "Make a new one with camstate plan --out, and look it over.";
const FORMAT = { kind: "saved-plan", noun: "a saved plan", remedy: REMEDY, validate };

export function readSavedPlan(source: Source): Promise<SavedPlan> {
  return readRecord<SavedPlan>(source, FORMAT);
}

/** Each profile in the plan is a transaction of its own, as it would have been. */
export async function savedWork(
  source: Source,
  chosen: readonly Candidate[] | undefined,
  options: Gathering,
): Promise<Gathered[]> {
  try {
    if (options.rewrite) {
      throw new Refusal(
        error(
          "usage",
          "a saved plan does exactly what it shows, so it takes no --rewrite",
          "Apply the profile itself.",
        ),
      );
    }
    const { transactions } = await readSavedPlan(source);
    if (transactions.length === 0) {
      return [
        settled(source.file, [note("skipped", `${source.file} was made with no device present, and holds nothing`)]),
      ];
    }
    const present = chosen ?? (await discoverDevices(options.host));
    const concerned = transactions.filter(({ devices }) =>
      devices.some(({ device }) => chosen?.some((each) => isSameDevice(each.identity, device))),
    );
    return (concerned.length > 0 ? concerned : transactions).map(({ file, devices }) =>
      transactionWork(`${source.file} (${file})`, devices, present, chosen !== undefined, options),
    );
  } catch (thrown) {
    return [settled(source.file, diagnosticsOf(thrown))];
  }
}

function transactionWork(
  file: string,
  plans: SavedDevicePlan[],
  present: readonly Candidate[],
  chosen: boolean,
  options: Gathering,
): Gathered {
  const jobs: Job[] = [];
  for (const saved of plans) {
    const candidate = present.find((each) => isSameDevice(each.identity, saved.device));
    const other = chosen ? present[0] : present.find(({ identity }) => identity.path === saved.device.path);
    const wanted = `${saved.device.card ?? "a recorded device"}${saved.device.serial ? ` with serial ${saved.device.serial}` : saved.device.port ? ` at port ${saved.device.port}` : ""}`;
    if (candidate) jobs.push(savedJob(file, candidate, saved));
    else if (other?.problem) return { ...settled(file, [other.problem]), worthWaiting: true };
    else if (other) {
      return settled(file, [stale(file, [`it was made for ${wanted}, and ${labelOf(other)} is another device`])]);
    } else {
      return absent(
        file,
        [],
        [
          error(
            "no-device",
            `${file} was made for ${wanted}, which is not present`,
            "Plug it in, or name its recording with -d.",
          ),
        ],
        options,
      );
    }
  }
  return ready(file, jobs, []);
}

/** Plans the saved settings afresh, and goes on only when that gives what was shown. */
function savedJob(file: string, candidate: Candidate, saved: SavedDevicePlan): Job {
  const problems: Diagnostic[] = [];
  const settings = readSettings(fromData(saved.settings), problems);
  if (hasErrors(problems)) throw new Refusal(error("damaged", `${file} is damaged: ${problems[0]?.summary}`, REMEDY));
  const job = profileJob(candidate, [settings]);
  return {
    candidate,
    async prepare(device) {
      const prepared = await job.prepare(device);
      const reasons = staleness(saved, prepared.before, prepared.changes);
      return reasons.length > 0
        ? {
            ...prepared,
            diagnostics: [stale(file, reasons), ...prepared.diagnostics.filter(({ code }) => code === "grabbed")],
          }
        : prepared;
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
