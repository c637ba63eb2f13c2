import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { Budget, field, pairsOf, placeOf, type Node, type Scalar } from "../document/node.ts";
import { parseDocument } from "../document/parse.ts";
import { orUndefined } from "../files/errors.ts";
import { readSource } from "../files/read.ts";
import { diagnosticsOf, error, Refusal, Unreadable, type Diagnostic } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import type { Source } from "../text/source.ts";
import { combine, EMPTY, entriesOf, overlay, withModels, type Body, type PartialEntry } from "./inherit.ts";
import type { LoadedProfile, Setting } from "./profile.ts";
import { readMatch, readSettings, switchAt } from "./settings.ts";
import { readStream } from "./stream.ts";
import { checkStructure } from "./structure.ts";

export interface Reading {
  /** Present when there are no errors, or only in single settings. Those are left out, and a device can still check the rest. */
  profile?: LoadedProfile;
  diagnostics: Diagnostic[];
  /** The real paths of the files that it extends, as far as that could be read. */
  bases: string[];
  /** The same as `extends` names them, before any symlink is followed. */
  baseNames?: string[];
  /** Those of the diagnostics that say only that a file could not be read. */
  unreadable?: Diagnostic[];
}

interface Link {
  file: string;
  path: string;
}

export function realPath(file: string): string {
  return orUndefined(() => realpathSync.native(file)) ?? resolve(file);
}

/** Reads a profile and the files that it extends, and reports every problem that needs no device. */
export async function readProfile(source: Source): Promise<Reading> {
  const reader = new Reader();
  const path = realPath(source.file);
  const body = await reader.read(source, [{ file: source.file, path }]);
  const { diagnostics, baseNames, unreadable } = reader;
  const reading = { diagnostics, bases: [...reader.bases.keys()], baseNames, unreadable };
  if (diagnostics.length > reader.wrongSettings) return reading;
  return { ...reading, profile: { file: source.file, path, entries: entriesOf(body), bases: reading.bases } };
}

class Reader {
  readonly diagnostics: Diagnostic[] = [];
  readonly bases = new Map<string, Body>();
  readonly baseNames: string[] = [];
  readonly unreadable: Diagnostic[] = [];
  /** How many of the diagnostics concern one setting alone. */
  wrongSettings = 0;
  readonly #budget = new Budget(LIMITS.values);
  #characters = 0;

  async read(source: Source, chain: Link[]): Promise<Body> {
    try {
      const root = await parseDocument(source, this.#budget);
      if (!root) {
        throw new Refusal(
          error(
            "empty",
            `${source.file} is empty`,
            "Write a profile in it, or start from the output of camstate capture.",
          ),
        );
      }
      const problems = await checkStructure(root, () => this.wrongSettings++);
      this.diagnostics.push(...problems, ...(problems.length > 0 ? [] : checkSections(root, source)));
      const inherited = await this.#inherited(root, chain);
      const devices = field(root, "devices");
      if (devices?.kind !== "list") {
        const shared = await this.#entry(root, field(root, "extends") !== undefined);
        return withModels(combine(inherited, { shared }));
      }
      const excess = devices.items[LIMITS.devices];
      if (excess) {
        throw new Refusal(
          error(
            "too-large",
            `this goes past the limit of ${LIMITS.devices} devices in a file`,
            "Split the file.",
            placeOf(excess),
          ),
        );
      }
      const entries: PartialEntry[] = [];
      for (const item of devices.items) {
        entries.push(
          overlay(
            await this.#entryBase(item, chain),
            await this.#entry(item, (field(root, "extends") ?? field(item, "extends")) !== undefined),
          ),
        );
      }
      return withModels(combine(inherited, { devices: entries }));
    } catch (thrown) {
      this.diagnostics.push(...diagnosticsOf(thrown));
      if (thrown instanceof Unreadable) this.unreadable.push(...thrown.diagnostics);
      return EMPTY;
    }
  }

  async #entry(node: Node, inherits: boolean): Promise<PartialEntry> {
    const vendor = field(node, "vendor_controls");
    return {
      declarations: vendor && (await import("../vendor/declare.ts")).readDeclarations(vendor, this.diagnostics),
      match: readMatch(field(node, "match"), inherits, this.diagnostics),
      matchNodes: Object.fromEntries(pairsOf(field(node, "match")).map(({ key, value }) => [key.text, value])),
      optional: switchAt(node, "optional"),
      layers: [this.#settings(node)],
    };
  }

  #settings(node: Node): Setting[] {
    const before = this.diagnostics.length;
    const settings = [
      ...readStream(field(node, "stream"), this.diagnostics),
      ...readSettings(field(node, "controls"), this.diagnostics),
    ];
    this.wrongSettings += this.diagnostics.length - before;
    return settings;
  }

