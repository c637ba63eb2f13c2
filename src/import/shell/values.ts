// A shell value is an Excerpt. Beside UNKNOWN it may hold two marks, which decoding has removed from every file.
import { Excerpt, UNKNOWN } from "../excerpt.ts";

/** Where an unset variable or argument stood. It is empty to the script, but never passes for a camera's value. */
export const UNSET = "\u2060";
/** Before a path that stands for another: the link for what readlink prints, or the pattern for the files it finds. */
export const INDIRECT = "\u200b";

/** An exit status. Nothing when only running the script could tell. */
export type Status = number | undefined;

export function statusOf(truth: boolean | undefined): Status {
  return truth === undefined ? undefined : Number(!truth);
}

export function negated(status: Status): Status {
  return status === undefined ? undefined : Number(status === 0);
}

/** The value as the script sees it. */
export function withoutUnset(value: Excerpt): Excerpt {
  return value.text.includes(UNSET) ? value.replace(/\u2060/g, () => "") : value;
}

/** The text, if every character of it is certain. */
export function exact(value: Excerpt): string | undefined {
  return value.isKnown && !value.text.includes(INDIRECT) ? value.text.replaceAll(UNSET, "") : undefined;
}

export function isEmpty(value: Excerpt): boolean | undefined {
  const { text } = withoutUnset(value);
  return text === "" || (text.replaceAll(UNKNOWN, "") === "" ? undefined : false);
}

export function joined(values: readonly Excerpt[], separator: string): Excerpt {
  return Excerpt.join(values.flatMap((value, at) => (at === 0 ? [value] : [value.standIn(separator), value])));
}

/**
 * The words as a program gets them. A value that the script expects from its caller becomes unknown there, so that
 * /dev/video$1 is no path and ${1}00 is no number.
 */
export function argumentsOf(words: readonly Excerpt[]): Excerpt[] {
  return words.flatMap((word, at) => {
    if (!/[\u2060\u200b]/.test(word.text)) return [word];
    if (isEmpty(word)) return /^-(?:[a-zA-Z]+|-[\w-]+)$/.test(words[at - 1]?.text ?? "") ? [word.standIn(UNKNOWN)] : [];
    const marked = word.replace(/(?<=[=/-]|\/video|^video|^-[a-z])\u2060+/g, () => UNKNOWN);
    return [marked.replace(/[\u2060\u200b]/g, () => "")];
  });
}
