// The way back from an apply, on disk before its first write. One small file for each device.

import { mkdirSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { hasOwnSerial, type Candidate } from "../device/candidate.ts";
import { modelKey, placeKey } from "../device/identity.ts";
import { readRecord } from "../document/record.ts";
import { orUndefined } from "../files/errors.ts";
import { readSource } from "../files/read.ts";
import { replaceFile } from "../files/write.ts";
import type { JournalRecord } from "../generated/types.ts";
import { validate } from "../generated/validate-journal.js";
import { diagnosticsOf, error, Refusal } from "../text/diagnostic.ts";
import { toJson } from "../text/escape.ts";
import { LIMITS } from "../text/limits.ts";

export const SYSTEM_STATE_FOLDER = "/var/lib/camstate";
const MOST_FILES = 64;
const FORMAT = { kind: "journal", noun: "a journal", remedy: "", validate };

export function stateFolder(environment: NodeJS.ProcessEnv = process.env, user = process.geteuid?.()): string {
  const [fromSystemd] = environment["STATE_DIRECTORY"]?.split(":") ?? [];
  if (fromSystemd) return fromSystemd;
  if (user === 0) return SYSTEM_STATE_FOLDER;
  const xdg = environment["XDG_STATE_HOME"];
  return join(xdg && isAbsolute(xdg) ? xdg : join(orUndefined(homedir) ?? "/", ".local/state"), "camstate");
}

/** 64-bit FNV-1a. Loading node:crypto would cost more than all the rest of the journal. */
function digest(text: string): string {
  const hash = Buffer.from(text).reduce(
    (sum, byte) => BigInt.asUintN(64, (sum ^ BigInt(byte)) * 0x100000001b3n),
    0xcbf29ce484222325n,
  );
  return hash.toString(16).padStart(16, "0");
}

export class Journal {
  readonly folder: string;
  /** Marks the records of one command, which `undo` takes back together. */
  readonly run = `${Date.now()}-${process.pid}`;

  constructor(folder: string = stateFolder()) {
    this.folder = folder;
  }

  /** Throws Refusal when the record is damaged. */
  async find(candidate: Candidate): Promise<JournalRecord | undefined> {
    const [path] = this.#pathsOf(candidate);
    return path === undefined ? undefined : read(path);
  }

  /** The records of the last command that changed something. Throws Refusal when the newest is damaged. */
  async lastRun(): Promise<JournalRecord[]> {
    const [newest, ...older] = this.#files(".json");
    if (newest === undefined) return [];
    const readable = await Promise.all(
      older.map((path) => read(path).catch((thrown: unknown) => void diagnosticsOf(thrown))),
    );
    const records = [await read(newest), ...readable.filter((record) => record !== undefined)];
    // A rollback or an undo rewrites a file, so its age is not its apply's.
    const last = records.reduce((latest, record) => (record.time > latest.time ? record : latest));
    return records.filter(({ run }) => run === last.run);
  }

  /** Throws as fs does. With no record, forgets the device. */
  save(candidate: Candidate, record: JournalRecord | undefined): void {
    const path = this.#ownPath(candidate);
    if (record) {
      mkdirSync(this.folder, { recursive: true });
      replaceFile(path, `${toJson(record)}\n`);
    }
    const stale = [...this.#pathsOf(candidate), ...this.#files("").slice(MOST_FILES)];
    for (const other of stale) if (other !== path || !record) rmSync(other, { force: true });
  }

  /** Keeps a damaged record for a person to look at. */
  setAside(candidate: Candidate): void {
    for (const path of this.#pathsOf(candidate)) orUndefined(() => renameSync(path, `${path}.damaged`));
  }

  #ownPath({ identity }: Candidate): string {
    return join(this.folder, `journal-${digest(modelKey(identity))}-${digest(placeKey(identity))}.json`);
  }

  /** A camera with a serial of its own finds the record that it left at another port. */
  #pathsOf(candidate: Candidate): string[] {
    const own = this.#ownPath(candidate);
    const stem = own.slice(0, own.lastIndexOf("-"));
    return this.#files(".json").filter((path) => path === own || (hasOwnSerial(candidate) && path.startsWith(stem)));
  }

  /** Newest first. Without an ending, also damaged records and the temporary files of a crash. */
  #files(ending: string): string[] {
    const names = (orUndefined(() => readdirSync(this.folder)) ?? []).filter(
      (name) => /^\.?journal-/.test(name) && name.endsWith(ending),
    );
    const files = names
      .map((name) => join(this.folder, name))
      .map((path) => ({ path, time: orUndefined(() => statSync(path).mtimeMs) ?? 0 }));
    return files.toSorted((a, b) => b.time - a.time).map(({ path }) => path);
  }
}

async function read(path: string): Promise<JournalRecord> {
  try {
    return await readRecord<JournalRecord>(readSource(path, LIMITS.recordBytes, true), FORMAT);
  } catch (thrown) {
    const [cause] = diagnosticsOf(thrown);
    if (cause?.code === "newer-version" || cause?.code === "unreadable") throw thrown;
    const fix =
      "The state before the last apply is lost. Apply a profile, which starts a new journal, or delete the file.";
    throw new Refusal(error("damaged-journal", `the journal ${path} is damaged`, fix));
  }
}
