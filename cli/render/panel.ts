import { byId, isEnabled, isMenu, shapeOf, type Control, type Flag } from "../../src/control/control.ts";
import { formatRules, formatValue } from "../../src/control/format.ts";
import { keyOf, Names } from "../../src/control/names.ts";
import { controlFrom } from "../../src/control/record.ts";
import { holderOf, isAction } from "../../src/control/relations.ts";
import { allows, allowsNumber, faultOf } from "../../src/control/rules.ts";
import { classTitle } from "../../src/control/standard.ts";
import { writesFlash } from "../../src/control/vendor.ts";
import { labelOf } from "../../src/device/candidate.ts";
import type { ShowReport } from "../../src/index.ts";
import { printable } from "../../src/text/escape.ts";
import { identityText } from "./devices.ts";
import { fill, lines, paletteFor, widest, wrap, type Look } from "./layout.ts";
import { streamRows } from "./stream.ts";

const BAR_WIDTH = 11;
const VALUE_WIDTH = 6;
const MOST_ITEMS = 12;
const DEFAULT_COLUMNS = 80;
const LEAST_ROOM = 24;
/** Said in other ways: by the bar, the value's form, or a word. */
const UNLISTED: Flag[] = ["slider", "has-payload", "has-min-max", "dynamic-array", "inactive"];

export function renderPanel({ device, recording, controls: records, stream }: ShowReport, look: Look): string {
  if (!device || !records) return "";
  const { bold, dim } = paletteFor(look);
  const controls = records.map(controlFrom).filter((control) => isEnabled(control) || control.vendor);
  const [all, names] = [byId(controls), new Names(controls)];
  const nameWidth = widest(controls.map(keyOf));
  const room = Math.max(LEAST_ROOM, (look.columns ?? DEFAULT_COLUMNS) - nameWidth - 4);
  const rows = [bold(labelOf({ identity: device, recording })), ...[identityText(device)].filter(Boolean).map(dim)];
  let shownTitle = "";
  for (const control of controls) {
    const title = control.group ?? classTitle(control.id);
    if (title !== shownTitle) rows.push("", bold(printable((shownTitle = title))));
    const key = names.uniqueKey(control);
    const remarks = [...(key === keyOf(control) || control.idAssumed ? [] : [`ID ${key}`]), ...remarksOn(control, all)];
    const [first = "", ...rest] = cells(control, room);
    const more = [...rest, ...(remarks.length > 0 ? wrap(remarks.join(", "), room) : [])];
    const head = `  ${keyOf(control).padEnd(nameWidth)}  ${first}`.trimEnd();
    rows.push(
      control.flags.includes("inactive") ? dim(head) : head,
      ...more.map((row) => " ".repeat(nameWidth + 4) + dim(row)),
    );
  }
  return lines([...rows, ...(stream ? streamRows(stream, look) : [])]);
}

/** The value with what frames it, then rows for what does not fit beside it. */
function cells(control: Control, room: number): string[] {
  if (control.type === "unknown") return ["(unknown)"];
  const value =
    control.type === "button"
      ? "(button)"
      : isAction(control) && control.value === undefined
        ? "(none)"
        : formatValue(control, control.value);
  const initial =
    control.default === undefined || isAction(control) ? [] : [`default ${formatValue(control, control.default)}`];
  const bar = barOf(control);
  if (bar) {
    const step = control.step && control.step > 1n ? [`step ${control.step}`] : [];
    return fill(
      [`${value.padEnd(VALUE_WIDTH)} ${bar}`, `${control.min} to ${control.max}`, ...step, ...initial],
      room,
      "  ",
    );
  }
  const plain = isMenu(control) || ["boolean", "area", "rectangle"].includes(control.type);
  const rules = plain || faultOf(control) ? [] : [formatRules(control)].filter(Boolean);
  return [...fill([value.padEnd(VALUE_WIDTH), ...rules, ...initial], room, "  "), ...itemRows(control, room)];
}

function barOf(control: Control): string | undefined {
  const { value, min, max } = control;
  const ranged = shapeOf(control) === "number" && control.type.startsWith("integer") && !isMenu(control);
  if (!ranged || typeof value !== "bigint" || min === undefined || max === undefined || min >= max) return undefined;
  const share = Number(value - min) / Number(max - min);
  const filled = Math.round(Math.min(1, Math.max(0, share)) * (BAR_WIDTH - 1));
  return `[${`${"=".repeat(filled)}|`.padEnd(BAR_WIDTH, "-")}]`;
}

function itemRows({ items = [], vendor }: Control, room: number): string[] {
  const shown = items.length > MOST_ITEMS && !vendor ? items.slice(0, MOST_ITEMS / 2) : items;
  const pieces = shown.map(({ index, label }) => (vendor ? "" : `${index}: `) + printable(label));
  if (shown.length < items.length) pieces.push(`and ${items.length - shown.length} more (see --json)`);
  return fill(
    pieces.map((piece, at) => (at < pieces.length - 1 ? `${piece},` : piece)),
    room,
  );
}

function remarksOn(control: Control, all: ReadonlyMap<number, Control>): string[] {
  if (control.vendor?.unavailable) return ["locked by the kernel: see docs/vendor.md"];
  const holder = holderOf(control, all);
  const inactive = control.flags.includes("inactive");
  const fault = faultOf(control) ?? lesserFault(control);
  return [
    ...(inactive ? [holder ? `inactive: held by ${keyOf(holder)}` : "inactive"] : []),
    ...(isAction(control) ? ["an action"] : []),
    ...(writesFlash(control) ? ["writes the camera's flash"] : []),
    ...control.flags.filter((flag) => !UNLISTED.includes(flag)),
    ...(control.itemsAssumed ? ["items not recorded"] : []),
    ...(control.rangeLost ? ["the driver failed to read its range: replug the camera"] : []),
    ...(fault ? [`the device ${fault}`] : []),
  ];
}

function lesserFault(control: Control): string | undefined {
  if (isAction(control)) return undefined;
  if (control.value === undefined) return shapeOf(control) === "number" ? "fails when it is read" : undefined;
  if (!allows(control, control.value)) return "reports a value that breaks its limits";
  return control.default === undefined || allowsNumber(control, control.default)
    ? undefined
    : "reports a default that breaks its limits";
}
