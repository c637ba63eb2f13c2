import { standardNamed } from "../control/standard.ts";
import { PROFILE_SECTION } from "../profile/profile.ts";
import { HAS_TYPE } from "../recorded/listing/syntax.ts";
import { error, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import { holdsSetter, toolIn } from "./commands/programs.ts";
import { IMPORT_FORMATS, type ImportFormat } from "./formats.ts";

/** A line that only one format has. */
const SIGNATURES: [ImportFormat, RegExp][] = [
  ["guvcview", /^(?:ID\{0x|APP\{)/i],
  ["cameractrls", /^\[preset_\d+\]/i],
  ["crowsnest", /^\[(?:crowsnest\]|cam\s)/i],
  ["motion", /^(?:video_params|vid_control_params|v4l2_params|video_?device|v4l2_device)(?:\s|="?[/"])/],
  ["v4l2ctrl", /^\d{7,10}:[^:]+:\s*-?\d+$/],
];
/** A list is told by its first lines, since looking a name up is slow. */
const LIST_SAMPLE = 200;

/** From the lines that are not comments. Throws a Refusal when they fit no format. */
export function detectFormat(file: string, lines: readonly string[]): ImportFormat {
  const signed = SIGNATURES.find(([, signature]) => lines.some((line) => signature.test(line)));
  if (signed) return signed[0];
  const tool = toolIn(lines.join("\n"));
  if (tool) return tool;
  if (lines.slice(0, LIST_SAMPLE).some(setsStandardControl)) return "list";
  const fix = `Name the format with --from: ${listOf(IMPORT_FORMATS, "or")}. If this file only starts a script, import the script.`;
  throw new Refusal(error("unknown-format", `cannot tell which tool's settings ${file} holds`, fix));
}

/** Names the files that people give to import by mistake. */
export function mistakenFile(file: string, lines: readonly string[]): Diagnostic | undefined {
  if (lines.length === 0) return error("empty", `${file} is empty, or holds only comments`, "Check the path.");
  if (holdsSetter(lines.join("\n"))) return undefined;
  if (lines.some((line) => PROFILE_SECTION.test(line))) {
    return lines[0]?.startsWith("{") && lines.some((line) => /"controls"\s*:\s*\[/.test(line))
      ? recorded(file, "a camstate snapshot")
      : error("already-profile", `${file} is a camstate profile already`, `Use it as it is: camstate plan ${file}`);
  }
  const isListing = lines.some((line) => HAS_TYPE.test(line) || line.startsWith("Driver Info"));
  return isListing ? recorded(file, "a v4l2-ctl listing") : undefined;
}

function recorded(file: string, kind: string): Diagnostic {
  const fix = `Turn it into a profile with: camstate capture -d ${file}`;
  return error("recorded-device", `${file} is ${kind}, not a settings file`, fix);
}

function setsStandardControl(line: string): boolean {
  const name = /^([^=:]{1,64})[=:]/.exec(line)?.[1];
  return name !== undefined && standardNamed(name) !== undefined;
}
