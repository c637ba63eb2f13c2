// The kinds of line that v4l2-ctl prints. Each pattern is anchored or has bounded repeats, so none can backtrack far.

const ID = "0x[0-9a-f]{8}";
const BASIC_TYPE = "int|int64|bool|menu|intmenu|bitmask|button|str|u8|u16|u32|area|rect|unknown";
const FIELD_KEY = "(?:min|max|step|default|value|flags|elems|dims|type)=";
/** Compound types keep coming, so any word is a type after an ID. */
const ID_AND_TYPE = String.raw`(?:\s{1,40}${ID}\s{1,40}\([a-z0-9-]{1,40}|\s{1,40}\((?:${BASIC_TYPE}))\)\s{0,40}:`;
const CONTROL_START = String.raw`[a-z0-9_]{1,64}${ID_AND_TYPE}`;
const ERROR_START = String.raw`error -?\d{1,10} getting (?:ext_)?ctrl\b`;

/** Name, ID, type and fields. */
export const CONTROL = new RegExp(String.raw`^(?=${CONTROL_START})(\w+)\s+(?:(${ID})\s+)?\(([^)]+)\)\s*:(.*)`, "s");
/** Stands in the place of a control that could not be read, and has its display name. */
export const READ_ERROR = new RegExp(String.raw`^${ERROR_START}\s+(\S.{0,63})$`);
/** Index and label. */
export const MENU_ITEM = /^(\d{1,10}):(?:\s+(\S.{0,63}))?$/;
export const CLASS_HEADING = /^[A-Z][\w ./-]{0,30} Controls$/;

/** Finds where v4l2-ctl's own text starts in a line that may have a log's prefix. */
export const OWN_TEXT = new RegExp(String.raw`(?<!\w)(?:${CONTROL_START}|${ERROR_START}|Driver name\s{0,40}:)`);
export const STARTS_WITH_FIELD = new RegExp(`^${FIELD_KEY}`);
/** The rest of a control whose line was wrapped before its fields. */
export const STARTS_AFTER_NAME = new RegExp(
  String.raw`^(?:(?:${ID}\s+)?\([a-z0-9-]{1,40}\)\s*(?::|$)|:\s*${FIELD_KEY})`,
);
export const HAS_TYPE = new RegExp(String.raw`\((?:${BASIC_TYPE})\)\s{0,40}:`);

/** Any remnant of a control's line. Such a line is either understood or reported. */
export const RESEMBLES_CONTROL = new RegExp(
  [
    HAS_TYPE.source,
    String.raw`\w\s{1,40}${ID}\s{1,40}\([a-z]`,
    String.raw`^[a-z0-9_]{1,64}\s{1,40}${ID}$`,
    String.raw`^${FIELD_KEY}`,
    String.raw`\b(?:min|default)=\S{1,24}\s{1,40}(?:max|value)=`,
    String.raw`\bgetting (?:ext_)?ctrl\b`,
  ].join("|"),
);
