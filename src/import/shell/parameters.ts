// $x, ${x:-default}, ${list[@]} and their kin.
import { basename } from "node:path";
import type { ParameterDefaultOperation, ParameterExpansionPart, ParameterOperation, Word } from "unbash";
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import { boundsOf, recased, removed, replaced } from "./edits.ts";
import { patternFrom, separatorsOf, textFrom, type Piece } from "./fields.ts";
import type { Runtime } from "./runtime.ts";
import { keysOf, NO_VALUE } from "./state.ts";
import { exact, isEmpty, joined, UNSET, withoutUnset } from "./values.ts";

export type Parameter = Pick<ParameterExpansionPart, "parameter"> & Partial<ParameterExpansionPart>;

/** Expands the words inside the braces. */
export interface Operands {
  pieces(word: Word, quoted?: boolean): Piece[];
  number(word: Word): bigint | undefined;
  /** The item of an array that a subscript names. */
  key(name: string, subscript: Word): string | undefined;
}

export class ParameterExpansion {
  readonly #at: Excerpt;
  readonly #quoted: boolean;
  readonly #runtime: Runtime;
  readonly #operands: Operands;

  constructor(at: Excerpt, quoted: boolean, runtime: Runtime, operands: Operands) {
    this.#at = at;
    this.#quoted = quoted;
    this.#runtime = runtime;
    this.#operands = operands;
  }

  pieces({ parameter, prefix, index, operation }: Parameter): Piece[] {
    const all = [parameter, index?.text].find((text) => text === "@" || text === "*");
    if (prefix === "!" && !all) return this.#indirect(this.#item(parameter, index), operation);
    const item = all ? undefined : this.#item(parameter, index);
    let values = all ? this.#list(parameter, prefix === "!") : item ? [item] : [];
    if (prefix === "#") return this.#piecesOf([this.#sizeOf(parameter, values, all !== undefined)]);
    if (operation?.type === "Default") {
      const pieces = this.#defaulted(parameter, index, values, operation);
      if (pieces) return pieces;
    } else if (operation?.type === "Slice" && all) {
      values = this.#sliced(index ? values : [this.#scriptName, ...values], operation.offset, operation.length);
    } else if (operation) values = values.map((value) => this.#edited(value, operation) ?? this.#unknown);
    if (all === "*" && this.#quoted) values = [joined(values, separatorsOf(this.#runtime.state).charAt(0))];
    return this.#piecesOf(all || values.length > 0 ? values : [this.#at.standIn(UNSET)]);
  }

  get #unknown(): Excerpt {
    return this.#at.standIn(UNKNOWN);
  }

  get #scriptName(): Excerpt {
    return this.#at.standIn(`./${basename(this.#runtime.findings.source.file)}`);
  }

  #piecesOf(values: readonly Excerpt[]): Piece[] {
    return values.map((value, at) => ({ value, kind: this.#quoted ? "quoted" : "expanded", startsWord: at > 0 }));
  }

  #item(name: string, index: Word | undefined): Excerpt | undefined {
    const { state, budget } = this.#runtime;
    if (name === "0" || name === "BASH_SOURCE") return this.#scriptName;
    if (name === "#") return this.#at.standIn(String(state.args.length));
    if (name === "?") return this.#at.standIn(String(state.status ?? UNKNOWN));
    if (/^\d+$/.test(name)) {
      const value = state.args[Number(name) - 1];
      budget.spend(value?.text.length ?? 0);
      return value;
    }
    const key = index ? this.#operands.key(name, index) : "0";
    if (key === undefined) return this.#unknown;
    return state.get(name, key) ?? (state.mayHaveMore(name) ? this.#unknown : undefined);
  }

  #list(name: string, keysOnly: boolean): Excerpt[] {
    const { state, budget } = this.#runtime;
    const variable = state.variable(name) ?? NO_VALUE;
    const item = (key: string): Excerpt => variable.items.get(key) ?? this.#unknown;
    const values = /^[@*]$/.test(name)
      ? [...state.args]
      : keysOf(variable).map((key) => (keysOnly ? item(key).standIn(key) : item(key)));
    budget.spend(values.reduce((sum, { text }) => sum + text.length + 1, 0));
    return variable.isOpen && (keysOnly || values.every(({ isKnown }) => isKnown))
      ? [...values, this.#unknown]
      : values;
  }

  #sizeOf(name: string, values: readonly Excerpt[], isList: boolean): Excerpt {
    const ofList = this.#runtime.state.variable(name)?.isOpen ? undefined : values.length;
    return this.#at.standIn(String((isList ? ofList : exact(joined(values, ""))?.length) ?? UNKNOWN));
  }

  #indirect(name: Excerpt | undefined, operation: ParameterOperation | undefined): Piece[] {
    const parameter = name && exact(name);
    if (!parameter || !/^\w+$/.test(parameter) || operation?.type === "Names") return this.#piecesOf([this.#unknown]);
    return this.pieces({ parameter, operation });
  }

