import * as assert from "uvu/assert";
import type { Match } from "../../src/device/identity.ts";
import { convert, type Conversion } from "../../src/import/convert.ts";
import type { ImportFormat } from "../../src/import/formats.ts";
import { readProfile } from "../../src/profile/read.ts";
import { writeProfile, yamlValue, type DraftEntry } from "../../src/profile/write.ts";
import { diagnosticsOf, type Diagnostic } from "../../src/text/diagnostic.ts";
import { Source } from "../../src/text/source.ts";

export interface Imported extends Conversion {
  /** For each entry, "key: value" lines, with "# " before those that are commented out. */
  controls: string[][];
  matches: Match[];
  streams: DraftEntry["stream"][];
  /** "line code" for each diagnostic. */
  reports: string[];
}

export async function assertValidProfile({ draft }: Conversion): Promise<void> {
  for (const format of ["yaml", "json"] as const) {
    const { diagnostics } = await readProfile(new Source(`imported.${format}`, writeProfile(draft, format)));
    assert.equal(diagnostics, []);
  }
}

/** Also checks that the result is a valid profile. */
export async function imported(text: string, file = "old", from?: ImportFormat): Promise<Imported> {
  const conversion = convert(new Source(file, text), from);
  await assertValidProfile(conversion);
  const { entries } = conversion.draft;
  return {
    ...conversion,
    controls: entries.map(({ settings }) =>
      settings.map(({ key, value = "", commentedOut }) => `${commentedOut ? "# " : ""}${key}: ${yamlValue(value)}`),
    ),
    matches: entries.map(({ match }) => match),
    streams: entries.map(({ stream }) => stream),
    reports: conversion.diagnostics.map(({ source, code }) => `${source?.line} ${code}`),
  };
}

export function refusal(text: string, from?: ImportFormat, file = "old"): Diagnostic[] {
  try {
    convert(new Source(file, text), from);
  } catch (thrown) {
    return diagnosticsOf(thrown);
  }
  throw new Error("it was imported");
}

export function lines(...texts: string[]): string {
  return `${texts.join("\n")}\n`;
}
