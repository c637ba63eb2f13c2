// Reads shell text the way a shell would, and runs nothing.
import { LIMITS } from "../../text/limits.ts";
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import { Blocks } from "./blocks.ts";
import { recordCall, type Context, type Rule } from "./call.ts";
import { holdsSetter, isShell, isWrapper, toolNamed } from "./programs.ts";
import { fieldsOf, Tokens, type Word } from "./tokens.ts";
import { Variables } from "./variables.ts";

/** Shared by a shell and those that it starts, so that neither variables nor nesting can multiply the work. */
const MOST_CHARACTERS = 3 * LIMITS.fileBytes;
const MOST_WORDS = LIMITS.controls;
const ASSIGNMENT = /^([A-Za-z_]\w*)(\[[^\]]*\])?(\+?)=/;
const DECLARES = /^(?:export|local|readonly|declare|typeset)$/;
const SETS_UNKNOWN = /^(?:for|select|read|unset|getopts|mapfile|readarray|let)$/;
const IS_TEST = /^(?:\[\[?|test|grep|\0)$/;
const KEEPS_ITS_WORD = /^(?:for|select|case)$/;

export class Shell {
  readonly variables: Variables;
  readonly #findings: Findings;
  readonly #spent: { characters: number };
  readonly #depth: number;

  constructor(findings: Findings, variables = new Variables(), spent = { characters: 0 }, depth = 0) {
    this.variables = variables;
    this.#findings = findings;
    this.#spent = spent;
    this.#depth = depth;
  }

  subshell(exportedOnly = false): Shell {
    return new Shell(this.#findings, new Variables(this.variables, exportedOnly), this.#spent, this.#depth + 1);
  }

  read(script: Excerpt, { condition, rule }: Context = {}): void {
    this.#spend(script);
    const blocks = new Blocks(condition, (name) => this.#forget(name, script));
    let words: Word[] = [];
    for (const token of new Tokens(script, (name) => this.#lookUp(name))) {
      if (this.#depth + blocks.depth > LIMITS.nesting) {
        throw this.#findings.tooLarge(`${LIMITS.nesting} levels of nesting`, script);
      }
      switch (token.kind) {
        case "word":
          words = withWord(words, token.word, blocks);
          if (words.length > MOST_WORDS) {
            throw this.#findings.tooLarge(`${MOST_WORDS} words in a command`, token.word.value);
          }
          break;
        case "operator":
          if (token.text === "()") blocks.next = { kind: "a function" };
          else if (token.text !== ")" || !blocks.isInCase) this.#endCommand(words, token.text, blocks, rule);
          words = [];
          break;
        case "substitution":
          if (holdsSetter(token.script.text)) this.subshell().read(token.script, { condition: blocks.condition, rule });
          break;
        case "here-document":
          this.#reportUnread(token.body);
          break;
        case "unclosed":
          return this.#findings.leaveOut(
            "the text from here on",
            `this ${token.opening.text} is never closed`,
            "Close it, and import again.",
            token.opening,
          );
      }
    }
    this.#endCommand(words, "\n", blocks, rule);
  }

  #endCommand(words: Word[], operator: string, blocks: Blocks, rule: Rule | undefined): void {
    if (words.length > 0) this.#command(words, blocks, rule);
    // `sleep 5 && ...` is a sequence, and `[ -e x ] && ...` a choice.
    if (operator === "||" || (operator === "&&" && IS_TEST.test(words[0]?.value.text ?? ""))) {
      blocks.next ??= { kind: "a conditional" };
    } else if (words.length > 0 && operator !== "&&" && operator !== "|") blocks.next = undefined;
    blocks.follow(operator);
  }

  #command(words: Word[], blocks: Blocks, rule: Rule | undefined): void {
    const start = words.findIndex(({ raw }) => !ASSIGNMENT.test(raw));
    const [program, ...others] = start < 0 ? [] : words.slice(start);
    if (!program) for (const word of words) this.#assign(word.value, blocks);
    else if (DECLARES.test(program.raw)) {
      for (const { value } of others) {
        this.#assign(value, blocks);
        if (program.raw === "export") this.variables.export(value.before(/=/).text);
      }
    } else if (SETS_UNKNOWN.test(program.raw)) {
      for (const { value } of program.raw === "for" ? others.slice(0, 1) : others) {
        this.#forget(value.before(/\W/).text, value);
      }
    } else if (program.raw === "exit") blocks.noteExit();
    else {
      const fields: Excerpt[] = [];
      for (const word of [program, ...others]) {
        for (const field of fieldsOf(word)) {
          if (fields.push(field) > MOST_WORDS) throw this.#findings.tooLarge(`${MOST_WORDS} words in a command`, field);
        }
      }
      this.#program(
        fields,
        words.slice(0, start).map(({ value }) => value),
        { condition: blocks.condition, rule },
      );
    }
  }

  #program(fields: Excerpt[], environment: Excerpt[], context: Context): void {
    const first = fields[0]?.text ?? "";
    const start = isWrapper(first) ? fields.findIndex(({ text }) => toolNamed(text) || isShell(text)) : 0;
    const [program, ...rest] = start < 0 ? [] : fields.slice(start);
    const tool = program && toolNamed(program.text);
    if (tool) return recordCall(tool, program, rest, context, this.#findings);
    if (first === "eval") return this.subshell().read(spaced(rest), context);
    const option =
      program && isShell(program.text) ? rest.findIndex(({ text }) => /^-[a-z]{0,8}c[a-z]{0,8}$/.test(text)) : -1;
    const script = option < 0 ? undefined : rest[option + 1];
    if (!script) return this.#reportUnread(spaced(fields));
    const child = this.subshell(true);
    for (const assignment of [...environment, ...fields.slice(0, start)]) {
      const [name, value] = assignment.cut(/=/) ?? [];
      if (name && value) child.variables.set(name.text, value, true);
    }
    child.read(script, context);
  }

  #assign(assignment: Excerpt, blocks: Blocks): void {
    const [head, name, subscript, appends] = ASSIGNMENT.exec(assignment.text) ?? [];
    if (!head || !name) return;
    const unknown = assignment.standIn(UNKNOWN);
    const value = subscript ? unknown : assignment.slice(head.length);
    this.variables.set(name, appends ? Excerpt.join([this.#lookUp(name) ?? unknown, value]) : value);
    blocks.noteAssignment(name);
  }

  #forget(name: string, at: Excerpt): void {
    // The place of its last value still tells it from other unknown variables.
    this.variables.set(name, (this.variables.get(name) ?? at).standIn(UNKNOWN));
  }

  #lookUp(name: string): Excerpt | undefined {
    const value = this.variables.get(name);
    if (value) this.#spend(value);
    return value;
  }

  #spend(text: Excerpt): void {
    this.#spent.characters += text.text.length;
    if (this.#spent.characters <= MOST_CHARACTERS) return;
    throw this.#findings.tooLarge(
      `${MOST_CHARACTERS / 1024 / 1024} MiB of text with its variables and inner scripts expanded`,
      text,
    );
  }

  /** A command that goes to ssh, a container or another file may be for another machine or another time. */
  #reportUnread(text: Excerpt): void {
    if (!holdsSetter(text.text)) return;
    const reason = "it is handed to another program, not run directly";
    this.#findings.leaveOut(
      "a command that sets controls",
      reason,
      "Import the command from a file of its own.",
      text.trim(),
    );
  }
}

/** The command so far, with one more word. A keyword at its start goes to the blocks instead. */
function withWord(words: Word[], word: Word, blocks: Blocks): Word[] {
  if (words.length === 0 && blocks.follow(word.raw) && !KEEPS_ITS_WORD.test(word.raw)) return words;
  if (words[0]?.raw === "function") {
    blocks.next = { kind: "a function" };
    return [];
  }
  words.push(word);
  return words;
}

function spaced(fields: readonly Excerpt[]): Excerpt {
  return Excerpt.join(fields.flatMap((field) => [field, field.standIn(" ", field.text.length - 1)]));
}