  async #entryBase(item: Node, chain: Link[]): Promise<PartialEntry> {
    const { shared } = await this.#inherited(item, chain);
    if (shared) return shared;
    const fix = "Move extends to the top of the file, or extend a file with only match and controls.";
    throw new Refusal(
      error(
        "extends",
        "one device cannot extend a file that lists devices",
        fix,
        placeOf(field(item, "extends") ?? item),
      ),
    );
  }

  async #inherited(node: Node, chain: Link[]): Promise<Body> {
    const written = field(node, "extends");
    let body = EMPTY;
    for (const name of written?.kind === "list" ? written.items : [written]) {
      if (name?.kind === "scalar" && name.text !== "") body = combine(body, await this.#base(name, chain));
    }
    return body;
  }

  async #base(name: Scalar, chain: Link[]): Promise<Body> {
    const refuse = (code: string, summary: string, fix: string): Refusal =>
      new Refusal(error(code, summary, fix, placeOf(name)));
    const { file: childFile = ".", path: childPath = "." } = chain.at(-1) ?? {};
    // A profile linked into a folder finds its bases beside its real self.
    const linked = realPath(dirname(childFile)) !== dirname(childPath);
    const file = isAbsolute(name.text) ? name.text : join(dirname(linked ? childPath : childFile), name.text);
    const path = realPath(file);
    this.baseNames.push(resolve(file));
    const repeatedAt = chain.findIndex((link) => link.path === path);
    if (repeatedAt >= 0) {
      const cycle = [...chain.slice(repeatedAt).map((link) => link.file), file].join(" -> ");
      throw refuse("extends-cycle", `extends forms a cycle: ${cycle}`, "Remove one of these links.");
    }
    const known = this.bases.get(path);
    if (known) return known;
    if (chain.length > LIMITS.extendsDepth || this.bases.size >= LIMITS.extendedFiles) {
      throw refuse(
        "too-large",
        `extends goes past the limit of ${LIMITS.extendsDepth} levels or ${LIMITS.extendedFiles} files`,
        "Merge some of the files.",
      );
    }
    this.bases.set(path, EMPTY);
    const source = readBase(file, name);
    if ((this.#characters += source.text.length) > LIMITS.fileBytes) {
      throw refuse(
        "too-large",
        "the extended files together go past the limit on a file's size",
        "Remove what they do not need.",
      );
    }
    const body = await this.read(source, [...chain, { file, path }]);
    this.bases.set(path, body);
    return body;
  }
}

function readBase(file: string, name: Scalar): Source {
  try {
    // "./" keeps a file named "-" from meaning standard input.
    return readSource(file === "-" ? "./-" : file, LIMITS.fileBytes, true);
  } catch (thrown) {
    for (const diagnostic of diagnosticsOf(thrown)) diagnostic.source = placeOf(name);
    throw thrown;
  }
}

function checkSections(root: Node, source: Source): Diagnostic[] {
  const keyNamed = (...names: string[]): Scalar | undefined =>
    pairsOf(root).find(({ key }) => names.includes(key.text))?.key;
  const beside = keyNamed("devices") && keyNamed("match", "stream", "vendor_controls", "controls");
  if (beside) {
    const fix = "Move it into an entry under devices:. Put shared settings in a file that this one extends.";
    return [error("schema", `${beside.text} cannot stand beside devices`, fix, placeOf(beside))];
  }
  if (keyNamed("match", "stream", "vendor_controls", "controls", "devices", "extends")) return [];
  return [error("empty", `${source.file} has no controls`, "Add them:\ncontrols:\n  brightness: 140", placeOf(root))];
}
