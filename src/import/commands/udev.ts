import { LIMITS } from "../../text/limits.ts";
import { continuedLinesOf, UNKNOWN, type Excerpt } from "../excerpt.ts";
import { shown, type Findings } from "../findings.ts";
import { holdsSetter, toolIn } from "../tools/index.ts";
import type { Rule } from "./call.ts";
import { wordsOf } from "./command-line.ts";
import type { Programs } from "./programs.ts";
import { camerasOf, isOfIdentity, type Clause } from "./udev-identity.ts";

const CLAUSE = /[\s,]*([A-Z_]+(?:\{[^{}]*\})?)\s*([=!+:-]?=)\s*e?"/y;
const RUNS = /^(?:RUN|RUN\{program\}|PROGRAM|IMPORT\{program\})$/;
const SUBSTITUTION = /%%|\$\$|(?:%[a-zA-Z]|\$[a-z]+)(?:\{[^{}]*\})?/g;
/** More than any real rule has, so that the work on one rule is bounded. */
const MOST_CLAUSES = 256;
const MOST_GUARDS = 16;

export function isUdevRule(line: string): boolean {
  return /^(?:ACTION|SUBSYSTEMS?|KERNELS?|DRIVERS?|(?:ATTRS?|ENV)\{[^{}]*\})\s*[=!]=|^RUN\s*\+=\s*"/.test(line);
}

export function readUdevRules(findings: Findings, programs: Programs): void {
  /** What the rules may take for granted, up to a label, because a GOTO has sent other devices there. */
  let guards: { clause: Clause; until: string }[] = [];
  const jumps = new Map<string, Clause[]>();
  let arrivedBy: Clause[] = [];
  let commandCount = 0;
  for (const line of continuedLinesOf(findings.source, "")) {
    const { clauses, rest } = clausesOf(line);
    if (holdsSetter(rest.text)) {
      findings.leaveOut(
        "this rule",
        "it is not valid udev syntax",
        "Check its quotes and its line continuations.",
        rest,
      );
    }
    const valueOf = (key: string): string | undefined => clauses.find((clause) => clause.key === key)?.value.text;
    const [label, target] = [valueOf("LABEL"), valueOf("GOTO")];
    const tests = clauses.filter(({ operator }) => operator === "==" || operator === "!=");
    if (label !== undefined) {
      guards = guards.filter(({ until }) => until !== label);
      arrivedBy = jumps.get(label) ?? [];
    }
    const commands = clauses.filter(
      ({ key, value }) => RUNS.test(key) && (toolIn(value.text) || /\.(?:sh|py)\b/.test(value.text)),
    );
    if ((commandCount += commands.length) > LIMITS.controls) {
      throw findings.tooLarge(`${LIMITS.controls} commands`, line);
    }
    if (commands.length > 0) {
      runRule(
        commands,
        clauses,
        [...guards.map(({ clause }) => clause), ...arrivedBy, ...tests],
        line,
        findings,
        programs,
      );
    }
    if (target === undefined) continue;
    const [only] = tests;
    if (tests.length === 1 && only?.operator === "!=" && isOfIdentity(only)) {
      if (guards.length < MOST_GUARDS) guards.push({ clause: { ...only, operator: "==" }, until: target });
      jumps.set(target, []);
    } else {
      jumps.set(
        target,
        jumps.has(target) ? [] : tests.filter(({ operator }) => operator === "==").slice(0, MOST_GUARDS),
      );
    }
  }
}

function runRule(
  commands: Clause[],
  clauses: Clause[],
  tests: Clause[],
  line: Excerpt,
  findings: Findings,
  programs: Programs,
): void {
  if (
    tests.some(
      ({ key, operator, value }) => key === "ACTION" && operator === "==" && /^(?:remove|unbind)$/.test(value.text),
    )
  ) {
    return findings.leaveOut(
      "this rule",
      "it runs when a device is removed",
      "Import the command from a file of its own.",
      line,
    );
  }
  const links = clauses.filter(({ key }) => key === "SYMLINK").flatMap(({ value }) => value.text.split(" "));
  const written = tests.filter(isOfIdentity).map(({ key, operator, value }) => shown(key + operator + value.text));
  const rule: Rule = {
    cameras: commands.some(({ value }) => toolIn(value.text)) ? camerasOf(tests, line, findings) : [],
    tests: written.join(", ") || "any camera",
    links: new Set(links.map((link) => `/dev/${link}`)),
  };
  for (const { value } of commands) {
    const command = value.replace(SUBSTITUTION, (found) =>
      found === "%%" || found === "$$" ? found.charAt(0) : UNKNOWN,
    );
    programs.runLine(wordsOf(command), new Map(), rule);
  }
}

/** `rest` is what could not be read as clauses. */
function clausesOf(line: Excerpt): { clauses: Clause[]; rest: Excerpt } {
  const { text } = line;
  const clauses: Clause[] = [];
  let at = 0;
  while (clauses.length < MOST_CLAUSES) {
    CLAUSE.lastIndex = at;
    const [opening, key, operator] = CLAUSE.exec(text) ?? [];
    if (!opening || !key || !operator) break;
    const start = at + opening.length;
    let end = start;
    while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
    if (end >= text.length) break;
    clauses.push({ key, operator, value: line.slice(start, end).replace(/\\"/g, () => '"') });
    at = end + 1;
  }
  return { clauses, rest: line.slice(at) };
}
