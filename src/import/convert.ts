import type { Draft } from "../profile/write.ts";
import { refuseMergeConflict } from "../text/conflict.ts";
import { error, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { listOf } from "../text/words.ts";
import { sampleOf, type Sample } from "./excerpt.ts";
import { isFlatYaml } from "./files/list.ts";
import { BY_HAND, Findings } from "./findings.ts";
import { IMPORT_FORMATS, type ImportFormat } from "./formats.ts";
import { languageOf, ownFile, structureOf } from "./mistaken.ts";
import { reportStrays } from "./net.ts";
import { draftOf } from "./profile/draft.ts";
import { detectReader, readerOf, type Reader } from "./readers.ts";

export interface Conversion {
  format: ImportFormat;
  draft: Draft;
  diagnostics: Diagnostic[];
}

const CAPTURE = "Set the camera up with the old tool, then save its state: camstate capture -o camera.yaml";

/** Turns another tool's settings into a profile. Pure. Throws a Refusal when the file yields no setting. */
export function convert(source: Source, from?: ImportFormat): Conversion {
  refuseMergeConflict(source);
  const sample = sampleOf(source);
  const reader = from ? readerOf(from, sample) : detectReader(sample);
  const findings = new Findings(source);
  const language = from ? undefined : languageOf(sample);
  const mistake = language ? undefined : ownFile(sample);
  if (mistake) throw new Refusal(mistake);

  const kind = language ?? foreignData(sample, reader, from);
  if (kind || !reader) {
    reportStrays(findings, { reason: "import cannot read the file", fix: BY_HAND });
    const strays = findings.diagnostics();
    const fix = `Name the format with --from: ${listOf(IMPORT_FORMATS, "or")}. If this file only starts a script, import the script.`;
    const refusal = kind
      ? error("unknown-format", `${source.file} is ${kind}, which import cannot read`, CAPTURE, strays[0]?.source)
      : error("unknown-format", `cannot tell which tool's settings ${source.file} holds`, fix);
    throw new Refusal(refusal, ...strays);
  }

  const { format } = reader;
  reader.read(findings);
  const draft = draftOf(findings, format);
  reportStrays(findings, {
    reason: "import cannot tell that this line sets a camera",
    fix: "If it does, add it to the profile by hand.",
  });
  if (draft.entries.length > 0) return { format, draft, diagnostics: findings.diagnostics() };
  const summary = `${source.file} has no ${format} settings that can be imported`;
  throw new Refusal(error("nothing-to-import", summary, CAPTURE), ...findings.diagnostics());
}

/** Another program's YAML, JSON or XML would pass for a list or a script, and give settings that nobody meant. */
function foreignData(sample: Sample, reader: Reader | undefined, from: ImportFormat | undefined): string | undefined {
  if (reader?.format === "ros" || (from && from !== "list")) return undefined;
  const isYaml = (!from && /\.ya?ml$/i.test(sample.file)) || (reader?.format === "list" && isFlatYaml(sample));
  const structure = structureOf(sample) ?? (isYaml ? "YAML" : undefined);
  return structure && `another program's ${structure}`;
}
