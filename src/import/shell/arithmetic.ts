// The arithmetic of $((...)), on 64-bit integers. Nothing stands for a number that is unknown.
import { parse, type ArithmeticBinary, type ArithmeticExpression, type ArithmeticUnary } from "unbash";
import { UNKNOWN, type Excerpt } from "../excerpt.ts";
import type { Runtime } from "./runtime.ts";
import { exact, UNSET } from "./values.ts";

type Result = bigint | undefined;

/** Also bounds the depth of the tree, which is walked by recursion. */
const LONGEST_EXPRESSION = 512;
/** Takes the place of unknown text, so that an assignment around it is still seen. */
const UNKNOWN_NAME = "__unknown";
const OPERATIONS = new Map<string, (a: bigint, b: bigint) => bigint | boolean | undefined>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => (b === 0n ? undefined : a / b)],
  ["%", (a, b) => (b === 0n ? undefined : a % b)],
  ["**", (a, b) => (b < 0n || b > 64n ? undefined : a ** b)],
  ["<<", (a, b) => a << (b & 63n)],
  [">>", (a, b) => a >> (b & 63n)],
  ["&", (a, b) => a & b],
  ["|", (a, b) => a | b],
  ["^", (a, b) => a ^ b],
  ["<", (a, b) => a < b],
  ["<=", (a, b) => a <= b],
  [">", (a, b) => a > b],
  [">=", (a, b) => a >= b],
  ["==", (a, b) => a === b],
  ["!=", (a, b) => a !== b],
]);

export function operate(operator: string, a: Result, b: Result): Result {
  const result = a === undefined || b === undefined ? undefined : OPERATIONS.get(operator)?.(a, b);
  return result === undefined ? undefined : BigInt.asIntN(64, BigInt(result));
}

export function numberAt(at: Excerpt, number: Result): Excerpt {
  return at.standIn(number === undefined ? UNKNOWN : String(number));
}

/** Works out an expression in which $ has been expanded. */
export function calculate(expression: Excerpt, runtime: Runtime): Result {
  runtime.findings.accountFor(expression);
  const text = expression.text.replace(/[\0\u2060\u200b]/g, UNKNOWN_NAME).trim();
  if (text === "") return 0n;
  if (text.length > LONGEST_EXPRESSION) return undefined;
  if (/^\d\w*$/.test(text)) return literal(text);
  const { commands, errors } = parse(`((${text}))`);
  const command = commands[0]?.command;
  if (errors?.length || command?.type !== "ArithmeticCommand" || !command.expression) return undefined;
  const tree = command.expression;
  // The parser passes over what follows a whole expression, such as the fraction in "2 .5".
  if (tree.end < text.length + 2) return undefined;
  return runtime.budget.nested(() => new Calculation(expression, runtime).value(tree));
}

function literal(text: string): Result {
  const [, base = /^0x/i.test(text) ? "16" : text.startsWith("0") ? "8" : "10", digits = ""] =
    /^(?:(\d{1,2})#|0x)?([\da-z]+)$/i.exec(text) ?? [];
  const values = [...digits].map((digit) => parseInt(digit, 36));
  if (digits === "" || values.some((digit) => digit >= Number(base))) return undefined;
  const number = values.reduce((sum, digit) => sum * BigInt(base) + BigInt(digit), 0n);
  return BigInt.asIntN(64, number);
}

class Calculation {
  readonly #at: Excerpt;
  readonly #runtime: Runtime;
  /** Inside an operand that may not be reached, an assignment leaves its variable unknown. */
  #isCertain = true;

  constructor(at: Excerpt, runtime: Runtime) {
    this.#at = at;
    this.#runtime = runtime;
  }

  value(node: ArithmeticExpression): Result {
    this.#runtime.budget.step();
    switch (node.type) {
      case "ArithmeticWord":
        return /^\d/.test(node.value) ? literal(node.value) : this.#read(node);
      case "ArithmeticGroup":
        return this.value(node.expression);
      case "ArithmeticUnary":
        return this.#unary(node);
      case "ArithmeticBinary":
        return this.#binary(node);
      case "ArithmeticTernary": {
        const test = this.value(node.test);
        if (test === undefined) return this.#perhaps(node.consequent, node.alternate);
        return this.value(test ? node.consequent : node.alternate);
      }
      case "ArithmeticCommandExpansion":
        return undefined;
    }
  }

  #unary({ operator, operand, prefix }: ArithmeticUnary): Result {
    const value = this.value(operand);
    if (operator === "!") return operate("==", value, 0n);
    if (operator === "~") return operate("^", value, -1n);
    if (operator.length === 1) return operate(operator, 0n, value);
    const stepped = this.#write(operand, operate(operator.charAt(0), value, 1n));
    return prefix ? stepped : value;
  }

  #binary({ operator, left, right }: ArithmeticBinary): Result {
    if (operator === "=") return this.#write(left, this.value(right));
    const first = this.value(left);
    if (operator === ",") return this.value(right);
    if (operator === "&&" || operator === "||") {
      if (first === undefined) return this.#perhaps(right);
      return operate("!=", (first === 0n) === (operator === "&&") ? first : this.value(right), 0n);
    }
    if (OPERATIONS.has(operator)) return operate(operator, first, this.value(right));
    return this.#write(left, operate(operator.slice(0, -1), first, this.value(right)));
  }

  #perhaps(...nodes: ArithmeticExpression[]): undefined {
    const before = this.#isCertain;
    this.#isCertain = false;
    for (const node of nodes) this.value(node);
    this.#isCertain = before;
  }

  #read(node: ArithmeticExpression): Result {
    const [name, key] = this.#place(node) ?? [];
    if (name === undefined) return undefined;
    const value = this.#runtime.state.get(name, key);
    if (!value) return this.#runtime.state.mayHaveMore(name) ? undefined : 0n;
    return exact(value) === undefined || value.text.includes(UNSET) ? undefined : calculate(value, this.#runtime);
  }

  #write(node: ArithmeticExpression, number: Result): Result {
    const [name, key] = this.#place(node) ?? [];
    if (name) this.#runtime.state.set(name, numberAt(this.#at, this.#isCertain ? number : undefined), key);
    return number;
  }

  #place(node: ArithmeticExpression): [name: string, key: string] | undefined {
    const word = node.type === "ArithmeticWord" ? node.value : "";
    const [, name, index] = (word.includes(UNKNOWN_NAME) ? null : /^([a-z_]\w*)(?:\[(.+)\])?$/i.exec(word)) ?? [];
    if (name === undefined) return undefined;
    if (index === undefined || this.#runtime.state.variable(name)?.flags.includes("A")) return [name, index ?? "0"];
    const key = calculate(this.#at.standIn(index), this.#runtime);
    return key === undefined || key < 0n ? undefined : [name, String(key)];
  }
}
