// From the paths on a command line to profiles.
import { lstatSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { looksLikeJson } from "../document/parse.ts";
import { orUndefined, reasonOf } from "../files/errors.ts";
import { readSource, STANDARD_INPUT, tooLarge } from "../files/read.ts";
import type { ProfileInput } from "../options.ts";
import { diagnosticsOf, error, note, Refusal, Unreadable, warning, type Diagnostic } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import { Source } from "../text/source.ts";
import { PROFILE_SECTION, type LoadedProfile } from "./profile.ts";
import { readProfile, realPath, type Reading } from "./read.ts";

export interface LoadedFile {
  file: string;
  /** Absent when the file cannot be understood, or is not to be applied. With errors, it serves only to find more. */
  profile?: LoadedProfile;
  savedPlan?: Source;
  /** It is camstate's own output, lying in a folder of profiles. */
  isOutput?: boolean;
  diagnostics: Diagnostic[];
  /** Those of the diagnostics that say only that a file could not be read. */
  unreadable?: Diagnostic[];
  /** The paths whose change would change it: the real ones, and the links that lead to them. */
  dependsOn: string[];
}

interface Read extends Reading {
  file: string;
  source?: Source;
  savedPlan?: Source;
  isOutput?: boolean;
}

export function isProfileName(name: string): boolean {
  // Backups and package managers' leftovers change the ending, but for git's mergetool, Emacs and sync clients.
  return (
    /^[^.#~].*\.(?:ya?ml|json)$/i.test(name) &&
    !/_(?:BACKUP|BASE|LOCAL|REMOTE)_\d+\.|\.sync-conflict-|conflicted copy/.test(name)
  );
}

export function isFolder(path: string): boolean {
  return path !== STANDARD_INPUT && (orUndefined(() => statSync(path).isDirectory()) ?? false);
}

export async function loadProfiles(inputs: readonly ProfileInput[]): Promise<LoadedFile[]> {
  const reads: Read[] = [];
  const seen = new Set<string>();
  for (const input of inputs) {
    if (typeof input !== "string") {
      const source = new Source(`<profile ${reads.length + 1}>`, JSON.stringify(input, undefined, 2));
      reads.push({ file: source.file, ...(await readProfile(source)) });
      continue;
    }
    const inFolder = isFolder(input);
    try {
      for (const file of inFolder ? filesIn(input) : [input]) {
        if (!seen.has(realPath(file))) reads.push(await readFile(file, inFolder));
        seen.add(realPath(file));
      }
    } catch (thrown) {
      reads.push(unread(input, thrown));
    }
  }
  const extended = new Set(reads.flatMap(({ bases }) => bases));
  const broken = reads.filter(
    ({ profile, diagnostics }) => !profile && diagnostics.some(({ severity }) => severity === "error"),
  );
  return reads.map((read) => withoutBase(read, extended, broken));
}

function filesIn(folder: string): string[] {
  try {
    const files = readdirSync(folder).filter(isProfileName).sort();
    return files.map((name) => join(folder, name)).filter((file) => !isFolder(file));
  } catch (thrown) {
    throw new Unreadable(
      error("unreadable", `cannot read ${folder}: ${reasonOf(thrown)}`, "Make it readable for this user."),
    );
  }
}

async function readFile(file: string, inFolder: boolean): Promise<Read> {
  try {
    return await readText(readSource(file, LIMITS.recordBytes, inFolder), inFolder);
  } catch (thrown) {
    return unread(file, thrown);
  }
}

function unread(file: string, thrown: unknown): Read {
  const diagnostics = diagnosticsOf(thrown);
  return { file, diagnostics, unreadable: thrown instanceof Unreadable ? diagnostics : [], bases: [] };
}

export async function readText(source: Source, inFolder: boolean): Promise<Read> {
  const { file } = source;
  const kind = looksLikeJson(source) ? ownKind(source.text) : undefined;
  if (!kind && Buffer.byteLength(source.text) > LIMITS.fileBytes) throw tooLarge(file, LIMITS.fileBytes);
  if (!kind && /^[ \t]*\w{1,40}(?: 0x[\da-f]{8})? \((?:int|bool|menu)\) *: /m.test(source.text.slice(0, 8192))) {
    throw new Refusal(error("wrong-kind", `${file} is a v4l2-ctl listing, not a profile`, useAsDevice(file)));
  }
  if (!kind) {
    const reading = await readProfile(source);
    if (!reading.profile && mayBeForeign(source)) {
      reading.diagnostics.push(
        note(
          "maybe-foreign",
          `${file} may be a script or another tool's file`,
          `To turn it into a profile, run:\ncamstate import ${file}`,
        ),
      );
    }
    return { file, source, ...reading };
  }
  if (inFolder) {
    return {
      file,
      isOutput: true,
      diagnostics: [note("not-a-profile", `${file} is left out: it is camstate's own output, not a profile`)],
      bases: [],
    };
  }
  if (kind === "saved-plan") return { file, savedPlan: source, diagnostics: [], bases: [] };
  const fix = kind === "snapshot" ? useAsDevice(file) : "Name a profile, or a plan saved with plan --out.";
  throw new Refusal(error("wrong-kind", `${file} is camstate's ${kind} output, not a profile`, fix));
}

function mayBeForeign({ file, text }: Source): boolean {
  return !/\.(?:ya?ml|json)$/i.test(file) && text.trim() !== "" && !PROFILE_SECTION.test(text);
}

function useAsDevice(file: string): string {
  return `Use it as a device, with -d. For a profile, run:\ncamstate capture -d ${file}`;
}

/** Saved plans, snapshots, schemas and reports tend to lie beside profiles. */
function ownKind(text: string): string | undefined {
  if (/"\$schema"\s*:\s*"http:\/\/json-schema\.org\//.test(text)) return "schema";
  return /"kind"\s*:\s*"(saved-plan|snapshot|plan|apply|validate|devices)"/.exec(text)?.[1];
}

function mayExtend({ file, source, unreadable = [] }: Read, base: string): boolean {
  if (!source) return dirname(file) === dirname(base) && orUndefined(() => lstatSync(file)) !== undefined;
  // A base that could not be read may be this one, misspelt.
  return source.text.includes(basename(base)) || unreadable.length > 0;
}

/** A file with no match that another file extends is only a base. By itself it would go to any camera. */
function withoutBase(read: Read, extended: ReadonlySet<string>, broken: readonly Read[]): LoadedFile {
  const { file, profile, savedPlan, isOutput, diagnostics, unreadable, bases, baseNames = [] } = read;
  const dependsOn = [...new Set([realPath(file), ...bases, resolve(file), ...baseNames])];
  const loaded = { file, savedPlan, isOutput, diagnostics, unreadable, dependsOn };
  if (!profile || profile.entries.some(({ match }) => Object.keys(match).length > 0)) return { ...loaded, profile };
  if (extended.has(profile.path)) return loaded;
  const suspect = broken.find((other) => mayExtend(other, file));
  if (!suspect) return { ...loaded, profile };
  const doubt = warning(
    "maybe-a-base",
    `${file} is left out: it has no match, and ${suspect.file} may extend it`,
    `Mend ${suspect.file}.`,
  );
  return { ...loaded, diagnostics: [...diagnostics, doubt] };
}
