// The command lines of systemd and udev, which split words as a shell does and have none of its other syntax.
import { Excerpt } from "../excerpt.ts";

const WORD = /(?:[^\s"'\\]|\\.|"(?:[^"\\]|\\.)*"|'[^']*')+/gs;
const PIECE = /[^"'\\]+|\\.|"(?:[^"\\]|\\.)*"|'[^']*'/gs;

export function wordsOf(line: Excerpt): Excerpt[] {
  return line.matches(WORD).map((word) => Excerpt.join(word.matches(PIECE).map(unquoted)));
}

function unquoted(piece: Excerpt): Excerpt {
  const inner = /^["']/.test(piece.text) ? piece.slice(1, -1) : piece;
  return inner.replace(/\\[\\"' ;]/g, (pair) => pair.slice(1));
}
