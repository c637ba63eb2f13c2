import { labelOf } from "../../src/device/candidate.ts";
import type {
  DiagnosticRecord,
  LastResult,
  ProfileStatus,
  RunReport,
  ServiceChangeReport,
  ServiceFile,
  ServiceStatusReport,
} from "../../src/generated/types.ts";
import { printable } from "../../src/text/escape.ts";
import { renderDiagnostics } from "./diagnostics.ts";
import { lines, paletteFor, type Look } from "./layout.ts";
import { changeText, renderRun } from "./run.ts";

const MARKS = { create: "+", update: "~", remove: "-", keep: "=" };
const DUTIES = {
  udev: "/etc/camstate is applied at boot, hotplug and resume",
  watch: "the watcher keeps devices as /etc/camstate says",
};
const STATES: Record<ProfileStatus["state"], string> = {
  "in-sync": "in sync",
  "out-of-sync": "out of sync",
  absent: "its device is absent",
  unused: "not applied by itself",
  unchecked: "not compared with a device",
  error: "cannot be applied",
};

export function renderChange(report: ServiceChangeReport, root: string | undefined, look: Look): string {
  const { dryRun, files, command } = report;
  const { bold } = paletteFor(look);
  const rows =
    dryRun && command === "install"
      ? files.flatMap((file) => [bold(fileRow(file)), ...(file.text?.split("\n") ?? [])])
      : files.filter(({ action }) => action !== "keep").map(fileRow);
  const devices = renderRun({ ...report, kind: dryRun ? "plan" : "apply" }, look);
  return lines(rows) + devices + lines([bold(verdict(report, root))]);
}

function fileRow({ action, path, target }: ServiceFile): string {
  return `${MARKS[action]} ${path}${target === undefined ? "" : ` -> ${target}`}`;
}

function verdict(
  { command, status, dryRun, files, results, mode = "udev", packaged }: ServiceChangeReport,
  root: string | undefined,
): string {
  const isSame = files.every(({ action }) => action === "keep");
  if (dryRun) return "This was a dry run: nothing changed.";
  if (status !== 0 && results.some((result) => result.status !== 0)) {
    return "Installed, but not every profile is applied.";
  }
  if (status !== 0) {
    return files.length === 0
      ? `Refused: no file was ${command === "install" ? "written" : "removed"}.`
      : `The ${command} is not finished.`;
  }
  if (command === "uninstall" && packaged) {
    return `${isSame ? "Already turned" : "Turned"} off. The profiles are kept. To remove the package: sudo apt remove camstate`;
  }
  if (command === "uninstall") return isSame ? "The service is not installed." : "Uninstalled. The profiles are kept.";
  if (root !== undefined) return `${isSame ? "Already staged" : "Staged"} in ${printable(root)}.`;
  return `${isSame ? "Already installed" : "Installed"}: ${DUTIES[mode]}.`;
}

export function renderStatus({ installed, profiles }: ServiceStatusReport, look: Look): string {
  const head = installed
    ? [
        `Installed${installed.packaged ? " from the Debian package" : ""}: ${DUTIES[installed.mode]}.`,
        `  Node.js   ${printable(installed.node)}`,
        `  camstate  ${printable(installed.camstate)}`,
      ]
    : ["The service is not installed. Install it with: sudo camstate service install"];
  return lines([...head, ...profiles.flatMap((profile) => ["", ...profileRows(profile, look)])]);
}

function profileRows({ file, state, devices, last }: ProfileStatus, look: Look): string[] {
  const { bold, dim, green, red, yellow } = paletteFor(look);
  const tint = { "in-sync": green, "out-of-sync": yellow, error: red, absent: dim, unused: dim, unchecked: dim }[state];
  return [
    `${bold(printable(file))}: ${tint(STATES[state])}`,
    ...devices.flatMap(({ device, changes }) => [
      `  device    ${labelOf({ identity: device })}`,
      ...changes
        .filter(({ action }) => action === "change")
        .map((change) => `            ${yellow("~")} ${change.control}  ${changeText(change)}`),
    ]),
    ...(last ? lastRows(last, look) : state === "unused" ? [] : ["  last      no result yet"]),
  ];
}

function lastRows({ time, cause, succeeded, message }: LastResult, look: Look): string[] {
  const when = time.replace("T", " ").replace(/\.\d+Z$/, " UTC");
  return [
    `  last      ${succeeded ? "" : paletteFor(look).red("failed: ")}${printable(message)}`,
    `            ${printable(`${when} (${cause})`)}`,
  ];
}

/** One try by a unit, for the journal. That a camera has no profile, or a profile no camera, is a note there. */
export function renderTry(report: RunReport, look: Look): string {
  const problems = report.diagnostics.map((each) => withPriority(renderDiagnostics([each], look), [each]));
  return problems.join("") + renderRun(report, look);
}

/** Marks each line as sd-daemon(3) describes, so that journalctl -p finds problems. */
export function withPriority(text: string, diagnostics: readonly DiagnosticRecord[]): string {
  const has = (severity: DiagnosticRecord["severity"]): boolean =>
    diagnostics.some((each) => each.severity === severity);
  const prefix = has("error") ? "<3>" : has("warning") ? "<4>" : "";
  return text.replace(/^(?=.)/gm, prefix);
}
