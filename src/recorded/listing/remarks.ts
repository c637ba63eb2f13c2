// People point at a line of a listing before they paste it: "value=77   <== this one jumps".

const MARK = String.raw`(?:<[-=<]|[←⬅]|\s(?:#(?!\d)|//|/\*|[-=]+>|--+\s|\*\*|!!))`;
/** Far quicker to compile, and no line of a tidy listing has any of these. */
const MAY_BE_MARKED = /[<>←⬅#/*!]|--/;
const MARKED = new RegExp(MARK);
/** A string's own text may hold any mark. */
const MARKED_AFTER_STRING = new RegExp(String.raw`(?<=['’](?:\s{1,8}flags=[\w\s,-]{1,256})?\s{0,80})${MARK}`);
/** With no mark, only words after a whole number count, and none that could be the start of a field. */
const UNMARKED = /(?<=\bvalue=-?\d{1,19}(?: \([^()]{1,48}\))?)\s+(?!(?:f|fl|fla|flag|flags)$)[^\s\d=(][^=]{1,200}$/;
/** The patterns look behind at every character, which is slow on a line that no person wrote. */
const LONGEST_REMARKED = 512;

export function withoutMarkedRemark(text: string): string {
  if (text.length > LONGEST_REMARKED || !MAY_BE_MARKED.test(text)) return text;
  const string = text.search(/value=['‘]/);
  const from = string < 0 ? 0 : string + "value='".length;
  const at = text.slice(from).search(string < 0 ? MARKED : MARKED_AFTER_STRING);
  return at < 0 ? text : text.slice(0, from + at).trimEnd();
}

export function withoutUnmarkedRemark(text: string): string {
  return text.length > LONGEST_REMARKED ? text : text.replace(UNMARKED, "");
}
