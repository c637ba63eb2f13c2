// Checks the files in src/vendor/cameras, and builds them into src/generated, so that no run parses YAML for them.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv, type SchemaObject } from "ajv";
import { parse } from "yaml";
import { controlRecord } from "../../src/control/record.ts";
import type { VendorControl } from "../../src/control/vendor.ts";
import { Budget, field, placeOf, type Node } from "../../src/document/node.ts";
import { nodeAt, stepsOf } from "../../src/document/schema.ts";
import { parseYaml } from "../../src/document/yaml.ts";
import type { VendorCameras } from "../../src/generated/types.ts";
import { error, type Diagnostic } from "../../src/text/diagnostic.ts";
import { LIMITS } from "../../src/text/limits.ts";
import { Source } from "../../src/text/source.ts";
import { readDeclarations } from "../../src/vendor/declare.ts";
import type { Row } from "../../src/vendor/table.ts";

export interface VendorTable {
  controls: VendorControl[];
  /** Milliseconds between requests, by USB ID. */
  paces: Record<string, number>;
}

/** Throws with the file, the line and the fix of every mistake. */
export function readVendorTable(folder: string): VendorTable {
  const schemas = ["profile", "vendor-cameras"].map(
    (name) => JSON.parse(readFileSync(`schema/${name}.schema.json`, "utf8")) as SchemaObject,
  );
  const ajv = new Ajv({ schemas, allErrors: true, allowUnionTypes: true });
  const table: VendorTable = { controls: [], paces: {} };
  const problems: Diagnostic[] = [];
  for (const name of readdirSync(folder).sort()) {
    const source = new Source(join(folder, name), readFileSync(join(folder, name), "utf8"));
    const root = parseYaml(source, new Budget(LIMITS.values));
    const data: unknown = parse(source.text, { merge: true });
    if (root && ajv.validate<VendorCameras>("vendor-cameras.schema.json", data)) {
      addCameras(table, data, root, problems);
    }
    for (const problem of ajv.errors ?? []) {
      const summary = `${problem.instancePath} ${problem.message} ${JSON.stringify(problem.params)}`;
      problems.push(error("schema", summary, undefined, root && placeOf(nodeAt(root, stepsOf(problem)))));
    }
  }
  if (problems.length === 0) return table;
  const lines = problems.map(
    ({ source, summary, detail = "" }) => `${source?.file}:${source?.line}: ${summary}. ${detail}`,
  );
  throw new Error(lines.join("\n"));
}

function addCameras(table: VendorTable, { cameras }: VendorCameras, root: Node, problems: Diagnostic[]): void {
  for (const [at, { models, usb, pace_ms: pace }] of cameras.entries()) {
    const section = field(nodeAt(root, ["cameras", String(at)]), "vendor_controls");
    for (const { key, control } of section ? readDeclarations(section, problems) : []) {
      if (!control) continue;
      const own = { ...control, vendor: { ...(usb ? { usb } : {}), models, ...control.vendor } };
      if (table.controls.some((other) => clashes(own, other))) {
        problems.push(error("duplicate-key", `${key.text} clashes with an earlier row`, "Rename it.", placeOf(key)));
      }
      table.controls.push(own);
    }
    for (const id of usb ?? []) if (pace) table.paces[id] = pace;
  }
}

/** Two rows may share a name only when no camera can fit both in one unit. */
function clashes(a: VendorControl, b: VendorControl): boolean {
  if (a.id !== b.id) return false;
  const sharedModel = a.vendor.usb?.some((id) => b.vendor.usb?.includes(id) ?? true) ?? true;
  return a.name !== b.name || (sharedModel && a.vendor.guid === b.vendor.guid);
}

export function buildVendorTable(): void {
  const { controls, paces } = readVendorTable("src/vendor/cameras");
  const rows = controls.map((each): Row => [each.name, each.vendor.guid, JSON.stringify(controlRecord(each))]);
  writeModule("vendor-table", "TABLE", 'import("../vendor/table.ts").Row[]', rows);
  // These two stand apart, so that a camera with no row never loads the table.
  writeModule("vendor-guids", "GUIDS", "string[]", [...new Set(rows.map(([, guid]) => guid))]);
  writeModule("vendor-paces", "PACES", "Record<string, number>", paces);
}

function writeModule(file: string, name: string, type: string, value: unknown): void {
  writeFileSync(`src/generated/${file}.js`, `export const ${name} = ${JSON.stringify(value)};\n`);
  writeFileSync(`src/generated/${file}.d.ts`, `export declare const ${name}: ${type};\n`);
}
