// The tests of [ ], test and [[ ]]. A test of a file cannot be decided.
import type { TestBinaryExpression, TestExpression } from "unbash";
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import { calculate, operate } from "./arithmetic.ts";
import { patternFrom, type Piece } from "./fields.ts";
import { globMatcher, regexMatch } from "./patterns.ts";
import type { Runtime } from "./runtime.ts";
import { exact, isEmpty, negated, statusOf, withoutUnset, type Status } from "./values.ts";
import type { Words } from "./words.ts";

const COMPARISONS = new Map([
  ["-eq", "=="],
  ["-ne", "!="],
  ["-lt", "<"],
  ["-le", "<="],
  ["-gt", ">"],
  ["-ge", ">="],
]);
const BINARY = /^(?:==?|!=|[<>]|-(?:eq|ne|[lg][te]|[no]t|ef))$/;
const MISUSED = 2;

export function testArguments(args: readonly Excerpt[], runtime: Runtime): Status {
  const [first, second, third] = args;
  const inner = (from: number, to?: number): Status =>
    runtime.budget.nested(() => testArguments(args.slice(from, to), runtime));
  if (!first) return 1;
  if (!second) return unary("-n", first, runtime);
  if (third && args.length === 3 && BINARY.test(second.text)) return binary(second.text, first, third, runtime);
  if (args.length > 4 && args.some(({ text }) => text === "(")) return undefined;
  for (const joint of ["-o", "-a"]) {
    const at = args.findIndex(({ text }, index) => text === joint && index > 0 && index < args.length - 1);
    if (at > 0) return combined(joint === "-a", [() => inner(0, at), () => inner(at + 1)]);
  }
  if (first.text === "!") {
    const status = inner(1);
    return status === MISUSED ? status : negated(status);
  }
  if (!third && /^-[a-zA-Z]$/.test(first.text)) return unary(first.text, second, runtime);
  return first.text !== "(" && args.every(({ isKnown }) => isKnown) ? MISUSED : undefined;
}

export function testExpression(node: TestExpression, words: Words, runtime: Runtime): Status {
  const inner = (operand: TestExpression): Status =>
    runtime.budget.nested(() => testExpression(operand, words, runtime));
  switch (node.type) {
    case "TestUnary":
      return unary(node.operator, words.text(node.operand), runtime);
    case "TestBinary":
      return binaryInBrackets(node, words, runtime);
    case "TestGroup":
      return inner(node.expression);
    case "TestNot":
      return node.negations.length % 2 === 1 ? negated(inner(node.operand)) : inner(node.operand);
    case "TestLogical":
      return combined(
        node.operator === "&&",
        node.operands.map((operand) => () => inner(operand)),
      );
  }
}

export function testPattern(value: Excerpt, pattern: readonly Piece[], runtime: Runtime): Status {
  runtime.findings.accountFor(value);
  const [text, glob] = [exact(value), patternFrom(pattern)];
  if (glob === "*") return 0;
  if (text === undefined || glob === undefined) return undefined;
  return statusOf(globMatcher(glob, text.length, runtime.budget)?.(text));
}

/** All of the tests, or any of them. One that settles it does so even after one that is undecided. */
export function combined(needsAll: boolean, tests: readonly (() => Status)[]): Status {
  let isUndecided = false;
  for (const test of tests) {
    const status = test();
    if (status === undefined) isUndecided = true;
    else if ((status === 0) !== needsAll) return status;
  }
  return isUndecided ? undefined : statusOf(needsAll);
}

function unary(operator: string, operand: Excerpt, { state }: Runtime): Status {
  if (operator === "-z") return statusOf(isEmpty(operand));
  if (operator === "-n") return negated(statusOf(isEmpty(operand)));
  if (operator !== "-v") return isEmpty(operand) ? 1 : undefined;
  const variable = state.variable(operand.text);
  return variable?.isOpen || !/^\w+$/.test(operand.text) ? undefined : statusOf(variable?.items.has("0") ?? false);
}

function binary(operator: string, left: Excerpt, right: Excerpt, { findings }: Runtime): Status {
  findings.accountFor(left);
  const [a, b] = [exact(left), exact(right)];
  if (a === undefined || b === undefined) return undefined;
  const comparison = COMPARISONS.get(operator);
  if (comparison) {
    const areNumbers = [a, b].every((text) => /^\s*[-+]?\d{1,18}\s*$/.test(text));
    return areNumbers ? statusOf(operate(comparison, BigInt(a), BigInt(b)) === 1n) : MISUSED;
  }
  if (operator.startsWith("-")) return undefined;
  return statusOf(operator === "<" ? a < b : operator === ">" ? a > b : (a === b) !== (operator === "!="));
}

function binaryInBrackets({ operator, left, right }: TestBinaryExpression, words: Words, runtime: Runtime): Status {
  const value = words.text(left);
  const comparison = COMPARISONS.get(operator);
  if (comparison) {
    const [a, b] = [value, words.text(right)].map((side) => calculate(withoutUnset(side), runtime));
    const result = operate(comparison, a, b);
    return result === undefined ? undefined : statusOf(result === 1n);
  }
  if (operator === "=~") return testRegex(value, patternFrom(words.pieces(right)), runtime);
  if (!operator.endsWith("=")) return binary(operator, value, words.text(right), runtime);
  const status = testPattern(value, words.pieces(right), runtime);
  return operator === "!=" ? negated(status) : status;
}

function testRegex(value: Excerpt, regex: string | undefined, { state, budget }: Runtime): Status {
  const text = exact(value);
  const found = text === undefined || regex === undefined ? undefined : regexMatch(regex, text, budget);
  const groups = found === undefined ? [UNKNOWN] : [...(found ?? [])];
  const placed = (group = ""): Excerpt => (group ? value.standIn(group, value.text.indexOf(group)) : new Excerpt());
  state.setList("BASH_REMATCH", groups.map(placed));
  return found === undefined ? undefined : statusOf(found !== null);
}
