// The built-in commands that change a shell's variables and arguments.
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import { calculate } from "./arithmetic.ts";
import { testArguments } from "./conditions.ts";
import { gapsIn, separatorsOf } from "./fields.ts";
import type { Runtime } from "./runtime.ts";
import { NO_VALUE, type State } from "./state.ts";
import { exact, statusOf, withoutUnset, type Status } from "./values.ts";

export type Builtin = (args: Excerpt[], runtime: Runtime, at: Excerpt) => Status;

export const BUILTINS = new Map<string, Builtin>([
  [":", () => 0],
  ["true", () => 0],
  ["false", () => 1],
  ["test", testArguments],
  ["[", (args, runtime) => (args.at(-1)?.text === "]" ? testArguments(args.slice(0, -1), runtime) : 2)],
  ["let", (args, runtime) => statusOfNumber(args.map((arg) => calculate(arg, runtime)).at(-1))],
  ["set", set],
  ["shift", shift],
  ["unset", unset],
  ["getopts", getopts],
  ["read", read],
  ["mapfile", mapfile],
  ["readarray", mapfile],
]);

export function statusOfNumber(number: bigint | undefined): Status {
  return number === undefined ? undefined : statusOf(number !== 0n);
}

function set(args: Excerpt[], { state }: Runtime): Status {
  for (let at = 0; at < args.length; at++) {
    const text = args[at]?.text ?? "";
    if (text === "--" || !/^[-+]/.test(text)) {
      state.args = args.slice(text === "--" ? at + 1 : at);
      break;
    }
    const named = text.endsWith("o") ? args[++at]?.text : undefined;
    if (text.includes("e") || named === "errexit") state.stopsOnError = text.startsWith("-");
  }
  return 0;
}

function shift([written]: Excerpt[], { state }: Runtime): Status {
  const count = Number(written ? exact(written) : 1);
  if (count > state.args.length) return 1;
  state.args = count >= 0 ? state.args.slice(count) : state.args.map((arg) => arg.standIn(UNKNOWN));
  return 0;
}

function unset(args: Excerpt[], runtime: Runtime): Status {
  const { state } = runtime;
  for (const arg of args[0]?.text === "-f" ? [] : args) {
    const [, name = "", index] = /^(\w+)(?:\[(.+)\])?$/.exec(arg.text) ?? [];
    const variable = state.variable(name);
    if (!variable) continue;
    const key = index && (variable.flags.includes("A") ? index : String(calculate(arg.standIn(index), runtime)));
    state.replace(
      name,
      key ? { ...variable, items: new Map([...variable.items].filter(([each]) => each !== key)) } : NO_VALUE,
    );
  }
  return 0;
}

function getopts([letters, name, ...given]: Excerpt[], { state }: Runtime, at: Excerpt): Status {
  if (!letters || !name) return 2;
  const args = given.length > 0 ? given : state.args;
  const index = Number(state.get("OPTIND")?.text ?? 1);
  const word = args[index - 1];
  const finish = (option: string, words: number, status: Status, value = new Excerpt()): Status => {
    state.set(name.text, at.standIn(option));
    state.set("OPTARG", value);
    state.set("OPTIND", at.standIn(status === undefined ? UNKNOWN : String(index + words)));
    return status;
  };
  const undecided = (): Status => finish(UNKNOWN, 0, undefined, at.standIn(UNKNOWN));
  if (Number.isNaN(index) || word?.isKnown === false) return undecided();
  if (!word || !/^-./.test(word.text) || word.text === "--") return finish("?", Number(word?.text === "--"), 1);
  const letter = word.text.charAt(1);
  if (!letters.text.includes(`${letter}:`)) {
    return word.text.length > 2 ? undecided() : finish(letters.text.includes(letter) ? letter : "?", 1, 0);
  }
  return word.text.length > 2
    ? finish(letter, 1, 0, word.slice(2))
    : finish(args[index] ? letter : "?", 2, 0, args[index]);
}

function read(args: Excerpt[], { state, budget }: Runtime, at: Excerpt): Status {
  const { options, names } = readOptions(args, /[dinNptu]$/);
  const input = /[dnNu]/.test(options) ? undefined : knownInput(state);
  const end = input?.text.indexOf("\n") ?? -1;
  const line = input ? input.slice(0, end < 0 ? undefined : end) : at.standIn(UNKNOWN);
  state.input = input && (end < 0 ? new Excerpt() : input.slice(end + 1));
  budget.spend(input?.text.length ?? 0);

  const isList = options.includes("a");
  const values = splitLine(line, separatorsOf(state), isList ? Infinity : names.length);
  if (isList) state.setList(names[0] ?? "", values);
  else if (names.length === 0) state.set("REPLY", line);
  else for (const [index, name] of names.entries()) state.set(name, input ? (values[index] ?? new Excerpt()) : line);
  return input && statusOf(end >= 0);
}

function mapfile(args: Excerpt[], { state }: Runtime, at: Excerpt): Status {
  const { options, names } = readOptions(args, /[dnOsuCc]$/);
  const input = options === "-t" ? knownInput(state) : undefined;
  state.setList(names[0] ?? "MAPFILE", input ? input.matches(/[^\n]+|(?<=^|\n)(?=\n)/g) : [at.standIn(UNKNOWN)]);
  return 0;
}

function knownInput({ input }: State): Excerpt | undefined {
  return input?.isKnown ? withoutUnset(input) : undefined;
}

function readOptions(args: readonly Excerpt[], takesValue: RegExp): { options: string; names: string[] } {
  const texts = args.map(({ text }) => text);
  const isOption = (text = ""): boolean => /^-[a-zA-Z]+$/.test(text);
  const isValue = (at: number): boolean => isOption(texts[at - 1]) && takesValue.test(texts[at - 1] ?? "");
  return {
    options: texts.filter((text) => isOption(text)).join(""),
    names: texts.filter((text, at) => /^\w+$/.test(text) && !isValue(at)),
  };
}

/** The last of `most` values takes the rest of the line. */
function splitLine(whole: Excerpt, separators: string, most: number): Excerpt[] {
  const line = separators.includes(" ") ? whole.trim() : whole;
  const values: Excerpt[] = [];
  let from = 0;
  for (const { 0: gap, index } of gapsIn(line.text, separators)) {
    if (values.length >= most - 1) break;
    values.push(line.slice(from, index));
    from = index + gap.length;
  }
  return from < line.text.length ? [...values, line.slice(from)] : values;
}
