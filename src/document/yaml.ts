import { Composer, CST, isAlias, isScalar, isSeq, Lexer, Parser, type ParsedNode, type YAMLError } from "yaml";
import { error, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import type { Source } from "../text/source.ts";
import { Budget, checkNesting, isBlank, pairsOf, type Node, type Pair, type Span } from "./node.ts";

/** A value takes a few tokens: its text, punctuation, spaces and a comment. */
const TOKENS_PER_VALUE = 6;

/** Reads one YAML document, with aliases and merge keys expanded. Nothing for an empty one. */
export function parseYaml(source: Source, budget: Budget): Node | undefined {
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false, resolveKnownTags: false });
  const documents = [];
  for (const document of composer.compose(tokens(source), true, source.text.length)) {
    const [problem] = document.errors;
    if (problem) throw new Refusal(explain(problem, source));
    const root = document.contents && new Converter(source, budget).convert(document.contents, 0, 0);
    if (root && !isBlank(root)) documents.push({ root, start: document.range[0] });
    if (documents[1]) {
      const fix = "Put each profile in a file of its own, or list the devices under devices:.";
      throw new Refusal(
        error("syntax", `${source.file} holds more than one document`, fix, source.range(documents[1].start)),
      );
    }
  }
  return documents[0]?.root;
}

