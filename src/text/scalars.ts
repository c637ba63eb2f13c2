const LONGEST_NUMBER = 80;
/** No number has one of these, in any base. */
const IN_NO_NUMBER = /[g-np-wyz%]/i;
const DECIMAL = /^([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,2}))?$/i;
const OTHER_BASE = /^([-+]?)(0x[\da-f]+|0b[01]+|0o[0-7]+)$/i;

/** An exact number: `units / scale`, where the scale is 1 for a whole one. */
export interface Decimal {
  units: bigint;
  scale: bigint;
}

export function parseDecimal(written: string): Decimal | undefined {
  if (written.length > LONGEST_NUMBER) return undefined;
  // Each pattern takes start-up time to compile, and most numbers and labels need none.
  const plain = Number(written);
  if (Number.isSafeInteger(plain) && String(plain) === written) return { units: BigInt(plain), scale: 1n };
  if (IN_NO_NUMBER.test(written)) return undefined;
  const text = written
    .trim()
    .replace(/^[\u2212\u2013]/, "-")
    .replace(/(?<=[\da-f])_(?=[\da-f])/gi, "");
  const [, baseSign, based] = OTHER_BASE.exec(text) ?? [];
  if (based) return { units: baseSign === "-" ? -BigInt(based) : BigInt(based), scale: 1n };
  const [, sign, whole = "", fraction = "", exponent = "0"] = DECIMAL.exec(text) ?? [];
  if (whole + fraction === "") return undefined;
  const shift = BigInt(Number(exponent) - fraction.length);
  const units = BigInt(`${sign === "-" ? "-" : ""}${whole}${fraction}`) * (shift > 0n ? 10n ** shift : 1n);
  const scale = shift < 0n ? 10n ** -shift : 1n;
  return units % scale === 0n ? { units: units / scale, scale: 1n } : { units, scale };
}

/** `010` is eight to v4l2-ctl and ten to most people. */
export function hasLeadingZero(text: string): boolean {
  return /^[-+]?0\d+$/.test(text.trim());
}

export function parseWhole(text: string): bigint | undefined {
  const number = parseDecimal(text);
  return number?.scale === 1n && !hasLeadingZero(text) ? number.units : undefined;
}

/** The words for true and false. 1 and 0 are numbers, and left to the caller. */
export function parseSwitch(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  if (["true", "on", "yes"].includes(word)) return true;
  return ["false", "off", "no"].includes(word) ? false : undefined;
}
