import { existsSync } from "node:fs";
import { type Journal } from "../apply/journal.ts";
import type { Work } from "../apply/outcome.ts";
import { undoJob } from "../apply/undo-job.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import { isSameDevice } from "../device/identity.ts";
import { chooseDevice, discoverDevices } from "../discover/choose.ts";
import { SYSTEM_STATE_FOLDER } from "../files/places.ts";
import type { JournalRecord, RunReport } from "../generated/types.ts";
import type { UndoOptions } from "../options.ts";
import { error, note, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import { applyEach } from "./commit.ts";
import type { Environment } from "./environment.ts";
import { failedRun, runReport } from "./report.ts";
import { ready } from "./work.ts";

export async function undo({ device, signal, onWait }: UndoOptions, environment: Environment): Promise<RunReport> {
  try {
    const work =
      device === undefined
        ? await lastRun(environment)
        : await lastOn(await chooseDevice(device, environment.host, []), environment.journal);
    return runReport("undo", await applyEach([work], { ...environment, signal, onWait }));
  } catch (thrown) {
    return failedRun("undo", thrown);
  }
}

async function lastOn(candidate: Candidate, journal: Journal): Promise<Work> {
  if (candidate.problem) throw new Refusal(candidate.problem);
  const record = candidate.recording ? undefined : await journal.find(candidate);
  if (record && record.state !== "undone") return ready(record.file, [undoJob(candidate, journal, record)], []);
  return nothingToUndo(` on ${labelOf(candidate)}`, record, journal);
}

async function lastRun({ host, journal }: Environment): Promise<Work> {
  const diagnostics: Diagnostic[] = [];
  const all = await journal.lastRun(diagnostics);
  const records = all.filter(({ state }) => state !== "undone");
  if (records.length === 0) return nothingToUndo("", all[0], journal);
  const present = await discoverDevices(host, ({ identity }) =>
    records.some(({ device }) => device.usb === identity.usb),
  );
  const jobs = records.map((record) => {
    const candidate = present.find((each) => isSameDevice(each.identity, record.device));
    if (candidate) return undoJob(candidate, journal, record);
    const summary = `${labelOf({ identity: record.device })}, which the last apply changed, is not present`;
    throw new Refusal(
      present.find(({ problem }) => problem)?.problem ??
        error("no-device", summary, "Plug it in, or choose another device with -d."),
    );
  });
  return ready([...new Set(records.map(({ file }) => file))].join(", "), jobs, diagnostics);
}

function nothingToUndo(where: string, record: JournalRecord | undefined, { folder }: Journal): Work {
  const elsewhere =
    folder !== SYSTEM_STATE_FOLDER && existsSync(SYSTEM_STATE_FOLDER)
      ? " For an apply by root or by the service, use sudo."
      : "";
  const detail = record
    ? `The last apply, of ${record.file}, is already undone.`
    : `The journal in ${folder} holds no apply.${elsewhere}`;
  return {
    file: record?.file ?? "",
    jobs: [],
    settled: "skipped",
    diagnostics: [note("nothing-to-undo", `there is nothing to undo${where}`, detail)],
  };
}
