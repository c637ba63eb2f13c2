// The programs whose command lines are read, wherever they stand: in a script, a unit, a udev rule or a crontab.
import { basename } from "node:path";
import type { Excerpt } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import type { ImportFormat } from "../formats.ts";
import type { Call } from "./call.ts";
import { readCameractrlsCommand } from "./cameractrls.ts";
import { readPipeline } from "./gstreamer.ts";
import { readRosCommand } from "./ros.ts";
import { readUstreamer } from "./ustreamer.ts";
import { readUvcdynctrl } from "./uvcdynctrl.ts";
import { readV4l2Ctl } from "./v4l2-ctl.ts";

export interface Tool {
  format: ImportFormat;
  /** The program's name, without its folder. */
  program: RegExp;
  /** Finds it in the text of a file. */
  mention: RegExp;
  read(args: readonly Excerpt[], findings: Findings): Call[];
}

const TOOLS: Tool[] = [
  { format: "v4l2-ctl", program: /^v4l2-ctl$/, mention: /\bv4l2-ctl(?![\w-])/, read: readV4l2Ctl },
  { format: "uvcdynctrl", program: /^uvcdynctrl$/, mention: /\buvcdynctrl(?![\w-])/, read: readUvcdynctrl },
  { format: "gstreamer", program: /^(?:gst|test|rtsp)-launch[-\d.]*$/, mention: /\bv4l2src\b/, read: readPipeline },
  { format: "ustreamer", program: /^ustreamer(?:\.bin)?$/, mention: /\bustreamer(?![\w-])/, read: readUstreamer },
  {
    format: "cameractrls",
    program: /^cameractrls(?:\.py)?$/,
    mention: /\bcameractrls\b/,
    read: readCameractrlsCommand,
  },
  {
    format: "ros",
    program: /^ros(?:run|2)$/,
    mention: /\bros(?:run|2 run) +(?:usb_cam|v4l2_camera)\b/,
    read: readRosCommand,
  },
];

const SETTER = /\b(?:v4l2-ctl|uvcdynctrl)(?![\w-])/;
const SET_OPTION = /[\s"'](?:--set(?:-ct|[\s=])|-[a-zA-Z]?[cs](?:[\s"']|\w{1,64}=))/;

export function toolNamed(program: string): Tool | undefined {
  return TOOLS.find((tool) => tool.program.test(basename(program)));
}

/** The tool that a file is named for: whichever of v4l2-ctl and uvcdynctrl it mentions first, or else any other. */
export function toolIn(text: string): Tool | undefined {
  return toolNamed(SETTER.exec(text)?.[0] ?? "") ?? TOOLS.find(({ mention }) => mention.test(text));
}

/** Whether the text appears to hold a command that sets a control. */
export function holdsSetter(text: string): boolean {
  const at = text.search(SETTER);
  return text.includes("--set-ctrl") || (at >= 0 && SET_OPTION.test(text.slice(at)));
}
