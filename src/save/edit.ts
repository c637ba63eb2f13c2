// From a profile's bytes and a device's changes to the new bytes. It reads the profile's bases, and writes nothing.
import type { Control } from "../control/control.ts";
import { isStreamId } from "../control/ids.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import type { Match } from "../device/identity.ts";
import { isNull, scalar, type Node } from "../document/node.ts";
import type { StreamMode } from "../generated/types.ts";
import { planDevice } from "../plan/plan.ts";
import { readText } from "../profile/load.ts";
import type { Entry, LoadedProfile } from "../profile/profile.ts";
import { formatOf, writeProfile } from "../profile/write.ts";
import { distinct, error, hasErrors, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import { shorten } from "../text/words.ts";
import { spliceBytes } from "./bytes.ts";
import { changedLines, type ChangedLine } from "./diff.ts";
import { setValues, sourceOf, treeOf } from "./document.ts";
import { entryFor, locate } from "./entry.ts";
import type { ProfileFile } from "./file.ts";
import { insertion } from "./insert.ts";
import { linesFor, type SettingToSave } from "./settings.ts";
import { sameTree, valueAt, type Assignment } from "./tree.ts";

export interface DeviceChanges {
  candidate: Candidate;
  /** What a new file gets. */
  match: Match;
  /** The device, before or after the change: at least the controls that the profile and the settings name, and their modes. */
  controls: readonly Control[];
  /** The device's modes, to check the profile's stream against. That needs the stream among `controls` too. */
  modes?: StreamMode[];
  settings: readonly SettingToSave[];
  stream?: Partial<Record<"pixel_format" | "size" | "fps", string>>;
}

export interface ProfileEdit {
  file: string;
  /** Absent when there is no such file yet. */
  before?: Buffer;
  after: Buffer;
  /** `after`, decoded. */
  text: string;
  lines: ChangedLine[];
  /** The warnings that an apply of the new profile will give. */
  diagnostics: Diagnostic[];
}

/** Throws Refusal when the file is no sound profile for these devices, or would not be one afterwards. */
export async function editProfile(original: ProfileFile, changes: readonly DeviceChanges[]): Promise<ProfileEdit> {
  const { file, bytes: before } = original;
  const old = before ?? Buffer.alloc(0);
  const start = isEmpty(original) ? withMatch(file, old, changes) : old;
  const assignments = await assignmentsFor(file, start, changes);
  const after = await setValues(file, start, assignments);
  if (!after) {
    const summary = `cannot change ${file} without changing the meaning of its other lines`;
    throw new Refusal(error("unsavable", summary, "Edit it by hand, or save into a new file that extends it."));
  }
  const profile = await soundProfile(file, after);
  const diagnostics = distinct(changes.flatMap((each) => problemsOn(profile, each)));
  if (hasErrors(diagnostics)) throw new Refusal(...diagnostics);
  const { text } = sourceOf(file, after);
  return { file, before, after, text, lines: changedLines(sourceOf(file, old).text, text), diagnostics };
}

/** Nothing for a file that is new, or holds only comments. Throws Refusal for one with errors. */
export async function profileIn(original: ProfileFile): Promise<LoadedProfile | undefined> {
  return original.bytes && !isEmpty(original) ? soundProfile(original.file, original.bytes) : undefined;
}

function isEmpty({ file, bytes }: ProfileFile): boolean {
  const lines = bytes ? sourceOf(file, bytes).text.split("\n") : [];
  return lines.every((line) => /^\s*(?:#.*)?$/.test(line));
}

async function soundProfile(file: string, bytes: Buffer): Promise<LoadedProfile> {
  const { profile, savedPlan, diagnostics } = await readText(sourceOf(file, bytes), false);
  if (savedPlan) throw new Refusal(error("wrong-kind", `${file} is a saved plan`, "Name a profile to save into."));
  if (!profile || hasErrors(diagnostics)) throw new Refusal(...diagnostics);
  return profile;
}

function withMatch(file: string, bytes: Buffer, changes: readonly DeviceChanges[]): Buffer {
  const { text } = sourceOf(file, bytes);
  const comments = changes.flatMap(({ candidate }) => candidate.identity.card || []);
  const entries = changes.map(({ match }) => ({ match, settings: [] }));
  const draft = writeProfile({ comments: text.trim() ? [] : comments, entries }, formatOf(file));
  // One setting a line, as in YAML.
  const opened = draft.replace(/^( *)"controls": \{\}/gm, '$1"controls": {\n$1}');
  return spliceBytes(bytes, [insertion(text.length, /[^\n]$/.test(text) ? `\n${opened}` : opened)]);
}

async function assignmentsFor(file: string, bytes: Buffer, changes: readonly DeviceChanges[]): Promise<Assignment[]> {
  const profile = await soundProfile(file, bytes);
  const root = (await treeOf(sourceOf(file, bytes))) ?? scalar("");
  const targets = changes.map((each) => ({ ...each, entry: entryFor(profile, each.candidate) }));
  const entries = targets.map(({ entry }) => entry);
  const { paths, additions } = locate(profile, root, entries);
  const assignments = targets.flatMap(({ entry, candidate, controls, settings, stream }) => {
    const path = paths.get(entry) ?? [];
    const section = valueAt(root, [...path, "controls"]);
    const under = (name: string, lines: [string, Node][]): Assignment[] =>
      lines.map(([key, value]) => ({ path: [...path, name, key], value }));
    const destination = { section, layers: entry.layers, controls, driver: candidate.identity.driver };
    return [
      ...under("stream", streamLines(stream, valueAt(root, [...path, "stream"]), entry)),
      ...under("controls", linesFor(settings, destination)),
    ];
  });
  refuseDisagreement(file, assignments);
  return [...additions, ...assignments];
}

/** A section that is null drops all that it inherits. Once it has a key, it takes a null for each other one. */
function streamLines(stream: DeviceChanges["stream"], section: Node | undefined, { layers }: Entry): [string, Node][] {
  const given = Object.entries(stream ?? {});
  const inherited = given.length > 0 && section && isNull(section) ? layers.flat() : [];
  const dropped = inherited.filter((each) => each.stream && each.value).map(({ key }) => [key.text, "null"] as const);
  return [...new Map([...dropped, ...given])].map(([key, text]) => [key, scalar(text)]);
}

function refuseDisagreement(file: string, assignments: readonly Assignment[]): void {
  const last = new Map(assignments.map(({ path, value }) => [JSON.stringify(path), value]));
  const lost = assignments.find(({ path, value }) => !sameTree(last.get(JSON.stringify(path)), value));
  if (!lost) return;
  const summary = `${file} has one ${shorten(String(lost.path.at(-1)))} for several devices, and their values differ`;
  throw new Refusal(error("shared-setting", summary, "Name one with -d, or give each an entry under devices:."));
}

function problemsOn(profile: LoadedProfile, { candidate, controls, modes }: DeviceChanges): Diagnostic[] {
  const { layers } = entryFor(profile, candidate);
  // That a program is streaming just now is no fault of the file.
  const idle = controls.map((control) => ({ ...control, flags: control.flags.filter((flag) => flag !== "grabbed") }));
  const { identity, recording } = candidate;
  const request = {
    layers,
    label: labelOf(candidate),
    driver: identity.driver,
    recorded: recording !== undefined,
    stream: controls.some(({ id }) => isStreamId(id)),
    streamFacts: { modes },
  };
  return planDevice(request, idle).diagnostics.filter(({ severity }) => severity !== "note");
}
