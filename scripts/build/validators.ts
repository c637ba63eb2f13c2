import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Ajv, type SchemaObject } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import { buildSync } from "esbuild";
import { quickCheck } from "./quick-checks.ts";

const VALIDATED = ["profile", "snapshot", "saved-plan", "journal"];

/** Compiles the schemas to plain code, since compiling one at run time costs more than starting Node.js. */
export function buildValidators(): void {
  const schemas = readdirSync("schema").map(
    (file) => JSON.parse(readFileSync(`schema/${file}`, "utf8")) as SchemaObject,
  );
  // src/vendor/declare.ts checks that section in its own words, and loads only for a profile that has one.
  for (const { definitions } of schemas) if (definitions?.VendorControls) definitions.VendorControls = {};
  for (const name of VALIDATED) {
    // A person mends a profile, and wants every error. For the others, the first says enough.
    const allErrors = name === "profile";
    const ajv = new Ajv({
      schemas,
      allErrors,
      allowUnionTypes: true,
      inlineRefs: allErrors,
      code: { source: true, esm: true },
    });
    // For some keywords, ajv's code calls require() for a helper, which a module cannot.
    buildSync({
      stdin: { contents: standalone.default(ajv, { validate: `${name}.schema.json` }), resolveDir: "." },
      outfile: `src/generated/validate-${name}-fully.js`,
      bundle: true,
      format: "esm",
    });
    writeFileSync(
      `src/generated/validate-${name}.js`,
      `${quickCheck(name, schemas)}
      export async function validate(data) {
        if (fits(data)) return [];
        const { validate: fully } = await import("./validate-${name}-fully.js");
        return fully(data) ? [] : fully.errors;
      }`,
    );
    writeFileSync(
      `src/generated/validate-${name}.d.ts`,
      'export declare const validate: import("../document/schema.ts").Validator;\n',
    );
  }
}
