import { labelOf } from "../../src/device/candidate.ts";
import type { Change, DeviceResult, ProfileResult, RunReport } from "../../src/index.ts";
import { printable } from "../../src/text/escape.ts";
import { count } from "../../src/text/words.ts";
import { lines, paletteFor, widest, type Look } from "./layout.ts";

const MARKS = { change: "~", rewrite: "=", trigger: "!" };

export function renderRun({ kind, results, saved }: RunReport, look: Look): string {
  if (kind === "validate") return lines(results.filter(({ outcome }) => outcome === "valid").map(validRow));
  const done = results.filter(({ outcome }) => outcome === "planned" || outcome === "applied");
  const devices = done.flatMap((result) => result.devices);
  return lines([
    ...done.flatMap(({ file, time, devices: own }) =>
      own.flatMap((device) => deviceRows(device, time ? `before ${file}, applied ${localTime(time)}` : file, look)),
    ),
    ...(devices.length > 0 ? [paletteFor(look).bold(total(kind, devices, saved !== undefined))] : []),
    ...results.flatMap((result) => failureRows(result, kind, look)),
  ]);
}

export function renderChanges({ results }: RunReport, look: Look): string {
  return lines(
    results
      .filter(({ outcome }) => outcome === "applied")
      .flatMap(({ file, devices }) => devices.flatMap((device) => deviceRows(device, file, look))),
  );
}

/** "2026-03-01 14:05:09" */
function localTime(time: string): string {
  const date = new Date(time);
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return Number.isNaN(local.getTime()) ? time : local.toISOString().slice(0, 19).replace("T", " ");
}

function label({ device, recording }: DeviceResult): string {
  return labelOf({ identity: device, recording });
}

function validRow({ file, devices }: ProfileResult): string {
  return `${printable(file)} is valid${devices.length > 0 ? ` for ${[...new Set(devices.map(label))].join(", ")}` : ""}.`;
}

function deviceRows(device: DeviceResult, file: string, look: Look): string[] {
  const { bold, dim, yellow } = paletteFor(look);
  const width = widest(device.changes.map(({ control }) => control));
  const rows = device.changes.map((change) => {
    const later = change.checkedDuringApply ? dim(" (checked during apply)") : "";
    return `  ${yellow(MARKS[change.action])} ${change.control.padEnd(width)}  ${changeText(change)}${later}`;
  });
  return [`${bold(label(device))} <- ${printable(file)}`, ...rows];
}

export function changeText({ action, fromText, toText }: Change): string {
  return printable(
    action === "change"
      ? `${fromText} -> ${toText}`
      : `${toText} (${action === "trigger" ? "action" : "written again"})`,
  );
}

function total(kind: RunReport["kind"], devices: readonly DeviceResult[], saved: boolean): string {
  const counted = (action: Change["action"]): number =>
    devices.flatMap(({ changes }) => changes).filter((change) => change.action === action).length;
  const right = devices.reduce((sum, { unchanged }) => sum + unchanged, 0);
  const tally = `${right} already right${counted("trigger") > 0 ? `, ${count(counted("trigger"), "action")}` : ""}.`;
  if (kind === "plan") return `Plan: ${counted("change")} to change, ${tally}`;
  const changed = `${counted("change")} changed, ${tally}`;
  if (kind === "undo") return `Undone: ${changed}`;
  return devices.every(({ recording }) => recording)
    ? `Rehearsed in memory: ${changed}\nThis was a rehearsal on a recorded device: no camera ${saved ? "" : "and no file "}changed.`
    : `Applied: ${changed}`;
}

function failureRows({ file, outcome, devices }: ProfileResult, kind: RunReport["kind"], look: Look): string[] {
  const { bold, red } = paletteFor(look);
  const what = printable(kind === "undo" ? `the undo of ${file}` : file);
  if (kind === "plan") return [];
  if (outcome === "refused") return [`Refused: ${what}. Nothing was written.`];
  if (outcome === "restored" && devices.length === 0) return [`Stopped: ${what}. Nothing was written.`];
  if (outcome === "restored") return [bold(`Rolled back: ${what}. The earlier state is restored and verified.`)];
  if (outcome !== "unrestored") return [];
  const differing = devices.flatMap((device) => {
    const { differences = [] } = device;
    const width = widest(differences.map(({ control }) => control));
    const rows = differences.map(
      ({ control, before, now }) => `  ? ${control.padEnd(width)}  was ${printable(before)}, now ${printable(now)}`,
    );
    return rows.length > 0 ? [label(device), ...rows] : [];
  });
  return [bold(red(`Failed: ${what}. The earlier state is not restored.`)), ...differing];
}
