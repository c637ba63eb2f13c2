import { existsSync } from "node:fs";
import { commitEach, type Pending } from "../apply/commit.ts";
import type { Context } from "../apply/context.ts";
import type { Journal } from "../apply/journal.ts";
import { outcomeOf, runReport, untouched, type Outcome } from "../apply/outcome.ts";
import { Transaction } from "../apply/transaction.ts";
import { undoPlanner } from "../apply/undo-planner.ts";
import { findStored, labelOf, recognise, type Candidate } from "../device/candidate.ts";
import { chooseDevice, discoverDevices } from "../discover/choose.ts";
import { SYSTEM_STATE_FOLDER } from "../files/places.ts";
import type { JournalRecord, RunReport } from "../generated/types.ts";
import type { UndoOptions } from "../options.ts";
import { diagnosticsOf, error, note, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import type { Environment } from "./environment.ts";
import { failedRun } from "./report.ts";

type UndoContext = Environment & Context;

export async function undo({ device, signal, onWait }: UndoOptions, environment: Environment): Promise<RunReport> {
  const context = { ...environment, signal, onWait };
  try {
    const files = device === undefined ? await lastRun(context) : [await lastOn(device, context)];
    return runReport("undo", await commitEach(files));
  } catch (thrown) {
    return failedRun("undo", thrown);
  }
}

async function lastOn(device: string, context: UndoContext): Promise<Pending> {
  const candidate = await chooseDevice(device, context.host, []);
  if (candidate.problem) throw new Refusal(candidate.problem);
  const found = candidate.recording ? undefined : await context.journal.find(candidate);
  const record = found && recognise(found.device, candidate) !== "other" ? found : undefined;
  if (record && record.state !== "undone") return takeBack(record, [record], [candidate], [], context);
  return nothingToUndo(` on ${labelOf(candidate)}`, record, context.journal);
}

/** Each file of the last apply is a transaction of its own, as it was then. */
async function lastRun(context: UndoContext): Promise<Pending[]> {
  const diagnostics: Diagnostic[] = [];
  const all = await context.journal.lastRun(diagnostics);
  const records = all.filter(({ state }) => state !== "undone");
  if (records.length === 0) return [nothingToUndo("", all[0], context.journal)];
  const present = await discoverDevices(context.host, ({ identity }) =>
    records.some(({ device }) => device.usb === identity.usb),
  );
  const files = new Map(records.map((record) => [record.file, record]));
  return [...files.values()].reverse().map((first) => {
    const own = records.filter(({ file }) => file === first.file);
    return takeBack(first, own, present, diagnostics, context);
  });
}

function takeBack(
  { file, time }: JournalRecord,
  records: readonly JournalRecord[],
  present: readonly Candidate[],
  diagnostics: Diagnostic[],
  context: UndoContext,
): Pending {
  const fix = "Its earlier values are in the journal's file, for camstate set. The next apply can be undone.";
  const planners = [];
  try {
    for (const record of records) {
      const candidate = findStored(record.device, present, `the journal of ${file} in ${context.journal.folder}`, fix);
      if (candidate) {
        planners.push(undoPlanner(candidate, context.journal, record));
        continue;
      }
      const problem = present.find((each) => each.problem && each.identity.usb === record.device.usb)?.problem;
      if (problem) throw new Refusal(problem);
      const summary = `${labelOf({ identity: record.device })}, which ${file} changed, is not present`;
      const absence = error("no-device", summary, "Plug it in and undo again, or choose another device with -d.");
      return outcomeOf(file, "no-device", [...diagnostics, absence], { time });
    }
  } catch (thrown) {
    return untouched(file, [...diagnostics, ...diagnosticsOf(thrown)], { time });
  }
  return new Transaction(file, planners, diagnostics, context);
}

function nothingToUndo(where: string, record: JournalRecord | undefined, { folder }: Journal): Outcome {
  const elsewhere =
    folder !== SYSTEM_STATE_FOLDER && existsSync(SYSTEM_STATE_FOLDER)
      ? " For an apply by root or by the service, use sudo."
      : "";
  const detail = record
    ? `The last apply, of ${record.file}, is already undone.`
    : `The journal in ${folder} holds no apply.${elsewhere}`;
  return untouched(record?.file ?? "", [note("nothing-to-undo", `there is nothing to undo${where}`, detail)]);
}
