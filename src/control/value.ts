export interface Area {
  width: number;
  height: number;
}

export interface Rectangle extends Area {
  left: number;
  top: number;
}

export interface Bytes {
  hex: string;
}

/** Booleans, menu indexes and bitmasks (unsigned) are numbers too. An array is flat, last dimension fastest. */
export type Value = bigint | bigint[] | string | Area | Rectangle | Bytes;

function numbersOf(value: Exclude<Value, string | Bytes>): bigint[] {
  if (typeof value === "bigint") return [value];
  if (Array.isArray(value)) return value;
  const corner = "left" in value ? [value.left, value.top] : [];
  return [...corner, value.width, value.height].map(BigInt);
}

export function isBytes(value: Value): value is Bytes {
  return typeof value === "object" && "hex" in value;
}

/** An unknown value equals nothing. The tolerance holds for each number in the value. */
export function sameValue(a: Value | undefined, b: Value | undefined, tolerance = 0n): boolean {
  if (a === undefined || b === undefined) return false;
  if (typeof a === "string" || typeof b === "string") return a === b;
  if (isBytes(a) || isBytes(b)) return isBytes(a) && isBytes(b) && a.hex === b.hex;
  const [left, right] = [numbersOf(a), numbersOf(b)];
  return left.length === right.length && left.every((number, at) => distance(number, right[at] ?? 0n) <= tolerance);
}

export function distance(a: bigint, b: bigint): bigint {
  return a > b ? a - b : b - a;
}
