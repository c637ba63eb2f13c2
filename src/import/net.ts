// The net under every reader: whatever looks like a camera setting, and was neither imported nor reported, is reported here.
import { standardNamed } from "../control/standard.ts";
import { listOf } from "../text/words.ts";
import { Excerpt } from "./excerpt.ts";
import { shown, type Explanation, type Findings } from "./findings.ts";
import { isVendorKey } from "./profile/vendor.ts";

interface Stray {
  from: number;
  to: number;
  /** Absent where only a command or a flag shows that something is set. */
  name?: string;
}

const COMMENT = /^[ \t]*(?:[#;]|\/\/).*|[ \t]#(?!["']).*/gm;
const XML_COMMENT = /<!--[^]*?(?:-->|$)/g;
/** A line, with those that a backslash joins to it. */
const STATEMENT = /(?:[^\n\\]+|\\[^]?){1,512}/g;
const NAME = /(?<![\w$]|\$\{)[a-z][\w-]{0,63}/gi;
/** A word at the start of a command, with an argument after it. */
const CALL = /(?<=(?:^|[;&|){]|\b(?:then|else|do))[ \t]{0,64})[\w-]{1,64}(?=[ \t]+[\w"'$/-])/gm;
/** A word that some program's name for a camera setting is sure to have. */
const CAMERA_WORD =
  /(?:^|[_-])(?:auto)?(?:brightness|contrast|saturation|sharpness|exposure|white[_-]?balance|wb|awb|focus|gain|gamma|hue|zoom|shutter|backlight|iso|[hv]?flip)(?:$|[_-])/i;
/** From the end of a name to the end of its value: =1, ": 1", " 1", '", 1', ', Auto" 1' and '" value="1'. */
const LITERAL_VALUE =
  /(?:[a-z ,()]{0,32}\\?["'`]|\])?(?:[ \t]*(?::=|[=:,(])[ \t]*|[ \t]+(?:(?:type="\w+"[ \t]+)?(?:value|default)=|--[ \t]+)?)\\?["']?(?:\(int\)|\$\{\w+:?-)?(?:[-+]?\d[\w.]{0,32}|true|false|on|off|auto\w*|manual\w*)(?![\w>/-])/iy;
const COMPUTED_VALUE = /(?:=|,? )["']?[$%{a-z][^\s,]{0,32}/iy;
/** Where a name is surely set, whatever its value: in a list, as a flag, or as OpenCV's property. */
const SETS_ANY_VALUE = /^(?:,[a-z_]+=[$%{]|--[\w-]+[= ]["']?[$%{]|.{0,2}CAP_PROP_\w+, )/;

/** Flags that set a camera, each with what must stand before it in the command. */
const FLAGS: [command: RegExp | undefined, flags: RegExp][] = [
  [
    undefined,
    /--set-(?:ctrl|fmt-video|parm)\b|\bextra[-_]controls\b|(?<=\s)-c ?["']?[a-z_\d]+=-?\d|\bVIDIOC_S_(?:EXT_)?CTRLS?\b/g,
  ],
  [/\bv4l2-ctl\b/, /(?<=[\s"'])-[cvp](?=[\s"'\w])/g],
  [/\b(?:uvcdynctrl|fswebcam)\b/, /(?<=[\s"'])(?:-[sSLr]|--(?:set|load|resolution|fps))\b/g],
  [/\bustreamer(?![\w-])(?!.*\.log)/, /(?<=\s)(?:-[rfm]|--(?:resolution|format|desired-fps))(?![\w-])/g],
  [/\bv4l2src\b/, /(?<=^[^!]*![^!]*)\b(?:width|framerate)=/g],
  [
    /\binput_(?:uvc|raspicam)\b|\bcamera_(?:usb|raspi)_options\b/,
    /(?<=[\s"'])--?(?:r|f|fps|resolution|br|co|sh|sa|ex|wb|bk|pl|gain|rot|hf|vf)\b/g,
  ],
  [
    /\bff(?:mpeg|play)\b(?=.*(?:v4l2|video4linux|\/dev\/v))/s,
    /(?<=\s)-(?:video_size|framerate|input_format|pixel_format)\b/g,
  ],
  [
    /\b(?:raspi(?:still|vid)|(?:libcamera|rpicam)-\w+)\b/,
    /(?<=\s)(?:-(?:ss|ISO|awb|br|co|sa|sh|ex|ev|w|fps)|--(?:width|framerate|ev|awb\w*|lens-position))\b/g,
  ],
  [/\bcamera-streamer\b/, /--camera-(?:options|width|fps|format)\b/g],
  [
    /\b(?:yavta|v4l2ctrl|guvcview|uvcc|cameractrls)\b/,
    /(?<=\s)(?:-[wlpc]|--(?:set-control|profile)|set|import)(?=[\s=])/g,
  ],
];
/** Only the start of a longer command is searched for flags. */
const LONGEST_STATEMENT = 2048;

/** One warning for a line. `otherwise` is for the places where the reader has left no explanation. */
export function reportStrays(findings: Findings, otherwise: Explanation): void {
  const { source } = findings;
  const text = source.text.replace(/^\s*</.test(source.text) ? XML_COMMENT : COMMENT, (comment) =>
    comment.replace(/[^\n]/g, " "),
  );
  const lines = new Map<number, Stray[]>();
  for (const stray of [...namedValues(text), ...flags(text), ...calls(text, findings.setters)]) {
    if (findings.isAccountedFor(stray.from, stray.to)) continue;
    const { line } = source.range(stray.from);
    if (!lines.get(line)?.push(stray)) lines.set(line, [stray]);
  }
  for (const strays of lines.values()) {
    const [{ from, to } = { from: 0, to: 0 }] = strays;
    const names = [...new Set(strays.flatMap(({ name }) => (name ? shown(name) : [])))];
    const { reason, fix } = findings.explanationAt(from) ?? otherwise;
    const summary = `${listOf(names, "and", 6) || "a setting"} ${names.length > 1 ? "are" : "is"} left out: ${reason}`;
    findings.warn("left-out", summary, fix, Excerpt.of(text.slice(from, to), from));
  }
}

function* namedValues(text: string): Generator<Stray> {
  for (const { 0: name, index: from } of text.matchAll(NAME)) {
    const takesAny = SETS_ANY_VALUE.test(
      text.slice(Math.max(0, from - (text[from - 1] === "," ? 1 : 2)), from + name.length + 3),
    );
    const to = [LITERAL_VALUE, ...(takesAny ? [COMPUTED_VALUE] : [])].flatMap((value) => {
      value.lastIndex = from + name.length;
      return value.test(text) ? value.lastIndex : [];
    })[0];
    if (to !== undefined && isOfCamera(name)) yield { from, to, name };
  }
}

function* calls(text: string, functions: ReadonlySet<string>): Generator<Stray> {
  for (const { 0: name, index: from } of functions.size > 0 ? text.matchAll(CALL) : []) {
    if (functions.has(name)) yield { from, to: from + name.length };
  }
}

function isOfCamera(name: string): boolean {
  if (CAMERA_WORD.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, "_"))) return true;
  // Some standard controls have everyday names, such as Volume and Rotate, so only the longer ones count.
  return /[_-]/.test(name) && (standardNamed(name) !== undefined || isVendorKey(name));
}

function* flags(text: string): Generator<Stray> {
  for (const { 0: whole, index } of text.matchAll(STATEMENT)) {
    const statement = whole.slice(0, LONGEST_STATEMENT);
    for (const [command, pattern] of FLAGS) {
      const start = command ? statement.search(command) : 0;
      if (start < 0) continue;
      const [own = ""] = command ? statement.slice(start).split(/[;|]|&&/, 1) : [whole];
      for (const { 0: flag, index: at } of own.matchAll(pattern)) {
        const from = index + start + at;
        // The value counts with the flag, since that is what a reader accounts for.
        const [value = ""] =
          /^["',]*[=\s]*\S{0,64}/.exec(text.slice(from + flag.length, from + flag.length + 80)) ?? [];
        yield {
          from,
          to: from + flag.length + value.length,
          name: /(?<![\w-])[a-z]\w+(?==)/.exec(flag.replace(/^-c/, "") + value)?.[0],
        };
      }
    }
  }
}
