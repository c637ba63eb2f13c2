// Reads a plain command line from the commands' own definitions, since yargs takes longer to load than a plan takes to
// run. Anything less than plain is left to yargs, and a property test holds the two to the same result.
import type { Options } from "yargs";
import { checked, COMMON_OPTIONS, type Parsed } from "./arguments.ts";
import { COMMANDS } from "./commands/index.ts";

/** An option with any other key, such as default or conflicts, leaves its command to yargs. */
const UNDERSTOOD = ["alias", "array", "choices", "describe", "hidden", "requiresArg", "type"];
/** In some places yargs gives these a meaning. */
const SPECIAL_WORDS = ["", "help", "true", "false"];

/** What yargs would make of the line, or nothing. Throws Refusal as it would. */
export function parseQuickly(argv: readonly string[]): Parsed | undefined {
  const command = COMMANDS.find(({ name }) => name.split(" ").every((word, at) => argv[at] === word));
  if (!command) return undefined;
  const options = Object.entries<Options>({ ...COMMON_OPTIONS, ...command.options });
  if (!options.every(([, option]) => isUnderstood(option))) return undefined;

  const values: Record<string, true | string[]> = {};
  const operands: string[] = [];
  const words = argv.slice(command.name.split(" ").length).values();
  for (const word of words) {
    if (isPlain(word)) {
      operands.push(word);
      continue;
    }
    const [name, option] = options.find(([key, { alias }]) => word === `--${key}` || isShort(word, alias)) ?? [];
    if (!name || !option) return undefined;
    const earlier = values[name];
    if (earlier && !option.array) return undefined;
    if (option.type === "boolean") {
      values[name] = true;
      continue;
    }
    const { value = "" } = words.next() as { value?: string };
    if (!isPlain(value) || option.choices?.includes(value) === false) return undefined;
    values[name] = Array.isArray(earlier) ? [...earlier, value] : [value];
  }
  return { command, values: checked(command, values, operands) };
}

function isUnderstood(option: Options): boolean {
  const { type = "string", requiresArg, array } = option;
  const isUsual = type === "boolean" ? !requiresArg && !array : type === "string" && requiresArg === true;
  return isUsual && Object.keys(option).every((key) => UNDERSTOOD.includes(key));
}

function isShort(word: string, alias: Options["alias"]): boolean {
  return word.length === 2 && word === `-${alias}`;
}

/** yargs takes the quotes off a quoted value. */
function isPlain(word: string): boolean {
  return word === "-" || !(SPECIAL_WORDS.includes(word) || "-\"'".includes(word.charAt(0)));
}
