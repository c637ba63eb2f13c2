import { readdirSync, readFileSync } from "node:fs";
import * as assert from "uvu/assert";
import { ROOT } from "./files.ts";

export function codes(report, severity = "error") {
  return report.diagnostics.filter((each) => each.severity === severity).map(({ code }) => code);
}

export function messages(report) {
  return report.diagnostics.map(({ summary, detail = "" }) => `${summary}\n${detail}`).join("\n");
}

/** Each change as "name from -> to". */
export function changes(report) {
  return report.results.flatMap(({ devices }) =>
    devices.flatMap((device) =>
      device.changes.map(({ control, fromText, toText }) => `${control} ${fromText} -> ${toText}`),
    ),
  );
}

export function hasStatus(report, status) {
  assert.is(report.status, status, `status ${report.status}, not ${status}:\n${messages(report)}`);
  return report;
}

export async function schemaValidator(name) {
  const { Ajv } = await import("ajv");
  const schemas = readdirSync(`${ROOT}schema`).map((file) => JSON.parse(readFileSync(`${ROOT}schema/${file}`, "utf8")));
  return new Ajv({ schemas, allowUnionTypes: true }).getSchema(`${name}.schema.json`);
}