/** Checks the limits while lexing, before a hostile file has cost time or memory. */
function* tokens(source: Source): Generator<CST.Token> {
  const parser = new Parser();
  let [values, separators, lexemes] = [0, 0, 0];
  for (const lexeme of new Lexer().lex(source.text)) {
    for (const token of parser.next(lexeme)) {
      if (token.type === "error") throw new Refusal(syntaxError(`${token.message}.`, source, token.offset));
      yield token;
    }
    checkNesting(parser.stack.length - 2, source, parser.offset);
    if (lexeme === CST.SCALAR || /^["'*[{]/.test(lexeme)) values++;
    // An empty value shows only in its separator.
    else if (/^[-:?,]$/.test(lexeme)) separators++;
    if (Math.max(values, separators) > LIMITS.values || ++lexemes > LIMITS.values * TOKENS_PER_VALUE) {
      new Budget(LIMITS.values).spend(source, parser.offset, Infinity);
    }
  }
  yield* parser.end();
}

class Converter {
  readonly #source: Source;
  readonly #budget: Budget;
  readonly #anchors = new Map<string, { node: Node; size: number; height: number }>();
  #aliases = 0;
  #deepest = 0;

  constructor(source: Source, budget: Budget) {
    this.#source = source;
    this.#budget = budget;
  }

  convert(parsed: ParsedNode | null, depth: number, offset: number): Node {
    const [start, end] = parsed?.range ?? [offset, offset];
    const span = { source: this.#source, start, end };
    if (isAlias(parsed)) return this.#expand(parsed.source, depth, span);
    const spentBefore = this.#budget.spent;
    this.#budget.spend(this.#source, start);
    this.#deepest = Math.max(this.#deepest, depth);
    let node: Node;
    if (!parsed) node = { kind: "scalar", text: "", quoted: false, span };
    else if (isScalar(parsed)) {
      node = { kind: "scalar", text: String(parsed.value ?? ""), quoted: parsed.type !== "PLAIN", span };
    } else if (isSeq(parsed)) {
      node = { kind: "list", items: parsed.items.map((item) => this.convert(item, depth + 1, start)), span };
    } else {
      node = {
        kind: "mapping",
        pairs: merged(parsed.items.map((pair) => this.#pair(pair.key, pair.value, depth + 1, start))),
        span,
      };
    }
    if (parsed?.anchor) {
      const height = node.kind === "scalar" ? 0 : this.#deepest - depth;
      this.#anchors.set(parsed.anchor, { node, size: this.#budget.spent - spentBefore, height });
    }
    return node;
  }

  #pair(parsedKey: ParsedNode | null, parsedValue: ParsedNode | null, depth: number, offset: number): Pair {
    const key = this.convert(parsedKey, depth, offset);
    const start = key.span?.start ?? offset;
    if (key.kind !== "scalar") {
      throw new Refusal(
        syntaxError("A key must be a plain name. Is a {{ template }} left unfilled?", this.#source, start),
      );
    }
    return { key, value: this.convert(parsedValue, depth, key.span?.end ?? offset) };
  }

  #expand(name: string, depth: number, { source, start, end }: Span): Node {
    const target = this.#anchors.get(name);
    if (!target) {
      throw new Refusal(
        syntaxError(
          `No anchor &${name} is defined above. To start a value with *, put it in quotes.`,
          source,
          start,
          end,
        ),
      );
    }
    if (++this.#aliases > LIMITS.aliases) {
      const summary = `${source.file} goes past the limit of ${LIMITS.aliases} aliases`;
      throw new Refusal(
        error("too-large", summary, "Share settings through extends instead.", source.range(start, end)),
      );
    }
    this.#budget.spend(source, start, target.size);
    this.#deepest = Math.max(this.#deepest, depth + target.height);
    checkNesting(depth + target.height, source, start);
    return target.node;
  }
}

/** Applies `<<` keys: the mapping's own keys win, then the earlier sources. */
function merged(pairs: Pair[]): Pair[] {
  const isMerge = ({ key, value }: Pair): boolean => key.text === "<<" && !key.quoted && value.kind !== "scalar";
  const own = pairs.filter((pair) => !isMerge(pair));
  const taken = new Set(own.map(({ key }) => key.text));
  const sources = pairs.filter(isMerge).flatMap(({ value }) => (value.kind === "list" ? value.items : [value]));
  return [...sources.flatMap(pairsOf).filter(({ key }) => !taken.has(key.text) && taken.add(key.text)), ...own];
}

function syntaxError(detail: string, source: Source, start: number, end?: number): Diagnostic {
  return error("syntax", `${source.file} is not valid YAML`, detail, source.range(start, end));
}

/** The parser trips a line or two after some slips, so look for those first. */
function explain(problem: YAMLError, source: Source): Diagnostic {
  const [start, end] = problem.pos;
  const tab = /^ *\t[ \t]*[^\s#]/m.exec(source.text);
  if (tab && (problem.code === "TAB_AS_INDENT" || tab.index <= end)) {
    return error(
      "syntax",
      "a tab is used as indentation",
      "YAML indents with spaces. Replace each tab with two.",
      source.range(tab.index + tab[0].indexOf("\t")),
    );
  }
  const { line } = source.range(start);
  for (const place of [line, line - 1, line + 1].filter((number) => number > 0).map((number) => source.line(number))) {
    const slip = separatorSlip(place.text);
    if (slip) return error("syntax", slip.summary, slip.fix, place);
  }
  const hints: Partial<Record<YAMLError["code"], string>> = {
    BLOCK_AS_IMPLICIT_KEY: "Line up the keys of one section, and quote a value that holds a colon and a space.",
    BAD_INDENT: "Line up the keys of one section, and close each bracket.",
    BAD_ALIAS: "To start a value with *, put it in quotes.",
    MISSING_CHAR: "Look for a missing colon, quote or bracket.",
    MULTILINE_IMPLICIT_KEY: "Each line needs a colon and a space after its name.",
  };
  return syntaxError(`${problem.message}. ${hints[problem.code] ?? ""}`.trim(), source, start, end);
}

/** Recognises `brightness=90` and `brightness:90`. */
export function separatorSlip(line: string): { summary: string; fix: string } | undefined {
  const [, name, separator, value] = /^\s*([A-Za-z0-9][\w,() -]{0,63}?) ?(=\s?|:(?=\S))([^\s=,#]+)/.exec(line) ?? [];
  if (!name || !separator) return undefined;
  const summary =
    separator === ":" ? `a space is missing after "${name}:"` : `"${name}" is followed by = instead of a colon`;
  return {
    summary,
    fix: `Write: ${name}: ${value}${separator === ":" ? "" : "\ncamstate import converts a whole file of such lines."}`,
  };
}