  /** Nothing when the parameter's own value stands. */
  #defaulted(
    name: string,
    index: Word | undefined,
    values: readonly Excerpt[],
    { operator, operand }: ParameterDefaultOperation,
  ): Piece[] | undefined {
    const isMissing = operator.startsWith(":") ? isEmpty(joined(values, " ")) : values.length === 0;
    const isAlternative = operator.endsWith("+");
    if (isMissing === undefined) return isAlternative ? this.#piecesOf([this.#unknown]) : undefined;
    if (isMissing === isAlternative) return isAlternative ? this.#piecesOf([new Excerpt()]) : undefined;
    // With ${1:?} the script asks its caller for the value.
    if (operator.endsWith("?")) return this.#piecesOf([this.#unknown]);
    const pieces = this.#operands.pieces(operand, this.#quoted);
    const key = operator.endsWith("=") && (index ? this.#operands.key(name, index) : "0");
    if (key) this.#runtime.state.set(name, textFrom(pieces), key);
    // ${1:-} only keeps set -u quiet.
    if (pieces.length === 0 || operand.text === "") return this.#piecesOf([this.#at.standIn(UNSET)]);
    return pieces.map((piece) => (piece.kind === "bare" ? { ...piece, kind: "expanded" } : piece));
  }

  #sliced(values: Excerpt[], offset: Word, length: Word | undefined): Excerpt[] {
    const bounds = this.#bounds(values.length, offset, length);
    return bounds ? values.slice(...bounds) : [this.#unknown];
  }

  #bounds(size: number, offset: Word, length: Word | undefined): [number, number] | undefined {
    const [start, count] = [this.#operands.number(offset), length && this.#operands.number(length)];
    return start === undefined || (length && count === undefined) ? undefined : boundsOf(size, start, count);
  }

  #edited(marked: Excerpt, operation: ParameterOperation): Excerpt | undefined {
    if (exact(marked) === undefined) return undefined;
    const value = withoutUnset(marked);
    if (value.text === "") return marked;
    const { budget } = this.#runtime;
    switch (operation.type) {
      case "Remove": {
        const glob = patternFrom(this.#operands.pieces(operation.operand));
        return glob === undefined ? undefined : removed(value, operation.operator, glob, budget);
      }
      case "Replace": {
        const glob = patternFrom(this.#operands.pieces(operation.pattern));
        const replacement = textFrom(this.#operands.pieces(operation.replacement));
        return glob === undefined ? undefined : replaced(value, operation.operator, glob, replacement, budget);
      }
      case "Slice": {
        const bounds = this.#bounds(value.text.length, operation.offset, operation.length);
        return bounds && value.slice(...bounds);
      }
      case "CaseModification":
        return operation.operand?.text ? undefined : recased(value, operation.operator);
      default:
        return undefined;
    }
  }
}
