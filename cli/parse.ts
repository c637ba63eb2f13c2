import type { Argv, Options } from "yargs";
import yargs from "yargs/yargs";
import manifest from "../package.json" with { type: "json" };
import type { Refusal } from "../src/text/diagnostic.ts";
import { listOf, nearest } from "../src/text/words.ts";
import { usageError, type Arguments, type Command } from "./command.ts";
import { COMMANDS, GROUPS } from "./commands/index.ts";
import { COMPLETE_FLAG, completions } from "./complete.ts";
import { lines } from "./render/layout.ts";

/** A command to run, or text to print: help, the version or completions. */
export type Parsed =
  { command: Command; values: Arguments<Record<string, Options>> } | { command?: undefined; text: string };

/** yargs drops a lone "-" and mishandles what follows "--". No argument can hold a NUL, so it marks those safely. */
const LITERAL = "\0";
const WIDEST_HELP = 100;
const FIRST_STEPS: [string, string][] = [
  ["capture -o desk.yaml", "Save the camera's settings as a profile"],
  ["plan desk.yaml", "After editing it, see what would change"],
  ["apply desk.yaml", "Change all of it, or none of it"],
];

/** Throws Refusal for a command line that makes no sense. */
export async function parse(argv: readonly string[], columns = 80): Promise<Parsed> {
  if (argv[0] === COMPLETE_FLAG) return { text: lines(completions(argv.slice(1))) };
  let chosen: Command | undefined;
  let text = "";
  const root = yargs()
    .scriptName("camstate")
    .usage("Camera settings as code for Linux.\n\nUsage: camstate COMMAND [options]")
    .locale("en")
    .usageConfiguration({ "hide-types": true })
    .wrap(Math.min(columns, WIDEST_HELP))
    .parserConfiguration({
      "camel-case-expansion": false,
      "dot-notation": false,
      "greedy-arrays": false,
      "boolean-negation": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
    })
    .version(manifest.version)
    .alias("help", "h")
    .option("json", { type: "boolean", describe: "Print the result as JSON" })
    .epilogue(`${examples(FIRST_STEPS)}\n\ncamstate COMMAND --help tells more.`)
    .fail((message, thrown) => {
      throw message ? usageError(reword(message), helpHint(chosen)) : thrown;
    });
  register(root, "", (command) => (chosen = command));

  const values = await root.parseAsync(
    protect(argv.length === 0 || argv[0] === "help" ? [...argv.slice(1), "--help"] : argv),
    {},
    (_error, _values, output) => void (text = output),
  );
  if (text !== "") return { text: `${text}\n` };
  const words = values._.map((word) => restore(String(word)));
  if (!chosen && words.length === 0 && (values["v"] ?? values["V"])) {
    throw usageError("camstate has no such option", "Did you mean --version?");
  }
  if (!chosen) throw unknownCommand(words);
  return { command: chosen, values: checked(chosen, values, words.slice(chosen.name.split(" ").length)) };
}

function register(parser: Argv, group: string, choose: (command: Command) => void): Argv {
  const seen = new Set<string>();
  for (const command of COMMANDS.filter(({ name }) => name.startsWith(group))) {
    const [word = "", inner] = command.name.slice(group.length).split(" ");
    if (seen.has(word)) continue;
    seen.add(word);
    const builder = (own: Argv): Argv => {
      if (inner) {
        return register(
          own.usage(`${GROUPS.get(word)}.\n\nUsage: camstate ${word} COMMAND [options]`).epilogue(groupExamples(word)),
          `${word} `,
          choose,
        );
      }
      choose(command);
      const usage = ["camstate", command.name, command.operand?.name, "[options]"].filter(Boolean).join(" ");
      return own
        .usage(`${command.summary}.\n\nUsage: ${usage}`)
        .options(command.options)
        .epilogue([examples(command.examples), command.notes].filter(Boolean).join("\n\n"));
    };
    if (command.hidden && !inner) parser.command(word, false, builder);
    else parser.command(word, (inner && GROUPS.get(word)) || command.summary, builder);
  }
  return parser;
}

/** yargs' own table breaks a command across lines at 80 columns. */
function examples(pairs: readonly [string, string][]): string {
  return ["Examples:", ...pairs.map(([typed, meaning]) => `  # ${meaning}\n  camstate ${typed}`)].join("\n");
}

function groupExamples(group: string): string {
  return examples(
    COMMANDS.filter(({ name, hidden }) => name.startsWith(`${group} `) && !hidden).flatMap((command) =>
      command.examples.slice(0, 1),
    ),
  );
}

function protect(argv: readonly string[]): string[] {
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  return argv.flatMap((word, at) => (at === end ? [] : at > end || word === "-" ? LITERAL + word : word));
}

function restore(word: string): string {
  return word.startsWith(LITERAL) ? word.slice(1) : word;
}

function helpHint(command: Command | undefined): string {
  return `See camstate ${command ? `${command.name} ` : ""}--help.`;
}

function operandHint(command: Command, word: string, given: Record<string, unknown>): string {
  const isFree = (option: string): boolean => option in command.options && given[option] === undefined;
  const isProfile = /\.ya?ml$/i.test(word);
  if (isProfile && isFree("output")) return `To name the file to write, use -o ${word}.`;
  return !isProfile && isFree("device") ? `To name a device, write -d ${word}.` : helpHint(command);
}

function flag(name: string): string {
  return name.length === 1 ? `-${name}` : `--${name}`;
}

function reword(message: string): string {
  const [, needy] = /^Not enough arguments following: (.*)/.exec(message) ?? [];
  const [, name, given, choices] = /Argument: (\S+), Given: (.*), Choices: (.*)/.exec(message) ?? [];
  if (needy) return `${flag(needy)} needs a value`;
  return name && choices
    ? `${flag(name)} takes ${listOf(choices.replaceAll('"', "").split(", "), "or")}, not ${given}`
    : message;
}

function unknownCommand([first, second]: readonly string[]): Refusal {
  const group = first !== undefined && GROUPS.has(first) ? `${first} ` : "";
  const names = COMMANDS.filter(({ name, hidden }) => !hidden && name.startsWith(group)).map(({ name }) =>
    name.slice(group.length).replace(/ .*/, ""),
  );
  const typed = group ? second : first;
  const choices = `Use ${listOf([...new Set(names)], "or", Infinity)}. See camstate ${group}--help.`;
  if (typed === undefined) return usageError(`camstate ${group}needs a command`, choices);
  const suggestion = nearest(typed, names);
  return usageError(`${group}${typed} is not a command`, suggestion ? `Did you mean ${group}${suggestion}?` : choices);
}

function checked(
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
