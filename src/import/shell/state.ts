// What a shell holds at one point of a script, and what is left of it where two undecided ways meet again.
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import type { Budget } from "./budget.ts";
import type { Status } from "./values.ts";

/** Never changed in place, so that states can share it. */
export interface Variable {
  /** By index or key. A plain variable has only "0", and an unset one nothing. */
  readonly items: ReadonlyMap<string, Excerpt>;
  /** The letters given to declare: A for keys, i for integers, n for a reference, x for export. */
  readonly flags: string;
  /** It may have other items than these. */
  readonly isOpen?: boolean;
}

/** A reason why commands may not run. */
export interface Doubt {
  kind: "a conditional" | "a loop" | "a timed job";
  reported?: boolean;
}

type Scope = Map<string, Variable>;

export const NO_VALUE: Variable = { items: new Map(), flags: "" };
/** The shell or a login sets these, whatever the environment. */
const FROM_OUTSIDE =
  /^(?:[$!-]|E?UID|PPID|S?RANDOM|SECONDS|LINENO|EPOCH\w+|HOSTNAME|HOSTTYPE|OSTYPE|PWD|PATH|HOME|USER|SHELL|BASH\w*|PIPESTATUS|FUNCNAME)$/;
const MOST_REFERENCES = 8;
/** Copying this many variables, or items of an array, takes about as long as one command. */
const VARIABLES_PER_STEP = 8;
const ITEMS_PER_STEP = 32;

export class State {
  /** The global variables, then the locals of each function that has been entered. */
  scopes: Scope[] = [new Map()];
  args: readonly Excerpt[] = [];
  status: Status = 0;
  doubt: Doubt | undefined;
  /** False after exit, return, break or continue, until the place that it leads to. */
  isRunning = true;
  /** set -e */
  stopsOnError = false;
  /** What is left of standard input. */
  input: Excerpt | undefined;
  /** What has been printed, while a pipe or a substitution takes it. */
  output: Excerpt | undefined;
  readonly #budget: Budget;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  copy(): State {
    this.#budget.step(this.scopes.reduce((sum, { size }) => sum + size, 0) / VARIABLES_PER_STEP);
    return Object.assign(new State(this.#budget), this, { scopes: this.scopes.map((scope) => new Map(scope)) });
  }

  variable(written: string): Variable | undefined {
    const name = this.#target(written);
    return this.#scopeOf(name)?.get(name);
  }

  /** Whether an item that the variable lacks is unknown, rather than unset. */
  mayHaveMore(name: string): boolean {
    const variable = this.variable(name);
    return variable ? variable.isOpen === true : FROM_OUTSIDE.test(name);
  }

  get(name: string, key = "0"): Excerpt | undefined {
    const value = this.variable(name)?.items.get(key);
    this.#budget.spend(value?.text.length ?? 0);
    return value;
  }

  set(name: string, value: Excerpt, key = "0"): void {
    const variable = this.variable(name) ?? NO_VALUE;
    this.replace(name, { ...variable, items: new Map(variable.items).set(key, value) });
  }

  setList(name: string, values: readonly Excerpt[]): void {
    const items = new Map(values.map((value, index) => [String(index), value]));
    this.replace(name, { items, flags: "", isOpen: values.some(({ isKnown }) => !isKnown) });
  }

  replace(written: string, variable: Variable): void {
    const name = this.#target(written);
    this.#budget.step(variable.items.size / ITEMS_PER_STEP);
    (this.#scopeOf(name) ?? this.scopes[0])?.set(name, variable);
  }

  print(text: Excerpt): void {
    if (!this.output) return;
    this.output = Excerpt.join([this.output, text]);
    this.#budget.spend(this.output.text.length);
  }

  /** Whether a loop that has led from the other state to this one will do the same for ever. */
  repeats(other: State): boolean {
    const isSameScope = (scope: Scope, depth: number): boolean =>
      [...scope].every(([name, variable]) => isSame(variable, other.scopes[depth]?.get(name) ?? NO_VALUE));
    return this.args === other.args && this.input === other.input && this.scopes.every(isSameScope);
  }

  /** Keeps what is true whichever of the ways was taken. */
  join(others: readonly State[]): State {
    const [first = this, ...rest] = [this, ...others].filter(({ isRunning }) => isRunning);
    for (const other of rest) first.#absorb(other);
    return first;
  }

  #absorb(other: State): void {
    this.scopes.length = Math.min(this.scopes.length, other.scopes.length);
    for (const [depth, scope] of this.scopes.entries()) {
      const theirs = other.scopes[depth] ?? scope;
      for (const name of new Set([...scope.keys(), ...theirs.keys()])) {
        scope.set(name, eitherVariable(scope.get(name) ?? NO_VALUE, theirs.get(name) ?? NO_VALUE));
      }
    }
    const longer = this.args.length < other.args.length ? other.args : this.args;
    if (this.args !== other.args) this.args = longer.map((_, at) => either(this.args[at], other.args[at]));
    if (this.status !== other.status) this.status = this.status && other.status ? 1 : undefined;
    if (this.input !== other.input) this.input = undefined;
    if (this.output !== other.output) this.output = either(this.output, other.output);
    this.doubt ??= other.doubt;
  }

  #scopeOf(name: string): Scope | undefined {
    for (let depth = this.scopes.length - 1; depth >= 0; depth--) {
      if (this.scopes[depth]?.has(name)) return this.scopes[depth];
    }
    return undefined;
  }

  #target(name: string, hops = 0): string {
    const { flags, items } = this.#scopeOf(name)?.get(name) ?? NO_VALUE;
    const next = flags.includes("n") ? items.get("0") : undefined;
    return next && hops < MOST_REFERENCES ? this.#target(next.text, hops + 1) : name;
  }
}

/** The keys of an array in the shell's order. */
export function keysOf({ items, flags }: Variable): string[] {
  return flags.includes("A") ? [...items.keys()] : [...items.keys()].sort((a, b) => Number(a) - Number(b));
}

export function nextIndexOf(variable: Variable): number {
  return Number(keysOf(variable).at(-1) ?? -1) + 1;
}

function isSame(a: Variable, b: Variable): boolean {
  if (a === b) return true;
  return a.items.size === b.items.size && [...a.items].every(([key, { text }]) => b.items.get(key)?.text === text);
}

function eitherVariable(a: Variable, b: Variable): Variable {
  if (isSame(a, b)) return a;
  const keys = [...new Set([...a.items.keys(), ...b.items.keys()])];
  const items = new Map(keys.map((key) => [key, either(a.items.get(key), b.items.get(key))]));
  return { items, flags: a.flags + b.flags, isOpen: a.isOpen || b.isOpen || a.items.size !== b.items.size };
}

function either(a = new Excerpt(), b = new Excerpt()): Excerpt {
  if (a.text === b.text) return a;
  const [shorter, longer] = a.text.length < b.text.length ? [a, b] : [b, a];
  // A list that only one way has added to keeps its start.
  const { length } = shorter.text;
  const shared = length > 0 && longer.text.startsWith(shorter.text) && /[ ,]/.test(longer.text.charAt(length));
  return Excerpt.join([longer.slice(0, shared ? length + 1 : 0), longer.standIn(UNKNOWN, shared ? length + 1 : 0)]);
}
