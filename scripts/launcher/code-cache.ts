// V8's compiled code, kept from one run for the next. Any trouble with it costs time and nothing else.
import {
  constants,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { Script } from "node:vm";
import { Archive, archiveOf } from "./archive.ts";
import { cacheKey, ownFolder, SUFFIX } from "./cache-places.ts";

/**
 * V8 runs a damaged cache, and crashes or hangs. So each part is stored twice and compared: that takes a tenth of the
 * time that loading node:crypto or node:zlib would.
 */
const COPY = " again";
/** Enough for every command, and few enough that those of earlier releases soon go. */
const MOST_FILES = 24;
const OUR_FILE = /^[a-z]+-[\da-f]{12}-.*\.cache(?:\.\d+)?$/;
const WRITABLE_BY_OTHERS = 0o022;

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Each command has a cache of its own, which holds only the functions that it has run. */
export class CodeCache {
  private readonly key: string | undefined;
  private readonly name: string;
  private readonly archive: Archive | undefined;
  private readonly scripts = new Map<string, Script>();
  private isLacking = false;

  constructor(bundle: string, command: string) {
    this.key = attempt(() => cacheKey(bundle));
    this.name = `${command}-${this.key}${SUFFIX}`;
    const folder = ownFolder();
    this.archive =
      (folder === undefined ? undefined : this.open(`${folder}/${this.name}`, true)) ??
      // The build runs a plan, which serves whoever runs the package where it was built.
      this.open(`${__dirname}/plan-${this.key}${SUFFIX}`, false);
  }

  compile(part: string, source: string, filename: string): Script {
    const cachedData = this.codeOf(part);
    const script = new Script(source, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) this.isLacking = true;
    this.scripts.set(part, script);
    return script;
  }

  /** Adds what this run had to compile. */
  save(): void {
    const folder = ownFolder();
    const { key } = this;
    if (!this.isLacking || folder === undefined || key === undefined) return;
    const temporary = `${folder}/${this.name}.${process.pid}`;
    attempt(() => {
      mkdirSync(folder, { recursive: true });
      // Opened first, so that no work is done for a read-only folder.
      writeFileSync(openSync(temporary, "wx", 0o644), archiveOf(key, this.sections()));
      renameSync(temporary, `${folder}/${this.name}`);
      removeOldest(folder);
    });
    attempt(() => unlinkSync(temporary));
  }

  private open(path: string, mustBeOwn: boolean): Archive | undefined {
    return attempt(() => {
      // Asking is quicker than an exception.
      if (!statSync(path, { throwIfNoEntry: false })) return undefined;
      const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
      if (mustBeOwn && !isOwn(descriptor)) return undefined;
      const archive = new Archive(descriptor);
      return archive.index.id === this.key ? archive : undefined;
    });
  }

  private codeOf(part: string): Buffer | undefined {
    const { archive } = this;
    return attempt(() => {
      const code = archive?.index.sections[part] && archive.read(part);
      return code && archive?.repeats(part + COPY, code) ? code : undefined;
    });
  }

  /** Parts that only earlier runs needed stay, or two uses of one command would keep replacing each other's. */
  private sections(): Map<string, Buffer> {
    const sections = new Map<string, Buffer>();
    for (const part of new Set([...this.scripts.keys(), ...Object.keys(this.archive?.index.sections ?? {})])) {
      const code = this.scripts.get(part)?.createCachedData() ?? this.codeOf(part);
      if (!code) continue;
      const kept = Buffer.from(code);
      sections.set(part, kept).set(part + COPY, kept);
    }
    return sections;
  }
}

function isOwn(descriptor: number): boolean {
  const { uid, mode } = fstatSync(descriptor);
  return uid === process.geteuid?.() && (mode & WRITABLE_BY_OTHERS) === 0;
}

function removeOldest(folder: string): void {
  readdirSync(folder)
    .filter((name) => OUR_FILE.test(name))
    .map((name) => ({ path: `${folder}/${name}`, time: statSync(`${folder}/${name}`).mtimeMs }))
    .sort((a, b) => b.time - a.time)
    .slice(MOST_FILES)
    .forEach(({ path }) => unlinkSync(path));
}
