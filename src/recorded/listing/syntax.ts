// The kinds of line that v4l2-ctl prints. Each pattern is anchored or has bounded repeats, so none can backtrack far.
// Compiling the patterns costs more than reading a listing, so one that a tidy listing never needs has a plain test before it.

const ID = "0x[0-9a-f]{8}";
const BASIC_TYPE = "int|int64|bool|menu|intmenu|bitmask|button|str|u8|u16|u32|area|rect|unknown";
const FIELD_KEY = "(?:min|max|step|default|value|flags|elems|dims|type)=";
/** Compound types keep coming, so any word is a type after an ID. */
const ID_AND_TYPE = String.raw`(?:\s{1,40}${ID}\s{1,40}\([a-z0-9-]{1,40}|\s{1,40}\((?:${BASIC_TYPE}))\)\s{0,40}:`;
const CONTROL_START = String.raw`[a-z0-9_]{1,64}${ID_AND_TYPE}`;
const ERROR_START = String.raw`error -?\d{1,10} getting (?:ext_)?ctrl\b`;

/** Name, ID, type and fields. */
export const CONTROL = new RegExp(String.raw`^(?=${CONTROL_START})(\w+)\s+(?:(${ID})\s+)?\(([^)]+)\)\s*:(.*)`, "s");
const READ_ERROR = new RegExp(String.raw`^${ERROR_START}\s+(\S.{0,63})$`);
/** Index and label. */
export const MENU_ITEM = /^(\d{1,10}):(?:\s+(\S.{0,63}))?$/;
const CLASS_HEADING = /^[A-Z][\w ./-]{0,30} Controls$/;

const OWN_TEXT = new RegExp(String.raw`(?<!\w)(?:${CONTROL_START}|${ERROR_START}|Driver name\s{0,40}:)`);
export const STARTS_WITH_FIELD = new RegExp(`^${FIELD_KEY}`);
const STARTS_AFTER_NAME = new RegExp(String.raw`^(?:(?:${ID}\s+)?\([a-z0-9-]{1,40}\)\s*(?::|$)|:\s*${FIELD_KEY})`);
const HAS_TYPE = new RegExp(String.raw`\((?:${BASIC_TYPE})\)\s{0,40}:`);
const RESEMBLES_CONTROL = new RegExp(
  [
    HAS_TYPE.source,
    String.raw`\w\s{1,40}${ID}\s{1,40}\([a-z]`,
    String.raw`^[a-z0-9_]{1,64}\s{1,40}${ID}$`,
    String.raw`^${FIELD_KEY}`,
    String.raw`\b(?:min|default)=\S{1,24}\s{1,40}(?:max|value)=`,
    String.raw`\bgetting (?:ext_)?ctrl\b`,
  ].join("|"),
);

/** Where v4l2-ctl's own text starts in a line that may have a log's prefix, or -1. */
export function ownTextAt(text: string): number {
  if (CONTROL.test(text) || text.startsWith("Driver name      :")) return 0;
  const mayHaveIt =
    text.includes("getting") ||
    text.includes("Driver name") ||
    (text.includes(")") && text.includes(":", text.indexOf(")")));
  return mayHaveIt ? text.search(OWN_TEXT) : -1;
}

export function isClassHeading(text: string): boolean {
  return text.endsWith(" Controls") && CLASS_HEADING.test(text);
}

/** The display name in the line that stands in the place of a control that could not be read. */
export function unreadName(text: string): string | undefined {
  return text.startsWith("error ") ? READ_ERROR.exec(text)?.[1] : undefined;
}

/** The rest of a control whose line was wrapped before its fields. */
export function startsAfterName(text: string): boolean {
  return (text.startsWith("0x") || text.startsWith("(") || text.startsWith(":")) && STARTS_AFTER_NAME.test(text);
}

export function hasType(text: string): boolean {
  return text.includes(":") && HAS_TYPE.test(text);
}

/** Any remnant of a control's line. Such a line is either understood or reported. */
export function resemblesControl(text: string): boolean {
  return /=|\([a-z]|getting|^\w+\s+0x\w+$/.test(text) && RESEMBLES_CONTROL.test(text);
}
