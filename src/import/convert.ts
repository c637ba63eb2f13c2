import type { Draft } from "../profile/write.ts";
import { refuseMergeConflict } from "../text/conflict.ts";
import { error, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { readCommands } from "./commands/read.ts";
import { detectFormat, mistakenFile } from "./detect.ts";
import { statementsOf } from "./excerpt.ts";
import { readCameractrls } from "./files/cameractrls.ts";
import { readCrowsnest } from "./files/crowsnest.ts";
import { readGuvcview } from "./files/guvcview.ts";
import { readList } from "./files/list.ts";
import { readMotion } from "./files/motion.ts";
import { readV4l2ctrl } from "./files/v4l2ctrl.ts";
import { Findings } from "./findings.ts";
import type { ImportFormat } from "./formats.ts";
import { draftOf } from "./profile/draft.ts";

export interface Conversion {
  format: ImportFormat;
  draft: Draft;
  diagnostics: Diagnostic[];
}

const READERS: Record<ImportFormat, (findings: Findings) => void> = {
  "v4l2-ctl": readCommands,
  uvcdynctrl: readCommands,
  guvcview: readGuvcview,
  cameractrls: readCameractrls,
  crowsnest: readCrowsnest,
  motion: readMotion,
  v4l2ctrl: readV4l2ctrl,
  list: readList,
};

/** Turns another tool's settings into a profile. Pure. Throws a Refusal when the file yields no setting. */
export function convert(source: Source, from?: ImportFormat): Conversion {
  refuseMergeConflict(source);
  const lines = statementsOf(source);
  const mistake = mistakenFile(source.file, lines);
  if (mistake) throw new Refusal(mistake);
  const format = from ?? detectFormat(source.file, lines);
  const findings = new Findings(source);
  READERS[format](findings);
  const draft = draftOf(findings, format);
  if (draft.entries.length > 0) return { format, draft, diagnostics: findings.diagnostics() };

  const summary = `${source.file} has no ${format} settings that can be imported`;
  const fix = "Set the camera up with the old tool, then save its state: camstate capture -o camera.yaml";
  throw new Refusal(error("nothing-to-import", summary, fix), ...findings.diagnostics());
}
