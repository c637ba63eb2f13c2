// A fix shows what to write in the form that the user wrote: a profile's line, or a word for `set`.
import type { Setting } from "../profile/profile.ts";

export function operatorOf({ move }: Setting): string {
  return move ? (move > 0n ? "+=" : "-=") : "=";
}

export function lineLike({ direct }: Setting, name: string, value: string, operator = "="): string {
  if (!direct) return `${name}: ${value}`;
  return name + operator + (/^[\w.%/+-]+$/.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`);
}
