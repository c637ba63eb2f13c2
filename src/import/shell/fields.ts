// From the expanded pieces of a word to the words that a command gets.
import { Excerpt } from "../excerpt.ts";
import { escaped } from "./patterns.ts";
import type { State } from "./state.ts";
import { exact, INDIRECT, joined } from "./values.ts";

export interface Piece {
  value: Excerpt;
  /** Quoted text is taken as it is. Bare text may be a pattern, and an unquoted expansion is split as well. */
  kind: "quoted" | "bare" | "expanded";
  /** It is a further element of "$@" or of an array. */
  startsWord?: boolean;
}

const BLANKS = " \t\n";

export function separatorsOf(state: State): string {
  const value = state.get("IFS");
  return (value && exact(value)) ?? BLANKS;
}

export function textFrom(pieces: readonly Piece[]): Excerpt {
  return Excerpt.join(
    pieces.map(({ value, startsWord }) => (startsWord ? joined([new Excerpt(), value], " ") : value)),
  );
}

/** With the quoted characters escaped. Nothing when a part of it is unknown. */
export function patternFrom(pieces: readonly Piece[]): string | undefined {
  const texts = pieces.map(({ value, kind }) => {
    const text = exact(value);
    return text && kind === "quoted" ? escaped(text) : text;
  });
  return texts.includes(undefined) ? undefined : texts.join("");
}

/** A word that holds only an unset variable is kept, for the caller to drop or to report. */
export function fieldsFrom(pieces: readonly Piece[], separators: string): Field[] {
  const fields: Piece[][] = [];
  let open: Piece[] = [];
  const close = (evenIfEmpty: boolean): void => {
    if (open.length > 0 || evenIfEmpty) fields.push(open);
    open = [];
  };
  for (const piece of pieces) {
    if (piece.startsWord) close(false);
    let from = 0;
    for (const { 0: gap, index } of piece.kind === "expanded" ? gapsIn(piece.value.text, separators) : []) {
      if (index > from) open.push({ ...piece, value: piece.value.slice(from, index) });
      close(gap.trim() !== "");
      from = index + gap.length;
    }
    if (piece.kind === "quoted" || from < piece.value.text.length) {
      open.push({ ...piece, value: piece.value.slice(from) });
    }
  }
  close(false);
  return fields.map(fieldOf);
}

export interface Field {
  value: Excerpt;
  isQuoted: boolean;
}

/** The places where IFS splits a text. Blanks run together, and other separators do not. */
export function gapsIn(text: string, separators: string): Iterable<RegExpExecArray> {
  const oneOf = (blank: boolean): string =>
    `[${escaped([...new Set(separators)].filter((each) => BLANKS.includes(each) === blank).join("")).replace("-", "\\-")}]`;
  const [blank, other] = [oneOf(true), oneOf(false)];
  return text.matchAll(new RegExp(`${blank}+(?:${other}${blank}*)?|${other}${blank}*`, "g"));
}

function fieldOf(pieces: Piece[]): Field {
  const value = Excerpt.join(pieces.map((piece) => piece.value));
  const findsFiles =
    /^[^=]*\//.test(value.text) && pieces.some((piece) => piece.kind !== "quoted" && /[*?[]/.test(piece.value.text));
  return {
    value: findsFiles ? Excerpt.join([value.standIn(INDIRECT), value]) : value,
    isQuoted: pieces.some(({ kind }) => kind === "quoted"),
  };
}
