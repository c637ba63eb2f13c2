import type { Identity } from "../../device/identity.ts";
import { refuseMergeConflict } from "../../text/conflict.ts";
import { error, Refusal, type Diagnostic } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";
import type { Recording } from "../recording.ts";
import { completeControls } from "./assumptions.ts";
import { entriesOf } from "./entries.ts";
import { checkCommands, identityOf } from "./identity.ts";
import { linesOf } from "./lines.ts";
import { Problems } from "./problems.ts";
import { withoutRepeats } from "./repeats.ts";
import { streamIn } from "./stream.ts";

const HOW_TO_LIST = "v4l2-ctl -d /dev/video0 --all --list-ctrls-menus";

/**
 * Reads the text of `v4l2-ctl -l`, `-L`, `--all` or `--list-formats-ext`, of any version and as people paste it. Throws
 * a `Refusal` unless it holds the controls or the modes of exactly one device. A line that is left out gets a warning.
 */
export function readListing(source: Source): { recording: Recording; diagnostics: Diagnostic[] } {
  refuseMergeConflict(source);
  const problems = new Problems(source);
  const lines = linesOf(source);
  const identity = identityOf(lines, problems);
  if (identity.kind === "metadata") throw new Refusal(metadataNode(source));
  const entries = entriesOf(lines, problems);
  const stream = streamIn(lines, problems);
  if (entries.length === 0 && !stream?.modes) {
    throw new Refusal(noControls(source, identity, problems), ...problems.warnings);
  }
  checkCommands(lines, entries, problems);
  const distinct = withoutRepeats(entries, problems);
  for (const { control, line } of distinct) {
    if (!control.flags.includes("disabled")) continue;
    const fix = "The driver had switched it off. If the camera should have it, replug the camera and list it again.";
    problems.warn("listing-disabled", `${control.name} is left out: the listing flags it as disabled`, fix, line);
  }
  const controls = completeControls(distinct);
  return { recording: { identity, controls, ...(stream && { stream }) }, diagnostics: problems.warnings };
}

function metadataNode({ file }: Source): Diagnostic {
  const fix = `List the camera's other node, which usually has the number before this one: ${HOW_TO_LIST}`;
  return error("metadata-node", `${file} is the listing of a metadata node, not of its camera`, fix);
}

function noControls({ file, text }: Source, identity: Identity, problems: Problems): Diagnostic {
  if (problems.warnings.length > 0) {
    return error("no-controls", `no control in ${file} can be understood`, `List the device again: ${HOW_TO_LIST}`);
  }
  if (Object.keys(identity).length > 0) {
    const fix =
      "Check that the listing is whole. A sensor's controls may be on a sub-device, such as /dev/v4l-subdev0.";
    return error("no-controls", `${file} lists no controls`, fix);
  }
  const summary = text.trim() === "" ? `${file} is empty` : `${file} is not a V4L2 device, nor a listing of one`;
  return error(
    "not-a-listing",
    summary,
    `A recorded device is the output of camstate show --json, or of ${HOW_TO_LIST}`,
  );
}
