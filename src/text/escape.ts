// oxlint-disable-next-line no-control-regex
const UNPRINTABLE = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/g;
/** Characters that reading a file replaces or drops, so that only an escape can carry them. */
const LOST_ON_READING = /[\u00a0\u2000-\u200b\u202f\u2060\u3000\ufeff]/g;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Keeps foreign text on one line, with no power over a terminal or a file's syntax. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (character === "\n" ? "\\n" : unicodeEscape(character)));
}

/** JSON that is safe to print and reads back unchanged. A string comes out as valid YAML too. */
export function toJson(data: unknown, indent = 0): string {
  return JSON.stringify(data, undefined, indent)
    .replace(UNPRINTABLE, (character) => (character === "\n" ? character : unicodeEscape(character)))
    .replace(LOST_ON_READING, unicodeEscape);
}
