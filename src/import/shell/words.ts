// Expands the words of a script.
import { parse, type HereDocBody, type Word, type WordPart } from "unbash";
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import { calculate, numberAt } from "./arithmetic.ts";
import { alternativesOf } from "./braces.ts";
import { fieldsFrom, separatorsOf, textFrom, type Field, type Piece } from "./fields.ts";
import { ParameterExpansion, type Operands, type Parameter } from "./parameters.ts";
import type { Positioned, Runtime } from "./runtime.ts";
import { nextIndexOf, NO_VALUE } from "./state.ts";
import { exact, isEmpty } from "./values.ts";

const ESCAPE_IN_QUOTES = /\\[$`"\\\n]/g;

export class Words implements Operands {
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** As the arguments of a command. */
  fields(words: readonly Word[]): Field[] {
    const fields: Field[] = [];
    for (const word of words) {
      for (const field of this.#fieldsOf(word)) this.#runtime.budget.checkWords(fields.push(field));
    }
    return fields;
  }

  /** As the value of an assignment, which is not split. */
  text(word: Word): Excerpt {
    return textFrom(this.pieces(word));
  }

  pieces(word: Word, quoted = false): Piece[] {
    this.#runtime.budget.step();
    return word.parts?.flatMap((part) => this.#part(part, quoted)) ?? this.#literal(word, quoted);
  }

  hereDocument(body: HereDocBody): Excerpt {
    return textFrom(body.parts?.flatMap((part) => this.#part(part, true)) ?? this.#literal(body, true));
  }

  number(expression: Positioned): bigint | undefined {
    const written = this.#runtime.textOf(expression);
    if (!/[$`"\\]/.test(written.text)) return calculate(written, this.#runtime);
    // The shell expands an expression as if it stood in double quotes, and only then reads it.
    const quote = written.standIn('"');
    const expanded = this.reparsed(Excerpt.join([quote, written, quote]), (word) => this.text(word));
    return expanded && calculate(expanded, this.#runtime);
  }

  key(name: string, subscript: Word): string | undefined {
    const variable = this.#runtime.state.variable(name) ?? NO_VALUE;
    if (variable.flags.includes("A")) return exact(this.text(subscript));
    const index = this.number(subscript);
    if (index === undefined || (index < 0n && variable.isOpen)) return undefined;
    return String(index < 0n ? BigInt(nextIndexOf(variable)) + index : index);
  }

  /** Works on text as one word. Nothing when it is not one. */
  reparsed<Result>(text: Excerpt, work: (word: Word) => Result): Result | undefined {
    const line = Excerpt.join([text.standIn(": "), text]);
    this.#runtime.budget.spend(line.text.length);
    const command = parse(line.text).commands[0]?.command;
    const [word, extra] = command?.type === "Command" ? command.args : [];
    if (word?.type !== "Word" || extra) return undefined;
    return this.#runtime.budget.nested(() => this.#runtime.within(line, () => work(word)));
  }

  #fieldsOf(word: Word): Field[] {
    const runtime = this.#runtime;
    for (const part of word.parts ?? []) {
      const alternatives = part.type === "BraceExpansion" && alternativesOf(runtime.textOf(part), runtime.budget);
      if (!alternatives) continue;
      const before = runtime.textOf({ pos: word.pos, end: part.pos });
      const after = runtime.textOf({ pos: part.end, end: word.end });
      return alternatives.flatMap(
        (text) => this.reparsed(Excerpt.join([before, text, after]), (each) => this.fields([each])) ?? [],
      );
    }
    return fieldsFrom(this.pieces(word), separatorsOf(runtime.state));
  }

  #part(part: WordPart, quoted: boolean): Piece[] {
    const runtime = this.#runtime;
    // Enough to place what the part expands to, without a copy of all that is nested in it.
    const at = runtime.textOf({ pos: part.pos, end: part.pos + 1 });
    const expanded = (value: Excerpt): Piece[] => [{ value, kind: quoted ? "quoted" : "expanded" }];
    switch (part.type) {
      case "SingleQuoted":
        return [{ value: quoted ? runtime.textOf(part) : runtime.textOf(part).slice(1, -1), kind: "quoted" }];
      case "AnsiCQuoted":
        return [{ value: at.standIn(part.value), kind: "quoted" }];
      case "DoubleQuoted":
      case "LocaleString":
        if (part.parts.length === 0) return [{ value: new Excerpt(), kind: "quoted" }];
        return part.parts.flatMap((inner) => this.#part(inner, true));
      case "SimpleExpansion":
        return this.#parameter({ parameter: part.text.slice(1) }, at, quoted);
      case "ParameterExpansion":
        return runtime.budget.nested(() => this.#parameter(part, at, quoted));
      case "CommandExpansion":
        return expanded(runtime.outputOf(part.script, at));
      case "ProcessSubstitution":
        runtime.outputOf(part.script, at);
        return expanded(at.standIn(UNKNOWN));
      case "ArithmeticExpansion": {
        const bracket = part.text.startsWith("$[") ? 1 : 2;
        return expanded(numberAt(at, this.number({ pos: part.pos + 1 + bracket, end: part.end - bracket })));
      }
      default:
        return this.#literal(part, quoted);
    }
  }

  #parameter(parameter: Parameter, at: Excerpt, quoted: boolean): Piece[] {
    return new ParameterExpansion(at, quoted, this.#runtime, this).pieces(parameter);
  }

  #literal(node: Positioned, quoted: boolean): Piece[] {
    const text = this.#runtime.textOf(node);
    if (quoted) return [{ value: text.replace(ESCAPE_IN_QUOTES, (pair) => pair.slice(1).trim()), kind: "quoted" }];
    const pieces: Piece[] = [];
    let from = 0;
    for (const { 0: pair, index } of text.text.matchAll(/\\./gs)) {
      pieces.push({ value: text.slice(from, index), kind: "bare" });
      if (pair !== "\\\n") pieces.push({ value: text.slice(index + 1, index + 2), kind: "quoted" });
      from = index + 2;
    }
    return [...pieces, { value: from === 0 ? text : text.slice(from), kind: "bare" }];
  }
}

/** The words that the shell passes on: an unquoted variable that is unset leaves none. */
export function valuesOf(fields: readonly Field[]): Excerpt[] {
  return fields.filter(({ value, isQuoted }) => isQuoted || !isEmpty(value)).map(({ value }) => value);
}
