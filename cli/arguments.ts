// From the parser's result to a command's arguments, for both ways of parsing.
import type { Options } from "yargs";
import { nearest } from "../src/text/words.ts";
import { usageError, type Arguments, type Command } from "./command.ts";

/** A command to run, or text to print: help, the version or completions. */
export type Parsed =
  { command: Command; values: Arguments<Record<string, Options>> } | { command?: undefined; text: string };

/** What every command takes, besides --help and --version. */
export const COMMON_OPTIONS = { json: { type: "boolean", describe: "Print the result as JSON" } } as const;

/** yargs drops a lone "-" and mishandles what follows "--". No argument can hold a NUL, so it marks those safely. */
const LITERAL = "\0";

export function protect(argv: readonly string[]): string[] {
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  return argv.flatMap((word, at) => (at === end ? [] : at > end || word === "-" ? LITERAL + word : word));
}

export function restore(word: string): string {
  return word.startsWith(LITERAL) ? word.slice(1) : word;
}

export function helpHint(command: Command | undefined): string {
  return `See camstate ${command ? `${command.name} ` : ""}--help.`;
}

function operandHint(command: Command, word: string, given: Record<string, unknown>): string {
  const isFree = (option: string): boolean => option in command.options && given[option] === undefined;
  const isProfile = /\.ya?ml$/i.test(word);
  if (isProfile && isFree("output")) return `To name the file to write, use -o ${word}.`;
  return !isProfile && isFree("device") ? `To name a device, write -d ${word}.` : helpHint(command);
}

export function flag(name: string): string {
  return name.length === 1 ? `-${name}` : `--${name}`;
}

export function checked(
  command: Command,
  parsed: Record<string, unknown>,
  operands: string[],
): Arguments<Record<string, Options>> {
  const { name, operand, options } = command;
  const known = ["json", "help", "version", ...Object.keys(options)];
  const short = ["_", "$0", "h", ...Object.values(options).flatMap(({ alias }) => alias ?? [])];
  const unknown = Object.keys(parsed).find((key) => !known.includes(key) && !short.includes(key));
  if (unknown !== undefined) {
    if (unknown === "dry-run" && name === "apply") {
      throw usageError("apply has no option --dry-run", "camstate plan shows what apply would do.");
    }
    const suggestion = known.find((key) => key.startsWith(unknown)) ?? nearest(unknown, known);
    throw usageError(
      `${name} has no option ${flag(unknown)}`,
      suggestion ? `Did you mean --${suggestion}?` : helpHint(command),
    );
  }
  if (operand?.missing && operands.length === 0) {
    throw usageError(`${name} needs ${operand.missing}`, `For example: camstate ${command.examples[0]?.[0]}`);
  }
  const extra = operand?.many ? undefined : operands[operand ? 1 : 0];
  if (extra !== undefined) throw usageError(`${name} does not take "${extra}"`, operandHint(command, extra, parsed));

  const values = Object.entries(options).map(([key, { array }]) => {
    const given = [parsed[key] ?? []]
      .flat()
      .map((value: unknown) => (typeof value === "string" ? restore(value) : value));
    if (given.includes("")) throw usageError(`${flag(key)} needs a value`, helpHint(command));
    if (given.length > 1 && !array) throw usageError(`${flag(key)} is given twice`, "Keep one.");
    // "-o -" is standard output, as is no -o at all.
    return [key, array ? given : key === "output" && given[0] === "-" ? undefined : given[0]];
  });
  return { ...Object.fromEntries(values), operands, json: parsed["json"] === true };
}
