import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { convert, type Conversion } from "../../src/import/convert.ts";
import type { ImportFormat } from "../../src/import/formats.ts";
import { diagnosticsOf, hasErrors, type Diagnostic } from "../../src/text/diagnostic.ts";
import { Source } from "../../src/text/source.ts";
import { SAMPLES } from "./samples.ts";
import { assertValidProfile } from "./support.ts";

const RUNS = { seed: 5, numRuns: Number(process.env["IMPORT_RUNS"] ?? 30) };
const SYNTAX = [..."\n\\'\"`$(){}[]<>|&;#=,:%*- 0\x1b", "$(", "${", "<<", "__proto__", "null", "fi", "sh -c "];
const fragment = fc.oneof(fc.constantFrom(...SYNTAX), fc.string({ unit: "binary", maxLength: 3 }));

function mutationsOf(text: string): fc.Arbitrary<string> {
  const edit = fc.tuple(fc.nat(text.length), fc.nat(6), fragment);
  return fc
    .array(edit, { minLength: 1, maxLength: 5 })
    .map((edits) =>
      edits.reduce((edited, [at, cut, added]) => edited.slice(0, at) + added + edited.slice(at + cut), text),
    );
}

function assertNoPlaceholder(diagnostics: Diagnostic[], text: string): void {
  const said = diagnostics.map(({ summary, detail }) => `${summary} ${detail}`).join("\n");
  if (!text.includes("\0")) assert.not.match(said, /[\0\u2060\u200b]|\\(?:u0000|x00|u2060|u200b)|__unknown/);
}

async function endsInProfileOrRefusal(text: string, from: ImportFormat | undefined): Promise<void> {
  let conversion: Conversion;
  try {
    conversion = convert(new Source("old", text), from);
  } catch (thrown) {
    assertNoPlaceholder(diagnosticsOf(thrown), text);
    return assert.ok(hasErrors(diagnosticsOf(thrown)));
  }
  assertNoPlaceholder(conversion.diagnostics, text);
  assert.not(hasErrors(conversion.diagnostics));
  assert.ok(conversion.diagnostics.every(({ source }) => source && source.line <= text.split("\n").length));
  await assertValidProfile(conversion);
}

for (const [index, [sample, format]] of SAMPLES.entries()) {
  const from = fc.constantFrom(format, undefined);
  const anyText = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fragment, size: "medium" }));
  test(`${format}, sample ${index}: any text and any mutation end in a valid profile or a refusal`, async () => {
    await fc.assert(fc.asyncProperty(anyText, from, endsInProfileOrRefusal), RUNS);
    await fc.assert(fc.asyncProperty(mutationsOf(sample), from, endsInProfileOrRefusal), RUNS);
  });
}

test.run();
