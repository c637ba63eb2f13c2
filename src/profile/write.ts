import { MATCH_KEYS, type Match } from "../device/identity.ts";
import { printable, toJson } from "../text/escape.ts";

export type ProfileFormat = "yaml" | "json";
export type DraftValue = bigint | number | boolean | string | DraftValue[] | { [key: string]: DraftValue };

export interface DraftSetting {
  key: string;
  /** Absent only on a setting that is commented out. */
  value?: DraftValue;
  comment?: string;
  /** Shown as a comment in YAML, and left out of JSON. */
  commentedOut?: boolean;
}

export interface DraftEntry {
  comment?: string;
  optional?: boolean;
  match: Match;
  stream?: { pixel_format?: string; size?: string; fps?: number | string };
  settings: DraftSetting[];
}

/** A profile to be written. */
export interface Draft {
  comments: string[];
  entries: DraftEntry[];
}

const PLAIN_TEXT = /^(?:[A-Za-z/]|0x[\da-f]{8}$|[1-9]\d*x\d+$|\d+ [A-Za-z])(?:[\w/.+() -]|:(?=\w))*(?<! )$/;
const MEANS_SOMETHING_ELSE = /^(?:null|true|false|yes|no|on|off|y|n|default|min|max)$/i;
const PLAIN_KEY = /^(?:0x[\da-f]{8}|\d*[a-z_]\w*)$/;
export const COMMENT_COLUMN = 44;

export function formatOf(file = ""): ProfileFormat {
  return /\.json$/i.test(file) ? "json" : "yaml";
}

/** The same draft always gives the same bytes. */
export function writeProfile(draft: Draft, format: ProfileFormat): string {
  const [first] = draft.entries;
  const single = draft.entries.length === 1 && !first?.optional ? first : undefined;
  if (format === "json") {
    const body = single ? jsonEntry(single) : { devices: draft.entries.map(jsonEntry) };
    return `${toJson({ version: 1, ...body }, 2)}\n`;
  }
  const body = single
    ? [...commentLines(single.comment), ...yamlEntry(single)]
    : ["devices:", ...draft.entries.flatMap(yamlItem)];
  return [...draft.comments.flatMap(commentLines), "version: 1", ...body, ""].join("\n");
}

export function yamlMatch(match: Match): string[] {
  const lines = matchPairs(match).map(([key, text]) => `  ${key}: ${yamlValue(text)}`);
  return lines.length > 0 ? ["match:", ...lines] : [];
}

export function yamlValue(value: DraftValue): string {
  if (typeof value === "string") {
    return PLAIN_TEXT.test(value) && !MEANS_SOMETHING_ELSE.test(value) ? value : toJson(value);
  }
  if (Array.isArray(value)) return `[${value.map(yamlValue).join(", ")}]`;
  if (typeof value !== "object") return String(value);
  return `{ ${Object.entries(value)
    .map(([key, field]) => `${key}: ${yamlValue(field)}`)
    .join(", ")} }`;
}

function matchPairs(match: Match): [string, string][] {
  return MATCH_KEYS.flatMap((key) => (match[key] === undefined ? [] : [[key, match[key]]]));
}

function commentLines(comment: string | undefined): string[] {
  return comment === undefined ? [] : [`# ${printable(comment)}`];
}

function yamlItem(entry: DraftEntry): string[] {
  const lines = yamlEntry(entry).map((line, at) => (at === 0 ? "  - " : "    ") + line);
  return [...commentLines(entry.comment).map((line) => `  ${line}`), ...lines];
}

function yamlEntry({ optional, match, stream = {}, settings }: DraftEntry): string[] {
  const streamLines = Object.entries(stream).map(([key, value]) => `  ${key}: ${yamlValue(value)}`);
  return [
    ...(optional ? ["optional: true"] : []),
    ...yamlMatch(match),
    ...(streamLines.length > 0 ? ["stream:", ...streamLines] : []),
    "controls:",
    ...settings.flatMap(yamlSetting),
  ];
}

function yamlSetting({ key, value, comment, commentedOut }: DraftSetting): string[] {
  const name = PLAIN_KEY.test(key) && !MEANS_SOMETHING_ELSE.test(key) ? key : toJson(key);
  const start = `  ${commentedOut ? "# " : ""}${name}:`;
  // One row a line keeps a change to a matrix readable in a diff.
  const rows = !commentedOut && Array.isArray(value) && Array.isArray(value[0]) ? value : undefined;
  const line = rows || value === undefined ? start : `${start} ${yamlValue(value)}`;
  const commented = comment ? `${line.padEnd(COMMENT_COLUMN - 1)} # ${printable(comment)}` : line;
  return [commented, ...(rows ?? []).map((row) => `    - ${yamlValue(row)}`)];
}

function jsonEntry({ optional, match, stream = {}, settings }: DraftEntry): object {
  const pairs = matchPairs(match);
  const active = settings.flatMap(({ key, value, commentedOut }) =>
    commentedOut || value === undefined ? [] : [[key, jsonValue(value)]],
  );
  return {
    ...(optional ? { optional } : {}),
    ...(pairs.length > 0 ? { match: Object.fromEntries(pairs) } : {}),
    ...(Object.keys(stream).length > 0 ? { stream } : {}),
    controls: Object.fromEntries(active),
  };
}

function jsonValue(value: DraftValue): unknown {
  // Past 2^53 a number is quoted, or jq and most JSON libraries would round it.
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (Array.isArray(value)) return value.map(jsonValue);
  if (typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, jsonValue(field)]));
}
