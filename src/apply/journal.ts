// The way back from an apply, on disk before its first write. One small file for each device.

import { mkdirSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import type { Candidate } from "../device/candidate.ts";
import { hasOwnSerial, modelKey, placeKey, type Identity } from "../device/identity.ts";
import { NewerVersion, readRecord } from "../document/record.ts";
import { orUndefined } from "../files/errors.ts";
import { SYSTEM_STATE_FOLDER } from "../files/places.ts";
import { readSource } from "../files/read.ts";
import { replaceFile } from "../files/write.ts";
import type { JournalRecord } from "../generated/types.ts";
import { validate } from "../generated/validate-journal.js";
import { diagnosticsOf, error, Refusal, Unreadable, type Diagnostic } from "../text/diagnostic.ts";
import { toJson } from "../text/escape.ts";
import { LIMITS } from "../text/limits.ts";

const MOST_FILES = 64;
/** A record, a damaged one, or the temporary file of a crash. The folder may hold other people's files too. */
const OWN_NAME = /^\.?journal-[\da-f]{16}-[\da-f]{16}(?:-twin)?\.json(?:\.damaged|\.\d+\.tmp)?$/;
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

  constructor(folder: string = stateFolder()) {
    this.folder = folder;
  }

  /** Throws Refusal when the record is damaged. */
  async find(candidate: Candidate): Promise<JournalRecord | undefined> {
    const [path] = [...this.#pathsOf(candidate.identity), ...this.#pathsOf(withoutInterface(candidate))];
    return path === undefined ? undefined : read(path);
  }

  /** The records of the last command that changed something. Throws Refusal when the newest is damaged. */
  async lastRun(diagnostics: Diagnostic[]): Promise<JournalRecord[]> {
    const [newest, ...older] = this.#files(".json");
    if (newest === undefined) return [];
    const records = [await read(newest)];
    for (const path of older) {
      try {
        records.push(await read(path));
      } catch (thrown) {
        const detail = "If the last apply changed that device too, this undo leaves it out.";
        diagnostics.push(
          ...diagnosticsOf(thrown).map((problem): Diagnostic => ({ ...problem, severity: "warning", detail })),
        );
      }
    }
    return records.filter(({ run }) => run === records[0]?.run);
  }

  /** Now, or just after the newest record: a board with no clock battery can step back in time. */
  nextTime(): string {
    const [newest] = this.#files(".json");
    return new Date(Math.max(Date.now(), newest === undefined ? 0 : Math.round(changedAt(newest)) + 2)).toISOString();
  }

  /** Throws as fs does. With no record, forgets the device. */
  save(candidate: Candidate, record: JournalRecord | undefined): void {
    const path = this.#ownPath(candidate.identity);
    if (record) {
      mkdirSync(this.folder, { recursive: true });
      replaceFile(path, `${toJson(record)}\n`);
      // The file carries its apply's time, also after a rollback or an undo has written it again.
      orUndefined(() => utimesSync(path, new Date(), new Date(record.time)));
    }
    const stale = [...this.#replacedBy(candidate), ...this.#files("").slice(MOST_FILES)];
    for (const other of stale) if (other !== path || !record) rmSync(other, { force: true });
  }

  /** Keeps a damaged record for a person to look at. */
  setAside(candidate: Candidate): void {
    for (const path of this.#replacedBy(candidate)) orUndefined(() => renameSync(path, `${path}.damaged`));
  }

  /** A record with no interface may be that of another camera in the same USB device. */
  #replacedBy(candidate: Candidate): string[] {
    const older = candidate.sharesUsbDevice ? [] : this.#pathsOf(withoutInterface(candidate));
    return [...this.#pathsOf(candidate.identity), ...older];
  }

  #ownPath(identity: Identity, twin = identity.sharedSerial): string {
    return join(
      this.folder,
      `journal-${digest(modelKey(identity))}-${digest(placeKey(identity))}${twin ? "-twin" : ""}.json`,
    );
  }

  /** A camera with a serial of its own finds the record that it left at another port, but never a twin's. */
  #pathsOf(identity: Identity): string[] {
    const [alone, asTwin] = [this.#ownPath(identity, false), this.#ownPath(identity, true)];
    const stem = alone.slice(0, alone.lastIndexOf("-"));
    const moved = (path: string): boolean =>
      hasOwnSerial(identity) && path.startsWith(stem) && !path.endsWith("-twin.json");
    return this.#files(".json").filter((path) => path === alone || path === asTwin || moved(path));
  }

  /** Newest first. */
  #files(ending: string): string[] {
    const names = (orUndefined(() => readdirSync(this.folder)) ?? []).filter(
      (name) => OWN_NAME.test(name) && name.endsWith(ending),
    );
    const files = names.map((name) => join(this.folder, name)).map((path) => ({ path, time: changedAt(path) }));
    return files.sort((a, b) => b.time - a.time).map(({ path }) => path);
  }
}

/** As the records of camstate 0.1 name it. */
function withoutInterface({ identity }: Candidate): Identity {
  return { ...identity, interface: undefined };
}

function changedAt(path: string): number {
  return orUndefined(() => statSync(path).mtimeMs) ?? 0;
}

async function read(path: string): Promise<JournalRecord> {
  try {
    return await readRecord<JournalRecord>(readSource(path, LIMITS.recordBytes, true), FORMAT);
  } catch (thrown) {
    if (!(thrown instanceof Refusal) || thrown instanceof NewerVersion || thrown instanceof Unreadable) throw thrown;
    const fix =
      "The state before the last apply is lost. Apply a profile, which starts a new journal, or delete the file.";
    throw new Refusal(error("damaged-journal", `the journal ${path} is damaged`, fix));
  }
}
