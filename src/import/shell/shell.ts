// Works out what a script would do with no arguments and an empty environment. It runs nothing.
import { basename } from "node:path";
import {
  parse,
  type AndOr,
  type Command,
  type CompoundList,
  type Function as Definition,
  type ParsedScript,
  type Pipeline,
  type PipelineNode,
  type Redirection,
  type Statement,
} from "unbash";
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import { shown, type Explanation, type Findings } from "../findings.ts";
import { assign, declare, DECLARES } from "./assignments.ts";
import { Budget } from "./budget.ts";
import { BUILTINS, statusOfNumber } from "./builtins.ts";
import { runAndOr, runCase, runCountingFor, runFor, runIf, runWhile, type Runner } from "./compound.ts";
import { testExpression } from "./conditions.ts";
import type { Field } from "./fields.ts";
import { Flow } from "./flow.ts";
import { accountForMessages } from "./messages.ts";
import type { Positioned } from "./runtime.ts";
import { AFTER_SYNTAX_ERROR, neverCalled, NOT_REACHED } from "./skipped.ts";
import { NO_VALUE, State, type Doubt } from "./state.ts";
import { line, statusAfter, UTILITIES } from "./utilities.ts";
import { argumentsOf, exact, joined, negated, withoutUnset, type Status } from "./values.ts";
import { valuesOf, Words } from "./words.ts";

/** How a program ends. With no output given, the output is unknown. */
export interface Ending {
  status: Status;
  output?: Excerpt;
}

/** Stands in for every program that the shell would start. */
type Programs = (words: Excerpt[]) => Ending;

/** How a new shell is started. */
export interface Start {
  args?: readonly Excerpt[];
  environment?: Iterable<readonly [string, Excerpt]>;
  doubt?: Doubt | undefined;
}

export class Shell implements Runner {
  readonly findings: Findings;
  readonly budget: Budget;
  readonly flow: Flow;
  readonly words = new Words(this);
  readonly #programs: Programs;
  readonly #functions = new Map<string, { node: Definition; text: Excerpt }>();
  #text = new Excerpt();
  #isTesting = false;

