// Which part of a profile's own file holds the settings that a device gets.
import { labelOf, type Candidate } from "../device/candidate.ts";
import { compareSpecificity, describeMatch, fits } from "../device/match.ts";
import { field, placeOf, scalar, type Node } from "../document/node.ts";
import { noDevice } from "../plan/assign.ts";
import type { Entry, LoadedProfile } from "../profile/profile.ts";
import { error, NoDevice, Refusal } from "../text/diagnostic.ts";
import { mapping, type Assignment, type Path } from "./tree.ts";

/** Throws Refusal when the device gets none. */
export function entryFor({ file, entries }: LoadedProfile, candidate: Candidate): Entry {
  const fitting = entries.filter(({ match }) => fits(match, candidate));
  const [best, next] = fitting.sort((a, b) => compareSpecificity(b.match, a.match));
  if (!best) {
    const remedy = "Save into another file, name another device with -d";
    throw new NoDevice(...entries.map((entry) => noDevice(entry, file, [candidate], remedy)));
  }
  if (!next || compareSpecificity(best.match, next.match) > 0) return best;
  const summary = `the entries for ${describeMatch(best.match)} and for ${describeMatch(next.match)} in ${file} fit ${labelOf(candidate)} equally well`;
  const fix = candidate.recording
    ? "The recording cannot tell them apart. Use the camera itself, or a snapshot of it."
    : "Make one match more specific, with a serial or a port, or merge the two.";
  const [node] = Object.values(next.matchNodes);
  throw new Refusal(error("ambiguous-profile", summary, fix, node && placeOf(node)));
}

/** The path to each entry's sections, and the entries to add first, for those that only a base lists. */
export function locate(
  profile: LoadedProfile,
  root: Node,
  wanted: readonly Entry[],
): { paths: Map<Entry, Path>; additions: Assignment[] } {
  const { entries, file } = profile;
  const devices = field(root, "devices");
  const own = devices?.kind === "list" ? devices.items.length : 0;
  const section = ["match", "controls", "stream"].map((name) => field(root, name)).find(Boolean);
  if (own === 0 && (entries.length === 1 || section)) {
    if (entries.every((entry) => wanted.includes(entry))) {
      return { paths: new Map(wanted.map((entry) => [entry, []])), additions: [] };
    }
    const summary = `a setting in ${file} would go to all ${entries.length} devices of the file that it extends`;
    const fix = "Leave out -d to set them all, save into that file, or list the devices here under devices:.";
    throw new Refusal(error("shared-setting", summary, fix, placeOf(field(root, "extends") ?? root)));
  }
  const [paths, additions] = [new Map<Entry, Path>(), [] as Assignment[]];
  for (const entry of new Set(wanted)) {
    // The file's own entries come after those that it only inherits.
    const index = entries.indexOf(entry) - (entries.length - own);
    const path = ["devices", index >= 0 ? index : own + additions.length];
    paths.set(entry, path);
    if (index >= 0) continue;
    const match = mapping(Object.entries(entry.match).map(([key, text]) => [key, scalar(text, true)]));
    additions.push({ path: [...path, "match"], value: match });
  }
  return { paths, additions };
}
