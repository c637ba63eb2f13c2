// Which profile each device gets.
import { labelOf, type Candidate } from "../device/candidate.ts";
import type { MatchKey } from "../device/identity.ts";
import { compareSpecificity, describeMatch, failingKeys, fits, keysOf, unknownKeys } from "../device/match.ts";
import { placeOf } from "../document/node.ts";
import type { Entry, LoadedProfile } from "../profile/profile.ts";
import { error, note, type Diagnostic } from "../text/diagnostic.ts";
import { listOf, shorten } from "../text/words.ts";

export interface Target {
  entry: Entry;
  candidate: Candidate;
}

export interface Assignment {
  profile: LoadedProfile;
  targets: Target[];
  /** The entries that need a device and have none. */
  missing: Entry[];
  /** The entries whose every device goes to another file. */
  overridden: Entry[];
  /** It has no match, and there are several devices. */
  ambiguous?: boolean;
  diagnostics: Diagnostic[];
}

export interface DeviceChoice {
  /** The devices that a match can find. */
  present: readonly Candidate[];
  /** The devices named with -d. */
  chosen?: readonly Candidate[];
  /** The chosen device was not picked by a person, and so is no reason to give it a profile with no match. */
  announced?: boolean;
  /** Those present that have controls, for a profile with no match. */
  usable: readonly Candidate[];
}

interface Claim extends Target {
  assignment: Assignment;
}

/** Profiles that fit no chosen device are left out. With `contest` off, every profile keeps every device that it fits. */
export function assign(profiles: readonly LoadedProfile[], choice: DeviceChoice, contest = true): Assignment[] {
  const { chosen } = choice;
  const concerned = profiles.filter(
    ({ entries }) => !chosen || entries.some((entry) => chosenFor(entry, choice).length > 0),
  );
  const assignments = concerned.map(unassigned);
  const claims = assignments.flatMap((assignment) =>
    assignment.profile.entries.flatMap((entry) =>
      devicesFor(entry, assignment, choice).map((candidate) => ({ assignment, entry, candidate })),
    ),
  );
  // A file that a chosen device pulls in must not take another device from the profile that owns it.
  const bystanders = profiles
    .filter((profile) => !concerned.includes(profile))
    .flatMap((profile) => bystanderClaims(profile, claims));
  const all = [...claims, ...bystanders];
  for (const claim of claims) {
    const rivals = contest ? all.filter((other) => other !== claim && competes(claim, other)) : [];
    if (wins(claim, rivals)) claim.assignment.targets.push({ entry: claim.entry, candidate: claim.candidate });
  }
  for (const assignment of assignments) {
    const isLost = ({ candidate }: Claim): boolean => !assignment.targets.some((each) => each.candidate === candidate);
    assignment.overridden = assignment.profile.entries.filter((entry) => {
      const own = claims.filter((claim) => claim.assignment === assignment && claim.entry === entry);
      return own.length > 0 && own.every(isLost);
    });
  }
  return assignments;
}

function unassigned(profile: LoadedProfile): Assignment {
  return { profile, targets: [], missing: [], overridden: [], diagnostics: [] };
}

/** udev announces codecs and nodes with no controls too, and a profile with no match is not for those. */
function chosenFor({ match }: Entry, { chosen = [], announced, usable }: DeviceChoice): Candidate[] {
  const needsUsable = announced && keysOf(match).length === 0;
  return chosen.filter((each) => fits(match, each) && (!needsUsable || usable.includes(each)));
}

function bystanderClaims(profile: LoadedProfile, claims: readonly Claim[]): Claim[] {
  const assignment = unassigned(profile);
  const claimed = [...new Set(claims.map(({ candidate }) => candidate))];
  return profile.entries.flatMap((entry) =>
    claimed.filter((candidate) => fits(entry.match, candidate)).map((candidate) => ({ assignment, entry, candidate })),
  );
}

