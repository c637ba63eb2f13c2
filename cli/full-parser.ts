// The whole command line in yargs: help, the version, and what is wrong with a line.
import type { Argv, Options } from "yargs";
import yargs from "yargs/yargs";
import manifest from "../package.json" with { type: "json" };
import type { Refusal } from "../src/text/diagnostic.ts";
import { listOf, nearest } from "../src/text/words.ts";
import { checked, COMMON_OPTIONS, flag, helpHint, protect, restore, type Parsed } from "./arguments.ts";
import { usageError, type Command } from "./command.ts";
import { COMMANDS, GROUPS } from "./commands/index.ts";

const PARSER_CONFIGURATION = {
  "camel-case-expansion": false,
  "dot-notation": false,
  "greedy-arrays": false,
  "boolean-negation": false,
  "parse-numbers": false,
  "parse-positional-numbers": false,
};
const WIDEST_HELP = 100;
const FIRST_STEPS: [string, string][] = [
  ["capture -o desk.yaml", "Save the camera's settings as a profile"],
  ["plan desk.yaml", "After editing it, see what would change"],
  ["apply desk.yaml", "Change all of it, or none of it"],
];

/** Throws Refusal for a command line that makes no sense. */
export async function parseWithYargs(argv: readonly string[], columns: number): Promise<Parsed> {
  let chosen: Command | undefined;
  let text = "";
  const root = yargs()
    .scriptName("camstate")
    .usage("Camera settings as code for Linux.\n\nUsage: camstate COMMAND [options]")
    .locale("en")
    .usageConfiguration({ "hide-types": true })
    .wrap(Math.min(columns, WIDEST_HELP))
    .parserConfiguration(PARSER_CONFIGURATION)
    .version(manifest.version)
    .alias("help", "h")
    .options(COMMON_OPTIONS)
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
        .options(withChoicesTold(command.options))
        .epilogue([examples(command.examples), command.notes].filter(Boolean).join("\n\n"));
    };
    if (command.hidden && !inner) parser.command(word, false, builder);
    else parser.command(word, (inner && GROUPS.get(word)) || command.summary, builder);
  }
  return parser;
}

/** Hiding yargs' [string] and [array] hides its list of choices too. */
function withChoicesTold(options: Record<string, Options>): Record<string, Options> {
  const told = ({ choices, ...option }: Options): Options =>
    choices
      ? { ...option, choices, describe: `${option.describe}. It takes ${listOf(choices.map(String), "or", Infinity)}` }
      : option;
  return Object.fromEntries(Object.entries(options).map(([name, option]) => [name, told(option)]));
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
