// Reads the name=value pairs that most formats share.
import { idInKey } from "../control/names.ts";
import { fold } from "../control/spelling.ts";
import { standardNamed, standardWithId } from "../control/standard.ts";
import { parseWhole } from "../text/scalars.ts";
import { UNKNOWN, type Excerpt } from "./excerpt.ts";
import { BY_HAND, shown, type Findings, type FoundSetting } from "./findings.ts";
import { holdsText } from "./profile/traits.ts";

export interface Dialect {
  /** As in C, 010 is eight. */
  octal?: boolean;
  /** The tool reads labels and other words. Without this, only a string control takes text. */
  words?: boolean;
}

const LONGEST_NAME = 64;
const LONGEST_VALUE = 1024;

/** Splits at the commas that are outside double quotes. */
export function* itemsOf(list: Excerpt): Generator<Excerpt> {
  let [start, quoted] = [0, false];
  for (let at = 0; at <= list.text.length; at++) {
    if (list.text[at] === '"') quoted = !quoted;
    if (at < list.text.length && (quoted || list.text[at] !== ",")) continue;
    const item = list.slice(start, at).trim();
    if (item.text !== "") yield item;
    start = at + 1;
  }
}

/** Reports an item that is not a pair. */
export function pairOf(item: Excerpt, findings: Findings, separator = /=/): [Excerpt, Excerpt] | undefined {
  const [name, value] = item.cut(separator) ?? [];
  if (name && value) return [name.unquoted(), value];
  if (item.isKnown) findings.leaveOut(item.text, "it is not of the form name=value", BY_HAND, item);
  else leaveOutUnknown("a setting", item, findings);
  return undefined;
}

/** Reports a name or a value that cannot be carried over. */
export function settingOf(
  name: string,
  written: Excerpt,
  at: Excerpt,
  dialect: Dialect,
  findings: Findings,
): FoundSetting | undefined {
  const leaveOut = (reason: string): undefined => void findings.leaveOut(name || "a setting", reason, BY_HAND, at);
  const { text } = written.unquoted();
  findings.accountFor(written);
  if (name.includes(UNKNOWN)) return leaveOutUnknown("a setting", at, findings);
  if (!at.isKnown || !written.isKnown) return leaveOutUnknown(name, at, findings);
  if (name.length > LONGEST_NAME || fold(name) === "") return leaveOut("no control has such a name");
  if (text.trim() === "") return leaveOut("it has no value");
  if (text.length > LONGEST_VALUE) return leaveOut("its value is too long");

  const id = idInKey(name);
  const control = id === undefined ? { name } : { name: "", id };
  const standard = id === undefined ? standardNamed(name) : standardWithId(id);
  if (standard && holdsText(standard)) return { ...control, value: text, at };
  const number = integerOf(text, dialect);
  if (number === undefined) {
    const isWord = !/^[-+]?[\d.,]+$/.test(text) || (dialect.words && /^[-+]?\d+\.\d+$/.test(text));
    if (isWord && (dialect.words || !standard)) return { ...control, value: text, at };
    return leaveOut(`${shown(text)} is not a whole number`);
  }
  if (/^[-+]?0\d/.test(text) && number !== BigInt(text)) {
    const fix = `A leading zero means octal to that tool. If you meant ${BigInt(text)}, change the profile.`;
    findings.warn("octal", `${shown(name)}=${text} is imported as ${number}`, fix, at);
  }
  return { ...control, value: number, at };
}

/** The settings in a list such as "gain=1,hue=2". */
export function settingsIn(list: Excerpt, dialect: Dialect, findings: Findings): FoundSetting[] {
  return [...itemsOf(list)].flatMap((item) => {
    const [name, value] = pairOf(item, findings) ?? [];
    return (name && value && settingOf(name.text, value, item, dialect, findings)) ?? [];
  });
}

export function leaveOutUnknown(what: string, at: Excerpt, findings: Findings): undefined {
  const reason = "it depends on a variable, an argument or a command's output that the file does not give";
  findings.warn("unknown-value", `${shown(what)} is left out: ${reason}`, BY_HAND, at);
  return undefined;
}

function integerOf(text: string, { octal }: Dialect): bigint | undefined {
  const [, sign, digits] = /^([-+]?)0(\d+)$/.exec(text) ?? [];
  if (digits === undefined) return /^[-+]?(?:0x[\da-f]+|\d+(?:\.0+)?)$/i.test(text) ? parseWhole(text) : undefined;
  return parseWhole(`${sign}${octal ? `0o${digits}` : BigInt(digits)}`);
}
