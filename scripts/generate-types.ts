// Turns schema/ into src/generated/. With --check, fails when the committed types are stale instead of writing them.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { compile, type JSONSchema } from "json-schema-to-typescript";

const SCHEMAS = fileURLToPath(new URL("../schema/", import.meta.url));
const TYPES = new URL("../src/generated/types.ts", import.meta.url);

// One document keeps each shared definition to one type, whichever file refers to it.
const definitions: Record<string, JSONSchema> = {};
const files = readdirSync(SCHEMAS).sort();
const titleOf = (file: string): string => (JSON.parse(readFileSync(SCHEMAS + file, "utf8")) as { title: string }).title;
for (const file of files) {
  const local = readFileSync(SCHEMAS + file, "utf8")
    .replace(/"\$ref": ?"([\w-]+\.schema\.json)"/g, (_, other: string) => `"$ref": "#/definitions/${titleOf(other)}"`)
    .replace(/"[\w-]+\.schema\.json#/g, '"#');
  const { definitions: own, $id: _id, $schema: _schema, title = "", ...root } = JSON.parse(local) as JSONSchema;
  Object.assign(definitions, own, { [title]: root });
}

const types = await compile(
  { anyOf: files.map((file) => ({ $ref: `#/definitions/${titleOf(file)}` })), definitions },
  "Document",
  {
    bannerComment: "// Generated from schema/ by `npm run generate`. Do not edit.",
    additionalProperties: false,
    ignoreMinAndMaxItems: true,
    style: { printWidth: 120, bracketSpacing: true, trailingComma: "all" },
  },
);

if (!process.argv.includes("--check")) writeFileSync(TYPES, types);
else if (readFileSync(TYPES, "utf8") !== types) {
  console.error("src/generated/types.ts is stale. Run: npm run generate");
  process.exitCode = 1;
}