  constructor(findings: Findings, programs: Programs) {
    this.findings = findings;
    this.budget = new Budget(findings, this.#text);
    this.flow = new Flow(new State(this.budget));
    this.#programs = programs;
  }

  get state(): State {
    return this.flow.state;
  }

  /** Follows a script in a new shell, which inherits only what has been exported. */
  start(script: Excerpt, { args = [], environment = [], doubt = this.state.doubt }: Start = {}): Status {
    const state = Object.assign(new State(this.budget), { args, doubt });
    for (const [name, variable] of this.state.copy().scopes.flatMap((scope) => [...scope])) {
      if (variable.flags.includes("x")) state.replace(name, variable);
    }
    for (const [name, value] of environment) state.replace(name, { items: new Map([["0", value]]), flags: "x" });
    state.stopsOnError = /^#!.* -[a-z]*e/.test(script.text);
    return this.flow.apart(state, () => this.#read(script)).status;
  }

  textOf({ pos, end }: Positioned): Excerpt {
    this.budget.spend(end - pos);
    return this.#text.slice(pos, end);
  }

  within<Result>(text: Excerpt, work: () => Result): Result {
    const outer = this.#text;
    this.#text = text;
    const result = work();
    this.#text = outer;
    return result;
  }

  explain(node: Positioned, explanation: Explanation | undefined): void {
    const { offsets } = this.#text;
    this.findings.explain(offsets[node.pos] ?? 0, offsets[node.end - 1] ?? 0, explanation);
  }

  outputOf(script: ParsedScript | undefined, at: Excerpt): Excerpt {
    const [only] = script?.commands ?? [];
    const readsFile = only?.command.type === "Command" && !only.command.name && only.command.redirects.length > 0;
    if (!script || script.errors?.length || readsFile) return at.standIn(UNKNOWN);
    const text = script.source === undefined ? this.#text : at.standIn(script.source);
    const output = this.#capture(() => {
      this.state.stopsOnError = false;
      this.budget.nested(() => this.within(text, () => this.#runAll(script.commands)));
    });
    let { length } = output.text;
    while (output.text[length - 1] === "\n") length--;
    return output.slice(0, length);
  }

  test(node: PipelineNode | CompoundList): Status {
    this.#testing(() => this.run(node));
    return this.state.status;
  }

  run(node: PipelineNode | AndOr | CompoundList): void {
    this.budget.step();
    switch (node.type) {
      case "CompoundList":
        return this.budget.nested(() => this.#runAll(node.commands));
      case "BraceGroup":
        return this.run(node.body);
      case "AndOr":
        return runAndOr(node, this);
      case "If":
        return runIf(node, this);
      case "Case":
        return runCase(node, this);
      case "For":
      case "Select":
        return runFor(node, this);
      case "While":
        return runWhile(node, this);
      case "ArithmeticFor":
        return runCountingFor(node, this);
      case "Redirected":
        return this.#redirected(node.redirects, () => this.run(node.command));
      case "Pipeline":
        return this.#pipeline(node);
      case "Function":
        this.#functions.set(node.name.value, { node, text: this.#text });
        this.explain(node, neverCalled(shown(node.name.value)));
        return this.#finish(0);
      case "Subshell":
      case "Coproc":
        return this.#finish(this.#subshell(() => this.run(node.body)));
      case "TestCommand":
        return this.#finish(testExpression(node.expression, this.words, this));
      case "ArithmeticCommand":
        return this.#finish(statusOfNumber(this.words.number({ pos: node.pos + 2, end: node.end - 2 })));
      case "Command":
        this.budget.at = this.#text.slice(node.pos, Math.min(node.end, node.pos + 80));
        return this.#finish(this.#command(node));
    }
  }

  /** A script stops at a syntax error. Notes and pasted commands, which have no #! line, go on after that line. */
  #read(whole: Excerpt): void {
    for (let text: Excerpt | undefined = whole; text && this.state.isRunning;) {
      this.budget.spend(text.text.length);
      const tree = parse(text.text);
      const [problem] = tree.errors ?? [];
      const sound = problem ? tree.commands.filter(({ end }) => end < problem.pos) : tree.commands;
      accountForMessages(sound, text, this.findings);
      this.budget.nested(() => this.within(text ?? whole, () => this.#runAll(sound)));
      if (!problem) return;
      const isAtEnd = text.text.slice(problem.pos).trim() === "";
      const start: number = isAtEnd ? (tree.commands[sound.length]?.pos ?? text.text.length - 1) : problem.pos;
      const at = text.slice(start, start + 1);
      this.findings.warn(
        "syntax",
        `this is not valid shell syntax: ${shown(problem.message)}`,
        AFTER_SYNTAX_ERROR.fix,
        at,
      );
      this.findings.explain(text.offsets[sound.at(-1)?.end ?? 0] ?? 0, text.offsets.at(-1) ?? 0, AFTER_SYNTAX_ERROR);
      const next: number = text.text.indexOf("\n", problem.pos) + 1;
      text = next > 0 && !whole.text.startsWith("#!") ? text.slice(next) : undefined;
    }
  }

  #runAll(statements: readonly Statement[]): void {
    for (const { command, background, pos } of statements) {
      if (!this.state.isRunning) return this.explain({ pos, end: statements.at(-1)?.end ?? pos }, NOT_REACHED);
      if (!background) this.run(command);
      else {
        this.#subshell(() => this.run(command));
        this.state.status = 0;
      }
    }
  }

  #finish(status: Status): void {
    if (!this.state.isRunning) return;
    this.state.status = status;
    if (status && this.state.stopsOnError && !this.#isTesting) this.flow.exit();
  }

  #testing(work: () => void): void {
    const outer = this.#isTesting;
    this.#isTesting = true;
    work();
    this.#isTesting = outer;
  }

  #subshell(body: () => void): Status {
    const { status, output, input } = this.flow.apart(this.state.copy(), body);
    Object.assign(this.state, { output, input });
    return status;
  }

  /** Runs a subshell for its output, and leaves its status. */
  #capture(body: () => void, input = this.state.input): Excerpt {
    const end = this.flow.apart(Object.assign(this.state.copy(), { input, output: new Excerpt() }), body);
    this.state.status = end.status;
    return end.output ?? new Excerpt();
  }

