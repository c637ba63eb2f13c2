// One control's line: NAME [0xID] (TYPE) : FIELDS [value=V] [flags=F, F]
import { FLAGS, flagsOf, type Control, type ControlType, type Flag } from "../../control/control.ts";
import type { Value } from "../../control/value.ts";
import { CONTROL, hasType } from "./syntax.ts";

/** A control as far as the listing tells it. */
export type Listed = Omit<Control, "id"> & { id?: number };

export interface ControlLine {
  control: Listed;
  /** What the listing shows beside a menu's value. */
  valueLabel?: string;
  unknownFlags: string[];
}

type Fields = Partial<Record<string, string>>;
type Range = Pick<Control, "min" | "max" | "step" | "default">;

const TYPES = new Map<string, ControlType>([
  ["int", "integer"],
  ["int64", "integer64"],
  ["bool", "boolean"],
  ["menu", "menu"],
  ["intmenu", "integer-menu"],
  ["bitmask", "bitmask"],
  ["button", "button"],
  ["str", "string"],
  ["u8", "u8"],
  ["u16", "u16"],
  ["u32", "u32"],
  ["area", "area"],
  ["rect", "rectangle"],
]);

const FIRST_COMPOUND_CODE = 0x100;
/** A version that is older than a type prints its code. */
const TYPES_BY_CODE = new Map<number, ControlType>([
  [0x100, "u8"],
  [0x101, "u16"],
  [0x102, "u32"],
  [0x106, "area"],
  [0x107, "rectangle"],
]);

const NUMBER_SIZES = new Map<ControlType, number>([
  ["integer", 4],
  ["integer64", 8],
  ["boolean", 4],
  ["menu", 4],
  ["integer-menu", 4],
  ["bitmask", 4],
  ["u8", 1],
  ["u16", 2],
  ["u32", 4],
]);
const STRUCT_SIZES = new Map<ControlType, number>([
  ["area", 8],
  ["rectangle", 16],
]);

const RANGE_KEYS = ["min", "max", "step", "default"] as const;
const NUMBER = String.raw`0x[0-9a-f]{1,16}|0|-?[1-9]\d{0,18}`;
const NO_VALUE = String.raw`unsupported\s+payload\s+type`;
const WHOLE_NUMBER = new RegExp(`^(?:${NUMBER})$`);
/** One pattern for all the fields, with a number's rules in each, would be slow to compile. */
const BEFORE_VALUE =
  /^(?:\s+type=([0-9a-f]{1,8}))?(?:\s+min=(\S+))?(?:\s+max=(\S+))?(?:\s+step=(\S+))?(?:\s+default=(\S+))?/;
const FROM_VALUE = new RegExp(
  [
    String.raw`^(?:\s+value=(?:`,
    String.raw`(${NUMBER})(?:\s*\((.{0,48})\))?`,
    String.raw`|['‘](.*)['’]`,
    String.raw`|(?:\((-?\d{1,10}),\s?(-?\d{1,10})\)/)?(\d{1,10})x(\d{1,10})`,
    String.raw`|${NO_VALUE}))?`,
    String.raw`(?:\s+elems=\d{1,10})?`,
    String.raw`(?:\s+(?:dims=)?((?:\[\d{1,10}\]){1,4}))?`,
    String.raw`(?:\s+flags=([\w\s,-]{0,256}))?$`,
  ].join(""),
);
const ESCAPES = new Map(Object.entries({ n: "\n", r: "\r", f: "\f", t: "\t" }));

/** Returns nothing unless all of the text is understood. */
export function parseControlLine(text: string): ControlLine | undefined {
  const [, name = "", id, typeName = "", rest] = CONTROL.exec(text) ?? [];
  if (rest === undefined || hasType(rest)) return undefined;
  const fields = fieldsOf(` ${rest}`.trimEnd());
  if (!fields) return undefined;

  const type = typeOf(typeName, fields.code);
  const { flags, unknownFlags } = parseFlags(fields.flags ?? "");
  const control: Listed = { name, type, flags };
  // A name with no ASCII letter or digit prints as nothing, which leaves the ID in its place.
  if (id !== undefined || /^0x[0-9a-f]{8}$/.test(name)) control.id = Number(id ?? name);
  const dims = dimsOf(control, fields);
  Object.assign(control, rangeOf(type, fields, dims !== undefined), dims && { dims });
  const elementSize = elementSizeOf(control);
  if (elementSize !== undefined) control.elementSize = elementSize;

  if (!dims && !flags.includes("write-only") && type !== "button" && type !== "unknown") {
    const value = valueOf(type, fields);
    // Only a payload may go without a value. Any other line has been cut short, perhaps inside a number.
    if (value === undefined && (NUMBER_SIZES.has(type) || type === "string" || showsValue(fields))) return undefined;
    if (value !== undefined) control.value = value;
  }
  if ([control.value, control.min, control.max, control.step, control.default].some(isPast64Bits)) return undefined;
  return { control, unknownFlags, valueLabel: fields.label };
}

