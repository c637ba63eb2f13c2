import { isUtf8 } from "node:buffer";

/** Turns a file's bytes into text, whichever way an editor or a web page left them. Returns nothing for binary data. */
export function decode(bytes: Buffer): string | undefined {
  const text = decodeCharacters(bytes);
  return text.includes("\0") ? undefined : tidy(text);
}

/** Unifies line endings, and undoes the invisible characters that come with pasted text. */
export function tidy(text: string): string {
  // Most files need none of the patterns, each of which takes start-up time to compile.
  const isAscii = Buffer.byteLength(text) === text.length;
  if (isAscii && !text.includes("\r")) return text;
  return text
    .replace(/\r\r?\n?/g, (ending) => (ending === "\r\r" ? "\n\n" : "\n"))
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, " ")
    .replace(/[\ufeff\u200b\u2060]/g, "");
}

export function decodeCharacters(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (!order) return isUtf8(bytes) ? bytes.toString("utf8") : decodeMixed(bytes);
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return (order === "big" ? units.swap16() : units).toString("utf16le");
}

/** With no byte-order mark, UTF-16 shows in the zero half of its first, ASCII, character. */
export function utf16Order([first, second]: Buffer): "little" | "big" | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "little";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "big";
  return undefined;
}

/** Line by line, since one Latin-1 comment added to a UTF-8 file must not garble the rest. */
function decodeMixed(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/[^\n]+/g, (line) => {
    const raw = Buffer.from(line, "latin1");
    return isUtf8(raw) ? raw.toString("utf8") : line;
  });
}