  #pipeline({ commands, prefixes }: Pipeline): void {
    const isNegated = prefixes.filter(({ type }) => type === "Negation").length % 2 === 1;
    const work = (): void => {
      const [only, second] = commands;
      if (!second) return only && this.run(only);
      let piped = this.state.input;
      for (const command of commands) piped = this.#capture(() => this.run(command), piped);
      if (piped) this.state.print(piped);
      this.#finish(this.state.status);
    };
    if (!isNegated) return work();
    this.#testing(work);
    if (this.state.isRunning) this.state.status = negated(this.state.status);
  }

  #redirected(redirects: readonly Redirection[], work: () => void): void {
    const outer: Partial<State> = {};
    for (const redirect of redirects) {
      const reads = redirect.operator.startsWith("<");
      const { descriptor } = redirect;
      if (descriptor && (descriptor.type !== "FileDescriptor" || descriptor.value !== Number(!reads))) continue;
      const stream = reads ? "input" : "output";
      const replacement = reads ? this.#inputOf(redirect) : undefined;
      if (!(stream in outer)) outer[stream] = this.state[stream];
      this.state[stream] = replacement;
    }
    work();
    Object.assign(this.state, outer);
  }

  #inputOf(redirect: Redirection): Excerpt | undefined {
    if (redirect.type === "HereDoc") {
      const body = redirect.delimiter?.quoted ? this.textOf(redirect.body) : this.words.hereDocument(redirect.body);
      return redirect.operator === "<<-" ? body.replace(/^\t+/gm, () => "") : body;
    }
    if (redirect.type === "HereString") return redirect.target && line(this.words.text(redirect.target));
    const [part] = redirect.target?.parts ?? [];
    const commands = part?.type === "ProcessSubstitution" ? part.script?.commands : undefined;
    return commands && this.#capture(() => this.budget.nested(() => this.#runAll(commands)));
  }

  #command({ name, prefix, args, redirects }: Command): Status {
    const assignments = prefix.filter((each) => each.type === "Assignment");
    if (!name) {
      // The status is that of the last substitution, and $? in a value is still the one before.
      if (!assignments.some(({ text }) => text.includes("$?"))) this.state.status = 0;
      for (const assignment of assignments) assign(assignment, this.words, this);
      return assignments.some(({ text }) => /\$\((?!\()|`/.test(text)) ? this.state.status : 0;
    }
    if (DECLARES.test(name.text)) {
      declare(name.text, args, this.words, this);
      return 0;
    }
    const fields = this.words.fields([name, ...args.filter((arg) => arg.type === "Word")]);
    let status: Status;
    this.#redirected(redirects, () => {
      if (assignments.length > 0) this.state.scopes.push(new Map());
      for (const each of assignments) {
        assign(each, this.words, this, () => this.state.scopes.at(-1)?.set(each.name, { ...NO_VALUE, flags: "x" }));
      }
      status = this.#invoke(fields);
      if (assignments.length > 0 && this.state.scopes.length > 1) this.state.scopes.pop();
    });
    return status;
  }

  #invoke(fields: readonly Field[], findsFunctions = true): Status {
    const [first, ...args] = valuesOf(fields);
    if (!first) return 0;
    const name = withoutUnset(first).text;
    const definition = findsFunctions ? this.#functions.get(name) : undefined;
    if (definition) {
      this.findings.accountFor(first);
      return this.#call(definition.node, definition.text, args);
    }
    const rest = fields.slice(fields.findIndex(({ value }) => value === first) + 1);
    switch (name) {
      case "exit":
      case "return":
        if (args[0]) {
          this.state.status = /^-?\d+$/.test(exact(args[0]) ?? "") ? Number(exact(args[0])) & 255 : undefined;
        }
        this.flow[name]();
        return this.state.status;
      case "break":
      case "continue":
        this.state.status = 0;
        this.flow.leaveLoop(name, Number(args[0]?.text) || 1);
        return 0;
      case "eval":
        this.state.status = 0;
        this.#read(joined(args, " "));
        return this.state.status;
      case "exec":
        if (args.length === 0) return 0;
        this.state.status = this.#program(rest);
        this.flow.exit();
        return this.state.status;
      case "command":
      case "builtin":
        if (!args[0]?.text.startsWith("-")) return this.budget.nested(() => this.#invoke(rest, false));
    }
    const builtin = BUILTINS.get(name);
    if (builtin) return builtin(args, this, first);
    const output = UTILITIES.get(basename(name))?.(args, this, first);
    if (!output) return this.#program(fields);
    this.state.print(output);
    return statusAfter(basename(name), output);
  }

  #call(node: Definition, text: Excerpt, args: Excerpt[]): Status {
    const [outer, { additions }] = [this.state.args, this.findings];
    const depth = this.state.scopes.push(new Map()) - 1;
    this.state.args = args;
    this.within(text, () => {
      this.explain(node, undefined);
      this.flow.call(() => this.run(node.body));
    });
    this.state.scopes.length = depth;
    this.state.args = outer;
    if (args.length > 0 && this.findings.additions > additions) this.findings.setters.add(node.name.value);
    return this.state.status;
  }

  #program(fields: readonly Field[]): Status {
    const words = argumentsOf(fields.map(({ value }) => value));
    const { status, output = this.budget.at.standIn(UNKNOWN) } = this.#programs(words);
    this.state.print(output);
    return status;
  }
}