function devicesFor(entry: Entry, assignment: Assignment, choice: DeviceChoice): readonly Candidate[] {
  const { present, chosen, announced, usable } = choice;
  const { diagnostics, profile } = assignment;
  const matchless = keysOf(entry.match).length === 0;
  if (matchless && (!chosen || announced) && usable.length > 1) {
    const list = usable.map((candidate) => `  ${labelOf(candidate)}`).join("\n");
    const fix = `Choose one with -d, or add a match that camstate devices prints:\n${list}`;
    diagnostics.push(
      error("ambiguous-device", `${profile.file} has no match, and there are ${usable.length} devices`, fix),
    );
    assignment.ambiguous = true;
    return [];
  }
  const named = chosenFor(entry, choice);
  const found = named.length > 0 ? named : (matchless ? usable : present).filter((each) => fits(entry.match, each));
  if (found.length > 0) return found;
  const summary = `the entry for ${describeMatch(entry.match)} in ${profile.file} is skipped`;
  if (chosen?.some(({ recording }) => recording)) {
    diagnostics.push(note("skipped", `${summary}: no recorded device fits it`));
  } else if (entry.optional) diagnostics.push(note("skipped", `${summary}: its device is absent`));
  else assignment.missing.push(entry);
  return [];
}

/** A recording with no serial fits both the left and the right camera's match, and yet they do not want the same camera. */
function competes(a: Claim, b: Claim): boolean {
  if (a.candidate !== b.candidate) return false;
  if (!a.candidate.recording) return true;
  const unknown = (claim: Claim): string =>
    JSON.stringify(unknownKeys(claim.entry.match, claim.candidate).map((key) => [key, claim.entry.match[key]]));
  return unknown(a) === unknown(b);
}

function lead(a: Claim, b: Claim): number {
  const extendsOther = (child: Claim, base: Claim): number =>
    Number(child.assignment.profile.bases.includes(base.assignment.profile.path));
  return compareSpecificity(a.entry.match, b.entry.match) || extendsOther(a, b) - extendsOther(b, a);
}

function wins(claim: Claim, rivals: readonly Claim[]): boolean {
  const { assignment, entry, candidate } = claim;
  const label = labelOf(candidate);
  const named = (each: Claim): string => `${each.assignment.profile.file} (${describeMatch(each.entry.match)})`;
  const place = placeOfKey(entry, keysOf(entry.match)[0]);
  const better = rivals.find((rival) => lead(rival, claim) > 0);
  const equal = rivals.find((rival) => lead(rival, claim) === 0);
  const ignored = candidate.recording ? unknownKeys(entry.match, candidate) : [];
  if (better) {
    const reason = compareSpecificity(better.entry.match, entry.match) > 0 ? "is more specific than" : "extends";
    assignment.diagnostics.push(note("overridden", `${label} gets ${named(better)}, which ${reason} ${named(claim)}`));
  } else if (equal) {
    const fix = "Make one match more specific, with a serial or a port, or merge the two.";
    assignment.diagnostics.push(
      error("ambiguous-profile", `${named(claim)} and ${named(equal)} fit ${label} equally well`, fix, place),
    );
  } else if (ignored.length > 0) {
    const summary = `${candidate.recording} has no record of ${listOf(ignored, "or")}, so that part of the match in ${named(claim)} is ignored`;
    assignment.diagnostics.push(note("unchecked", summary));
  }
  return !better && !equal;
}

/** Says what the match wanted, and how each device falls short of it. */
export function noDevice(
  entry: Entry,
  file: string,
  candidates: readonly Candidate[],
  remedy = "Plug it in",
): Diagnostic {
  const lines = candidates.map((candidate) => {
    const has = failingKeys(entry.match, candidate).map((key) =>
      candidate.identity[key] ? `${key} ${shorten(candidate.identity[key])}` : `no ${key}`,
    );
    return `  ${labelOf(candidate)}${has.length > 0 ? ` has ${listOf(has, "and")}` : ""}`;
  });
  const fix =
    lines.length > 0
      ? `${remedy}, or mend the match. camstate devices prints one for each device:\n${lines.join("\n")}`
      : NO_DEVICES_FIX;
  const wanted =
    keysOf(entry.match).length > 0 ? `matches ${describeMatch(entry.match)} in ${file}` : `is present for ${file}`;
  const [closest = keysOf(entry.match)] = candidates
    .map((candidate) => failingKeys(entry.match, candidate))
    .sort((a, b) => a.length - b.length);
  return error("no-device", `no device ${wanted}`, fix, placeOfKey(entry, closest[0]));
}

function placeOfKey({ matchNodes }: Entry, key: MatchKey | undefined): Diagnostic["source"] {
  const node = key && matchNodes[key];
  return node && placeOf(node);
}

export const NO_DEVICES_FIX = "Plug in a camera, or use a recorded one with -d FILE. ";
