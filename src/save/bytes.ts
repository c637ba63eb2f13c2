// Carries edits of a file's decoded text over to its bytes, so that all the other bytes stay as they were.
import { isUtf8 } from "node:buffer";
import { decodeCharacters, tidy, utf16Order } from "../text/decode.ts";

/** Puts `text` in place of the decoded text from `start` up to `end`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** A line with Latin-1 in it has no way to hold other characters. */
export function holdsOnlyAscii(bytes: Buffer): boolean {
  return !utf16Order(bytes) && !isUtf8(bytes);
}

/** The splices must not overlap. */
export function spliceBytes(bytes: Buffer, splices: readonly Splice[]): Buffer {
  const characters = decodeCharacters(bytes);
  const [characterAt, byteAt] = [characterFinder(characters), byteFinder(bytes, characters)];
  const parts: Buffer[] = [];
  let copied = 0;
  for (const { start, end, text } of [...splices].sort((a, b) => a.start - b.start)) {
    const from = characterAt(start);
    const ended = text.includes("\n") ? text.replaceAll("\n", lineEndNear(characters, from)) : text;
    parts.push(bytes.subarray(copied, byteAt(from)), encode(ended, bytes));
    copied = byteAt(characterAt(end));
  }
  return Buffer.concat([...parts, bytes.subarray(copied)]);
}

/** From an offset in the tidied text to one among the file's own characters. Offsets must come in rising order. */
function characterFinder(characters: string): (offset: number) => number {
  const pieces = /[\n -~]+|\r\r?\n?|[^]/y;
  let [raw, tidied] = [0, 0];
  return (offset) => {
    for (;;) {
      pieces.lastIndex = raw;
      const piece = pieces.exec(characters)?.[0];
      if (piece === undefined) return raw;
      const { length } = tidy(piece);
      if (tidied + length > offset) return raw + offset - tidied;
      raw += piece.length;
      tidied += length;
    }
  };
}

/** From an offset among the characters to one in the bytes, in rising order too. Each line has its own encoding. */
function byteFinder(bytes: Buffer, characters: string): (offset: number) => number {
  if (utf16Order(bytes)) return (offset) => offset * 2;
  let [character, byte] = [0, 0];
  return (offset) => {
    for (let end = characters.indexOf("\n", character); end >= 0 && end < offset;) {
      [character, byte] = [end + 1, bytes.indexOf("\n", byte) + 1];
      end = characters.indexOf("\n", character);
    }
    const line = bytes.subarray(byte, bytes.indexOf("\n", byte) + 1 || bytes.length);
    return byte + Buffer.byteLength(characters.slice(character, offset), isUtf8(line) ? "utf8" : "latin1");
  };
}

function lineEndNear(characters: string, offset: number): string {
  const ending = /\r*\n|\r/;
  return (ending.exec(characters.slice(offset)) ?? ending.exec(characters))?.[0] ?? "\n";
}

function encode(text: string, like: Buffer): Buffer {
  const order = utf16Order(like);
  const bytes = Buffer.from(text, order ? "utf16le" : "utf8");
  return order === "big" ? bytes.swap16() : bytes;
}
