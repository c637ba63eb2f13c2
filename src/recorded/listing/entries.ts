// Finds the controls among a listing's lines, each with its class heading and menu items.
import type { MenuItem } from "../../control/control.ts";
import { LIMITS } from "../../text/limits.ts";
import { listOf, shorten } from "../../text/words.ts";
import type { ControlLine, Listed } from "./control-line.ts";
import type { Line } from "./lines.ts";
import type { Problems } from "./problems.ts";
import { withoutMarkedRemark } from "./remarks.ts";
import { CONTROL, isClassHeading, MENU_ITEM, resemblesControl, STARTS_WITH_FIELD, unreadName } from "./syntax.ts";
import { terminalWidth, unwrap, type Unwrapped } from "./wrapping.ts";

/** One mention of a control. A listing may mention it again. */
export interface Entry {
  control: Listed;
  valueLabel?: string;
  line: Line;
  /** The class heading above it. */
  heading?: Line;
}

/** vivid can have an element for each pixel, so an array over the limit is not nonsense until it passes this. */
const MOST_REAL_ELEMENTS = 2 ** 24;
const MOST_MENTIONS = 2 * LIMITS.controls;

export function entriesOf(lines: readonly Line[], problems: Problems): Entry[] {
  const width = terminalWidth(lines);
  const entries: Entry[] = [];
  let heading: Line | undefined;
  /** What the lines since the last heading or control belong to. */
  let owner: Entry | "not understood" | undefined;
  let lastUsed = -1;
  for (let at = 0, line; (line = lines[at]); at++) {
    const found = CONTROL.test(line.text) ? unwrap(lines, at, width) : readError(line);
    if (found) {
      owner = entryOf(found.parsed, line, heading, problems);
      entries.push(owner);
      if (entries.length > MOST_MENTIONS) throw problems.tooLarge("lines of controls", MOST_MENTIONS, line);
      at += found.count - 1;
      lastUsed = at;
    } else if (isClassHeading(line.text)) {
      [heading, owner] = [line, undefined];
    } else if (MENU_ITEM.test(withoutMarkedRemark(line.text))) {
      if (typeof owner === "object" && addItem(owner.control, line, lastUsed === at - 1, problems)) lastUsed = at;
    } else if (resemblesControl(line.text)) {
      if (owner !== "not understood" || !STARTS_WITH_FIELD.test(line.text)) problems.notUnderstood("control", line);
      owner = "not understood";
    } else if (owner && lastUsed === at - 1 && /^\d+(?:$|:\D|\s+flags=)/.test(line.text)) {
      problems.notUnderstood("part of a control", line);
    }
  }
  return entries;
}

function readError({ text }: Line): Unwrapped | undefined {
  const name = unreadName(text);
  if (name === undefined) return undefined;
  return { parsed: { control: { name, type: "unknown", flags: [] }, unknownFlags: [] }, count: 1 };
}

function entryOf(parsed: ControlLine, line: Line, heading: Line | undefined, problems: Problems): Entry {
  const { unknownFlags, valueLabel } = parsed;
  if (unknownFlags.length > 0) {
    const summary = `${parsed.control.name} has a flag that is not known: ${shorten(listOf(unknownFlags, "and"))}`;
    problems.warn("listing-flag", summary, "The flag is ignored. Check that the line is whole.", line);
  }
  const control = withinArrayLimit(parsed.control, line, problems);
  if (heading) control.group = heading.text;
  return { control, valueLabel, line, heading };
}

function withinArrayLimit(control: Listed, line: Line, problems: Problems): Listed {
  const { id, name, flags, dims = [] } = control;
  const elements = dims.reduce((product, size) => product * Math.max(size, 1), 1);
  if (elements <= LIMITS.arrayElements) return control;
  if (elements > MOST_REAL_ELEMENTS) throw problems.tooLarge("elements in one array", MOST_REAL_ELEMENTS, line);
  const summary = `${name} has ${elements} elements, more than the limit of ${LIMITS.arrayElements}`;
  problems.warn("listing-array", summary, "It cannot be set. The other controls are not affected.", line);
  return { ...(id === undefined ? {} : { id }), name, type: "unknown", flags };
}

/** Another program's line may interrupt a menu in a log, but a numbered line in the prose further down is no item. */
function addItem(control: Listed, line: Line, isAdjacent: boolean, problems: Problems): boolean {
  const [, digits, label = ""] = MENU_ITEM.exec(withoutMarkedRemark(line.text)) ?? [];
  const item = itemOf(control, Number(digits), label);
  const last = control.items?.at(-1);
  if (item && item.index === last?.index && item.label === last.label) return true;
  const isInOrder = item !== undefined && item.index > (last?.index ?? -1);
  if (!isInOrder || !(isAdjacent || (last && item.index <= (control.max ?? 0n)))) {
    if (isAdjacent || item) problems.notUnderstood("menu item", line);
    return false;
  }
  if ((control.items ??= []).push(item) > LIMITS.arrayElements) {
    throw problems.tooLarge("items in one menu", LIMITS.arrayElements, line);
  }
  return true;
}

/** An integer menu shows each value twice, in decimal and then in hex. */
export function itemOf({ type }: Listed, index: number, text: string): MenuItem | undefined {
  const label = type === "integer-menu" ? /^(-?\d{1,19})(?:\s+\(?0x[0-9a-f]+\)?)?$/.exec(text)?.[1] : text;
  return label !== undefined && (type === "menu" || type === "integer-menu") ? { index, label } : undefined;
}
