// if, case, for, while, && and ||.
import type { AndOr, ArithmeticFor, Case, CompoundList, Elif, For, If, PipelineNode, Select, While } from "unbash";
import { UNKNOWN } from "../excerpt.ts";
import type { Explanation } from "../findings.ts";
import { statusOfNumber } from "./builtins.ts";
import { combined, testPattern } from "./conditions.ts";
import type { Flow } from "./flow.ts";
import type { Positioned, Runtime } from "./runtime.ts";
import { FALLBACK, NOT_TAKEN } from "./skipped.ts";
import { exact, negated, type Status } from "./values.ts";
import { valuesOf, type Words } from "./words.ts";

export interface Runner extends Runtime {
  readonly flow: Flow;
  readonly words: Words;
  run(node: PipelineNode | CompoundList): void;
  /** Runs commands whose failure does not count for set -e. */
  test(node: PipelineNode | CompoundList): Status;
  explain(node: Positioned, explanation: Explanation): void;
}

export function runAndOr({ commands, operators }: AndOr, shell: Runner): void {
  for (const [at, command] of commands.entries()) {
    if (!shell.state.isRunning) return;
    const run = (): void => void (at === commands.length - 1 ? shell.run(command) : shell.test(command));
    const isTest = /^(?:\[|test\b|\(\()/.test(shell.textOf(commands[at - 1] ?? command).text);
    const skip = (): void => shell.explain(command, operators[at - 1] === "||" && !isTest ? FALLBACK : NOT_TAKEN);
    if (at === 0) run();
    else if (operators[at - 1] === "&&") shell.flow.choose(shell.state.status, run, skip);
    else shell.flow.choose(shell.state.status, skip, run);
  }
}

export function runIf(node: If, shell: Runner): void {
  const branches: (If | Elif)[] = [node, ...node.elif];
  for (const branch of [...branches.map(({ then }) => then), ...(node.else ? [node.else] : [])]) {
    shell.explain(branch, NOT_TAKEN);
  }
  firstOf(
    branches.map(({ clause, then }) => ({ test: () => shell.test(clause), body: () => shell.run(then) })),
    () => (node.else ? shell.run(node.else) : succeed(shell)),
    shell,
  );
}

export function runCase({ word, items }: Case, shell: Runner): void {
  const value = shell.words.text(word);
  for (const { body } of items) shell.explain(body, NOT_TAKEN);
  const from = (start: number): void => {
    const branches = items.slice(start).map(({ pattern }, offset) => ({
      test: () =>
        combined(
          false,
          pattern.map((each) => () => testPattern(value, shell.words.pieces(each), shell)),
        ),
      body: () => enter(start + offset),
    }));
    shell.budget.step(branches.length);
    firstOf(branches, () => {}, shell);
  };
  const enter = (at: number): void => {
    const item = items[at];
    if (!item || !shell.state.isRunning) return;
    succeed(shell);
    shell.run(item.body);
    if (item.terminator === ";&") shell.budget.nested(() => enter(at + 1));
    if (item.terminator === ";;&" && shell.state.isRunning) shell.budget.nested(() => from(at + 1));
  };
  succeed(shell);
  from(0);
}

export function runFor(node: For | Select, shell: Runner): void {
  const listed = node.wordlist ? valuesOf(shell.words.fields(node.wordlist)) : [...shell.state.args];
  const values = node.type === "Select" ? [shell.textOf(node.name).standIn(UNKNOWN)] : listed;
  const round = (): void => {
    const value = values.shift();
    if (!value) return;
    shell.state.set(node.name.value, value);
    // An unknown word, or a pattern for files, may be any number of words.
    const status = exact(value) === undefined && /^\0$|[*?[]/.test(value.text) ? undefined : 0;
    shell.flow.choose(
      status,
      () => shell.run(node.body),
      () => succeed(shell),
      "a loop",
    );
  };
  shell.explain(node.body, NOT_TAKEN);
  shell.flow.loop(() => Number(values.length === 0), round, { isList: true });
}

export function runWhile({ kind, clause, body }: While, shell: Runner): void {
  shell.explain(body, NOT_TAKEN);
  shell.flow.loop(
    () => (kind === "while" ? shell.test(clause) : negated(shell.test(clause))),
    () => shell.run(body),
  );
}

export function runCountingFor({ initialize, test, update, body }: ArithmeticFor, shell: Runner): void {
  if (initialize) shell.words.number(initialize);
  shell.explain(body, NOT_TAKEN);
  shell.flow.loop(
    () => (test ? statusOfNumber(shell.words.number(test)) : 0),
    () => shell.run(body),
    { step: () => void (update && shell.words.number(update)) },
  );
}

interface Branch {
  test: () => Status;
  body: () => void;
}

/** More undecided branches in a row than this would exhaust the stack. */
const MOST_BRANCHES = 64;

function firstOf(branches: readonly Branch[], otherwise: () => void, shell: Runner, undecided = 0): void {
  if (undecided > MOST_BRANCHES) shell.budget.refuse(`${MOST_BRANCHES} undecided branches in a row`);
  for (const [at, { test, body }] of branches.entries()) {
    const status = test();
    if (!shell.state.isRunning) return;
    if (status) continue;
    return shell.flow.choose(status, body, () => firstOf(branches.slice(at + 1), otherwise, shell, undecided + 1));
  }
  otherwise();
}

function succeed({ state }: Runner): void {
  state.status = 0;
}