function fieldsOf(text: string): Fields | undefined {
  const before = BEFORE_VALUE.exec(text);
  const after = before && FROM_VALUE.exec(text.slice(before[0].length));
  if (!after || !before.slice(2).every(isNumberOrAbsent)) return undefined;
  const { 1: code, 2: min, 3: max, 4: step, 5: initial } = before;
  const { 1: number, 2: label, 3: string, 4: left, 5: top, 6: width, 7: height, 8: dims, 9: flags } = after;
  return { code, min, max, step, default: initial, number, label, text: string, left, top, width, height, dims, flags };
}

function isNumberOrAbsent(text: string | undefined): boolean {
  return text === undefined || WHOLE_NUMBER.test(text);
}

function isPast64Bits(value: Value | undefined): boolean {
  return typeof value === "bigint" && BigInt.asIntN(64, value) !== value;
}

function typeOf(name: string, code = "0"): ControlType {
  if (name !== "unknown") return TYPES.get(name) ?? "compound";
  const number = parseInt(code, 16);
  return TYPES_BY_CODE.get(number) ?? (number >= FIRST_COMPOUND_CODE ? "compound" : "unknown");
}

/** Old versions separate flags by spaces and write "readonly". Flags that a version does not know are in hex. */
function parseFlags(text: string): { flags: Flag[]; unknownFlags: string[] } {
  let bits = 0;
  const unknownFlags: string[] = [];
  for (const word of text.match(/[\w-]+/g) ?? []) {
    const bit = FLAGS.findIndex((flag) => flag === word || flag.replaceAll("-", "") === word);
    if (bit >= 0) bits |= 1 << bit;
    else if (/^0x[0-9a-f]{1,8}$/.test(word)) bits |= Number(word);
    else unknownFlags.push(word);
  }
  return { flags: flagsOf(bits), unknownFlags };
}

function dimsOf({ type, flags }: Listed, fields: Fields): number[] | undefined {
  if (fields.dims) return fields.dims.match(/\d+/g)?.map(Number);
  // u8, u16 and u32 have a payload even as one number. The other number types have one only as arrays.
  const isArray = isUnsigned(type) ? fields.number === undefined : NUMBER_SIZES.has(type);
  return isArray && flags.includes("has-payload") ? [] : undefined;
}

function isUnsigned(type: ControlType): boolean {
  return type === "u8" || type === "u16" || type === "u32";
}

function rangeOf(type: ControlType, fields: Fields, isArray: boolean): Range {
  const isZero = fields.min === "0" && fields.max === "0" && fields.step === "0";
  // Old versions ask through an ioctl that has no room for these ranges, and print zeros.
  if (type === "button" || (isZero && (isArray || type === "integer64" || isUnsigned(type)))) return {};
  const range: Range = type === "boolean" ? { min: 0n, max: 1n, step: 1n } : {};
  for (const key of RANGE_KEYS) {
    const text = fields[key];
    if (text !== undefined) range[key] = numberOf(type, text);
  }
  return range;
}

function elementSizeOf({ type, dims, max }: Listed): number | undefined {
  if (type === "string") return max === undefined ? undefined : Number(max) + 1;
  return dims || isUnsigned(type) ? (NUMBER_SIZES.get(type) ?? STRUCT_SIZES.get(type)) : STRUCT_SIZES.get(type);
}

function showsValue({ number, text, width }: Fields): boolean {
  return (number ?? text ?? width) !== undefined;
}

function valueOf(type: ControlType, { number, text, left, top, width, height }: Fields): Value | undefined {
  if (number !== undefined) {
    // An empty area, 0x0, reads like a number in hex.
    if (type === "area" && /^0x\d+$/.test(number)) return { width: 0, height: Number(number.slice(2)) };
    return NUMBER_SIZES.has(type) ? numberOf(type, number) : undefined;
  }
  if (text !== undefined) return type === "string" ? unescaped(text) : undefined;
  if (width === undefined) return undefined;
  const area = { width: Number(width), height: Number(height) };
  if (left === undefined) return type === "area" ? area : undefined;
  return type === "rectangle" ? { left: Number(left), top: Number(top), ...area } : undefined;
}

/** Some versions print a bitmask or a u32 with a sign. */
function numberOf(type: ControlType, text: string): bigint {
  return type === "bitmask" || type === "u32" ? BigInt.asUintN(32, BigInt(text)) : BigInt(text);
}

/** Undoes C escapes. A run of hex escapes is the bytes of UTF-8. */
function unescaped(text: string): string {
  return text.replace(/(?:\\x[0-9a-f]{2}){1,4096}|\\(.)/g, (escape: string, letter: string | undefined) =>
    letter === undefined
      ? Buffer.from(escape.replaceAll("\\x", ""), "hex").toString()
      : (ESCAPES.get(letter) ?? letter),
  );
}
