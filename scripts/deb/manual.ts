// camstate(1), made from the definitions that --help is made from.
import type { Options } from "yargs";
import type { Command } from "../../cli/command.ts";
import { COMMANDS } from "../../cli/commands/index.ts";
import { STATUS } from "../../src/apply/status.ts";
import { PROFILE_FOLDER, SYSTEM_STATE_FOLDER } from "../../src/files/places.ts";

export const DOC_FOLDER = "/usr/share/doc/camstate";
export const SCHEMA_FOLDER = "/usr/share/camstate/schema";

const DESCRIPTION = [
  "camstate keeps the settings of V4L2 cameras in YAML or JSON files, called profiles. It shows what a profile would change, and applies all of it or none of it.",
  `Each profile in ${PROFILE_FOLDER} is applied at boot, when its camera is plugged in, and after resume. To keep a camera as it is now, run:`,
];

const EVERYWHERE: Record<string, Options> = {
  json: { type: "boolean", describe: "Print the result as JSON" },
  help: { alias: "h", type: "boolean", describe: "Show help" },
  version: { type: "boolean", describe: "Show the version" },
};

const STATUSES: Record<keyof typeof STATUS, string> = {
  done: "Done, or nothing to do.",
  refused: "Refused, and nothing was written.",
  changes: "There are changes. Only plan --detailed-exitcode gives this.",
  noDevice: "No device matches.",
  restored: "The apply failed, and the earlier state is restored.",
  unrestored: "The apply failed, and the earlier state could not be restored or verified.",
};

const FILES = {
  [PROFILE_FOLDER]: "The profiles that are applied at boot, hotplug and resume.",
  [SYSTEM_STATE_FOLDER]: "The journal that undo reads, for root and the service.",
  [SCHEMA_FOLDER]: "JSON schemas of profiles and reports, for editors and scripts.",
  [DOC_FOLDER]: "The manual, with the format of profiles.",
};

export function manPage(version: string, time: Date): string {
  const lines = [
    `.TH CAMSTATE 1 ${time.toISOString().slice(0, 10)} "camstate ${version}" "User Commands"`,
    ".nh\n.ad l",
    ".SH NAME\ncamstate \\- camera settings as code",
    ".SH SYNOPSIS\n\\fBcamstate\\fR \\fICOMMAND\\fR [options]",
    ".SH DESCRIPTION",
    ...DESCRIPTION.map((paragraph) => `.PP\n${escape(paragraph)}`),
    `.IP\n${bold(`sudo camstate capture -o ${PROFILE_FOLDER}/desk.yaml`)}`,
    ".SH OPTIONS\nEvery command takes these.",
    ...optionItems(EVERYWHERE),
    ".SH COMMANDS",
    ...COMMANDS.filter(({ hidden }) => !hidden).flatMap(commandSection),
    '.SH "EXIT STATUS"',
    ...Object.entries(STATUS).map(([name, status]) => item(String(status), STATUSES[name as keyof typeof STATUS])),
    ".SH FILES",
    ...Object.entries(FILES).map(([path, meaning]) => item(path, meaning)),
    '.SH "SEE ALSO"\n\\fBv4l2\\-ctl\\fR(1)',
  ];
  return `${lines.join("\n")}\n`;
}

function commandSection({ name, summary, operand, options, notes, examples }: Command): string[] {
  return [
    `.SS ${escape(["camstate", name, operand?.name, "[options]"].filter(Boolean).join(" "))}`,
    escape(`${summary}.`),
    ...(notes?.split("\n") ?? []).map((line) => `.PP\n${escape(line)}`),
    ...optionItems(options),
    ".PP\nExamples:\n.RS",
    ...examples.map(([typed, meaning]) => item(`camstate ${typed}`, `${meaning}.`)),
    ".RE",
  ];
}

function optionItems(options: Record<string, Options>): string[] {
  return Object.entries(options)
    .filter(([, { hidden }]) => !hidden)
    .map(([name, { alias = [], type, choices, array, describe }]) => {
      const flags = [...[alias].flat(), name].map((each) => (each.length === 1 ? `-${each}` : `--${each}`));
      const value = type === "boolean" ? "" : " VALUE";
      const sentences = [
        describe,
        choices && `One of: ${choices.join(", ")}`,
        array && "It may be given several times",
      ];
      return item(flags.join(", ") + value, `${sentences.filter(Boolean).join(". ")}.`);
    });
}

function item(term: string, meaning: string): string {
  return `.TP\n${bold(term)}\n${escape(meaning)}`;
}

function bold(text: string): string {
  return `\\fB${escape(text)}\\fR`;
}

const ESCAPES: Record<string, string> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  '"': "\\(dq",
  "`": "\\(ga",
  "~": "\\(ti",
  "^": "\\(ha",
};

/** So that a command copied from the page is the one that was written. */
function escape(text: string): string {
  return text
    .replace(
      /[^ -~]|[\\\-'"`~^]/gu,
      (each) => ESCAPES[each] ?? `\\[u${each.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`,
    )
    .replace(/^\./, "\\&.");
}
