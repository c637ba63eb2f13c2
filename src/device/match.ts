import { fitsPattern } from "../text/wildcard.ts";
import type { Candidate } from "./candidate.ts";
import { hasOwnSerial, MATCH_KEYS, type Match, type MatchKey } from "./identity.ts";

const RANK: Record<MatchKey, number> = {
  path: 4,
  serial: 4,
  port: 3,
  bus: 3,
  usb: 2,
  card: 2,
  driver: 1,
  interface: 1,
};

export function keysOf(match: Match): MatchKey[] {
  return MATCH_KEYS.filter((key) => match[key] !== undefined);
}

function fitsKey(match: Match, key: MatchKey, candidate: Candidate): boolean | undefined {
  const pattern = match[key] ?? "*";
  if (key === "path") return candidate.isAt(pattern);
  const text = candidate.identity[key];
  if (text === undefined) return undefined;
  // sysfs and udev write interface 2 as 02.
  if (key === "interface") return text !== "" && fitsPattern(pattern.replace(/^0(?=\d)/, ""), text);
  return text !== "" && fitsPattern(key === "usb" ? pattern.toLowerCase() : pattern, text);
}

/** A key that the candidate has no record of does not count against it. */
export function fits(match: Match, candidate: Candidate): boolean {
  return failingKeys(match, candidate).length === 0;
}

export function failingKeys(match: Match, candidate: Candidate): MatchKey[] {
  return keysOf(match).filter((key) => fitsKey(match, key, candidate) === false);
}

export function unknownKeys(match: Match, candidate: Candidate): MatchKey[] {
  return keysOf(match).filter((key) => fitsKey(match, key, candidate) === undefined);
}

/** Positive when `a` is the more specific: by its strongest key, then by the number of keys, then by the next strongest. */
export function compareSpecificity(a: Match, b: Match): number {
  const [left, right] = [specificity(a), specificity(b)];
  return left.map((rank, at) => rank - (right[at] ?? 0)).find((lead) => lead !== 0) ?? 0;
}

function specificity(match: Match): number[] {
  const ranks = keysOf(match).map((key) => RANK[key]);
  return [Math.max(0, ...ranks), ranks.length, ...ranks.sort((a, b) => b - a)];
}

export function describeMatch(match: Match): string {
  const pairs = keysOf(match).map((key) => `${key} ${match[key]}`);
  return pairs.join(", ") || "no match";
}

/** The most durable match that fits this device and none of the others. */
export function uniqueMatch(candidate: Candidate, present: readonly Candidate[]): Match {
  const { usb, serial, port, card, driver, bus, path } = candidate.identity;
  const model = usb ? { usb } : known({ card, driver });
  const hardware: Match = { ...model, ...(hasOwnSerial(candidate.identity) ? { serial } : known({ port })) };
  if (candidate.recording) return hardware;
  const placed = usb ? hardware : { ...hardware, ...known({ bus }) };
  // One piece of hardware can have several nodes: a colour and an infrared camera, or video and VBI.
  const paths = [path?.replace(/\d+$/, "*"), ...candidate.links("by-path")];
  const choices = [
    hardware,
    placed,
    // Before the name, which is cut off at 31 characters and has changed between kernels.
    { ...placed, ...known({ interface: candidate.identity.interface }) },
    { ...placed, ...known({ card }) },
    ...paths.map((each) => ({ ...placed, path: each })),
  ];
  const others = present.filter((other) => other.identity.path !== path);
  const unique = choices.slice(usb ? 0 : 1).find((match) => !others.some((other) => fits(match, other)));
  return unique ?? { ...placed, path };
}

function known(match: Match): Match {
  return Object.fromEntries(Object.entries(match).filter(([, text]) => text));
}
