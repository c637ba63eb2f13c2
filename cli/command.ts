import { statSync } from "node:fs";
import type { InferredOptionTypes, Options } from "yargs";
import { orUndefined } from "../src/files/errors.ts";
import type { DiagnosticRecord, Status, TextReport } from "../src/index.ts";
import { error, Refusal } from "../src/text/diagnostic.ts";
import { printable, toJson } from "../src/text/escape.ts";
import { renderDiagnostics } from "./render/diagnostics.ts";
import type { Terminal } from "./terminal.ts";

export type Arguments<O extends Record<string, Options>> = InferredOptionTypes<O> & {
  operands: string[];
  json?: boolean;
};

export interface Command<O extends Record<string, Options> = Record<string, Options>> {
  /** One word, or two for a command in a group. */
  name: string;
  summary: string;
  /** What follows the name, as in PATH..., and what to ask for when it is missing. One in brackets may be left out. */
  operand?: { name: string; missing: string; many?: boolean };
  options: O;
  /** What to type after "camstate", and what that does. */
  examples: [string, string][];
  notes?: string;
  /** Left out of help and completion. */
  hidden?: boolean;
  /** It can change a device, so its status must never follow from a failure to print. */
  writes?: boolean;
  run(values: Arguments<O>, terminal: Terminal): Promise<Status>;
}

export function command<const O extends Record<string, Options>>(definition: Command<O>): Command {
  return definition as unknown as Command;
}

export function usageError(summary: string, fix: string): Refusal {
  return new Refusal(error("usage", summary, fix));
}

export const PATHS = {
  name: "PATH...",
  missing: "a profile: a .yaml or .json file, a folder, or - for standard input",
  many: true,
};
export const DEVICE = {
  alias: "d",
  type: "string",
  requiresArg: true,
  describe: "A node, its number, or a recorded device",
} as const;
export const DEVICES = { ...DEVICE, array: true } as const;
export const IF_PRESENT = { type: "boolean", describe: "Exit with 0 when the device is absent" } as const;
export const OUTPUT = {
  alias: "o",
  type: "string",
  requiresArg: true,
  describe: "Write to this file instead of standard output",
} as const;

/** The longest time that a timer can hold. */
const MOST_SECONDS = 2_000_000;

export function secondsIn(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const seconds = /^\d+(?:\.\d+)?s?$/.test(text) ? parseFloat(text) : NaN;
  if (seconds <= MOST_SECONDS) return seconds;
  throw usageError(`${flag} takes a number of seconds up to ${MOST_SECONDS}, not "${text}"`, `For example: ${flag} 10`);
}

interface Report {
  status: Status;
  diagnostics: DiagnosticRecord[];
}

/** One JSON document; or diagnostics to standard error and the rendered result to standard output. */
export function print<R extends Report>(
  report: R,
  json: boolean | undefined,
  { out, err }: Terminal,
  render: (report: R) => string,
): Status {
  if (json) out.write(`${toJson(report, 2)}\n`);
  else {
    err.write(renderDiagnostics(report.diagnostics, err));
    out.write(render(report));
  }
  return report.status;
}

/** For a command whose result is a file's text. */
export async function printText(
  produce: () => Promise<TextReport>,
  json: boolean | undefined,
  output: string | undefined,
  terminal: Terminal,
): Promise<Status> {
  const earlier = output === undefined ? undefined : orUndefined(() => statSync(output));
  const verb = earlier?.isFile() && earlier.size > 0 ? "Replaced" : "Wrote";
  return print(await produce(), json, terminal, ({ text }) =>
    text === undefined ? "" : output === undefined ? text : `${verb} ${printable(output)}.\n`,
  );
}

export function tellWaits({ err }: Terminal): (message: string) => void {
  return (message) => err.write(`${printable(message)}\n`);
}
