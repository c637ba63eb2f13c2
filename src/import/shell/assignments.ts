// name=value, list=(a b), and the commands that declare variables.
import type { ArrayValue, Assignment, CommandArgument } from "unbash";
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import { calculate, numberAt, operate } from "./arithmetic.ts";
import type { Runtime } from "./runtime.ts";
import { nextIndexOf, NO_VALUE } from "./state.ts";
import { valuesOf, type Words } from "./words.ts";

export const DECLARES = /^(?:export|local|readonly|declare|typeset)$/;

/** `prepare` runs between expanding the value and storing it, as `local x=$x` needs. */
export function assign(assignment: Assignment, words: Words, runtime: Runtime, prepare?: () => void): void {
  const { name, value, index, append } = assignment;
  if (value.type === "ArrayValue") return assignList(name, value, append ?? false, words, runtime, prepare);
  const text = words.text(value);
  prepare?.();
  store(name, index ? words.key(name, index) : "0", text, append ?? false, runtime);
}

export function declare(command: string, args: readonly CommandArgument[], words: Words, runtime: Runtime): void {
  let flags = command === "export" ? "x" : "";
  const prepare = (name: string): void => {
    const { state } = runtime;
    const scope = state.scopes.at(-1);
    const isLocal = command !== "export" && command !== "readonly" && !flags.includes("g");
    if (isLocal && !scope?.has(name)) scope?.set(name, NO_VALUE);
    const variable = state.variable(name) ?? NO_VALUE;
    state.replace(name, { ...variable, flags: [...new Set(variable.flags + flags)].join("") });
  };
  for (const arg of args) {
    if (arg.type === "Assignment") {
      // The keys of a list are read by its kind.
      if (flags.includes("A")) prepare(arg.name);
      assign(arg, words, runtime, () => prepare(arg.name));
      continue;
    }
    for (const word of valuesOf(words.fields([arg]))) {
      const [name] = /^[a-z_]\w*(?==|$)/i.exec(word.text) ?? [];
      if (word.text.startsWith("-")) flags += word.text.slice(1);
      if (!name || /[fFp]/.test(flags)) continue;
      prepare(name);
      if (name !== word.text) store(name, "0", word.slice(name.length + 1), false, runtime);
    }
  }
}

function store(name: string, key: string | undefined, text: Excerpt, append: boolean, runtime: Runtime): void {
  const { state } = runtime;
  const variable = state.variable(name) ?? NO_VALUE;
  if (key === undefined) {
    // Any item may be the one that has changed.
    const items = new Map([...variable.items.keys()].map((each) => [each, text.standIn(UNKNOWN)]));
    return state.replace(name, { ...variable, items, isOpen: true });
  }
  const before = (append && state.get(name, key)) || new Excerpt();
  const value = variable.flags.includes("i")
    ? numberAt(text, operate("+", calculate(before, runtime), calculate(text, runtime)))
    : Excerpt.join([before, text]);
  state.set(name, value, key);
}

function assignList(
  name: string,
  { elements }: ArrayValue,
  append: boolean,
  words: Words,
  runtime: Runtime,
  prepare?: () => void,
): void {
  const added: [key: string | undefined, value: Excerpt][] = [];
  let isOpen = false;
  for (const element of elements) {
    const end = element.text.startsWith("[") ? element.text.indexOf("]=") : -1;
    if (end < 0) {
      for (const value of valuesOf(words.fields([element]))) runtime.budget.checkWords(added.push([undefined, value]));
      continue;
    }
    const text = runtime.textOf(element);
    const subscript = text.slice(1, end);
    const key =
      /^[\w ,()]+$/.test(subscript.text) && runtime.state.variable(name)?.flags.includes("A")
        ? subscript.text
        : words.reparsed(subscript, (word) => words.key(name, word));
    if (key === undefined) isOpen = true;
    else added.push([key, words.reparsed(text.slice(end + 2), (word) => words.text(word)) ?? new Excerpt()]);
  }
  prepare?.();
  const variable = runtime.state.variable(name) ?? NO_VALUE;
  const items = new Map(append ? variable.items : []);
  let next = append ? nextIndexOf(variable) : 0;
  for (const [key = String(next), value] of added) {
    items.set(key, value);
    next = Number(key) + 1;
    isOpen ||= !value.isKnown;
  }
  runtime.state.replace(name, { flags: variable.flags, items, isOpen: isOpen || (append && variable.isOpen) });
}
