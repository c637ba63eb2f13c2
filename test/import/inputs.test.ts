// One small file for each kind of fault. In expected.json, `sets` has the exact controls for each path, `stream` that
// section, `reports_line` a line that a diagnostic must point at, and `says` a word that one must use.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { capture, importSettings } from "../../src/index.ts";
import { parse } from "yaml";

const pathOf = (name: string): string => fileURLToPath(new URL(`inputs/${name}`, import.meta.url));
const expectations = JSON.parse(readFileSync(pathOf("expected.json"), "utf8"));

for (const [name, { sets, stream, reports_line, says }] of Object.entries(expectations)) {
  test(name, async () => {
    const file = pathOf(name);
    const { status, text, diagnostics } = await (name.includes("listing")
      ? capture({ device: file })
      : importSettings({ file }));
    const profile = text && parse(text);
    const entries = profile ? (profile.devices ?? [profile]) : [];
    assert.equal(Object.fromEntries(entries.map(({ match, controls }) => [match?.path ?? "", controls])), sets);
    assert.is(status === 0, entries.length > 0);
    assert.equal(entries[0]?.stream, stream);
    if (reports_line) assert.ok(diagnostics.some(({ source }) => source?.line === reports_line));
    if (says) assert.ok(diagnostics.some(({ summary }) => summary.replace(file, "").includes(says)));
  });
}

test.run();
