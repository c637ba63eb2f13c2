// Values and ranges in words, for plans, messages and comments.
import { printable, toJson } from "../text/escape.ts";
import { listOf, shorten } from "../text/words.ts";
import { elementCount, isMenu, shapeOf, type Control, type MenuItem } from "./control.ts";
import { isStreamId } from "./ids.ts";
import { isBytes, type Value } from "./value.ts";

const ELEMENTS_SHOWN = 6;

export function formatMask(mask: bigint): string {
  return `0x${mask.toString(16).padStart(8, "0")}`;
}

export function itemAt(control: Control, index: Value | undefined): MenuItem | undefined {
  return control.items?.find((item) => BigInt(item.index) === index);
}

export function formatValue(control: Control, value: Value | undefined): string {
  if (value === undefined) return "(unknown)";
  if (typeof value === "string") return isStreamId(control.id) ? printable(value) : toJson(value);
  if (Array.isArray(value)) return formatArray(control, value);
  if (isBytes(value)) return `${value.hex.length / 2} bytes: ${shorten(value.hex, 27)}`;
  if (typeof value === "object") {
    return `${value.width}x${value.height}${"left" in value ? ` at ${value.left},${value.top}` : ""}`;
  }
  if (control.type === "boolean" && (value === 0n || value === 1n)) return String(value === 1n);
  if (control.type === "bitmask") return formatMask(value);
  return isMenu(control) ? printable(itemAt(control, value)?.label ?? "") || `index ${value}` : String(value);
}

function formatArray(control: Control, elements: readonly bigint[]): string {
  if (elements.length <= ELEMENTS_SHOWN) return `[${elements.join(", ")}]`;
  // A new format can resize an array, and its earlier value then has other dimensions.
  const size =
    (control.dims?.length ?? 0) > 1 && elementCount(control) === elements.length
      ? control.dims?.join("x")
      : elements.length;
  if (elements.every((element) => element === elements[0])) return `[${size}, all ${elements[0]}]`;
  return `[${size}: ${elements.slice(0, ELEMENTS_SHOWN / 2).join(", ")}, ...]`;
}

/** Both sides of a change. Where the summaries of two arrays read the same, it shows the first element that differs. */
export function formatChange(control: Control, from: Value | undefined, to: Value | undefined): [string, string] {
  const texts: [string, string] = [formatValue(control, from), formatValue(control, to)];
  if (texts[0] !== texts[1] || !Array.isArray(from) || !Array.isArray(to)) return texts;
  const at = from.findIndex((element, index) => element !== to[index]);
  return at < 0 ? texts : [`[element ${at}: ${from[at]}, ...]`, `[element ${at}: ${to[at]}, ...]`];
}

export function formatRange({ min, max, step = 1n }: Control): string {
  if (min === undefined || max === undefined) return "";
  return `${min} to ${max}${step > 1n ? ` in steps of ${step}` : ""}`;
}

export function formatItem({ index, label }: MenuItem): string {
  return label ? `${printable(label)} (${index})` : `index ${index}`;
}

/** A vendor setting's indexes are the camera's own bytes, which mean nothing to a person. */
export function formatItems({ items = [], vendor }: Control): string[] {
  return items.map((item) => (vendor ? printable(item.label) : formatItem(item)));
}

/** What a profile may write for it. */
export function formatRules(control: Control): string {
  const size = control.dims?.length
    ? `${control.flags.includes("dynamic-array") ? "up to " : ""}${control.dims.join("x")} elements, each `
    : "";
  const shape = shapeOf(control);
  if (shape === "bytes") return "bytes in hex";
  if (shape === "area") return "width and height";
  if (shape === "rectangle") return "left, top, width and height";
  if (control.type === "button") return "";
  if (control.type === "boolean") return size ? `${size}0 or 1` : "true or false";
  if (control.type === "bitmask") return `${size}bits of ${formatMask(control.max ?? 0n)}`;
  if (isMenu(control) && control.items?.length) return size + listOf(formatItems(control), "or", 24);
  const range = formatRange(control);
  return range && (shape === "string" ? `text, length ${range}` : size + range);
}
