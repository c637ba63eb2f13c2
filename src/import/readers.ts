// Each format's reader, and how its files are told.
import { readCommands } from "./commands/read.ts";
import type { Sample } from "./excerpt.ts";
import { isCameractrls, readCameractrls } from "./files/cameractrls.ts";
import { isCrowsnest, readCrowsnest } from "./files/crowsnest.ts";
import { isGuvcview, readGuvcview } from "./files/guvcview.ts";
import { isList, readList } from "./files/list.ts";
import { isMotion, readMotion } from "./files/motion.ts";
import { isRos, readRos } from "./files/ros.ts";
import { isV4l2ctrl, readV4l2ctrl } from "./files/v4l2ctrl.ts";
import type { Findings } from "./findings.ts";
import type { ImportFormat } from "./formats.ts";
import { toolIn } from "./tools/index.ts";

export interface Reader {
  format: ImportFormat;
  read(findings: Findings): void;
}

/** A settings file, by a line that no other format has. The first that fits is taken. */
const FILES: (Reader & { fits(sample: Sample): boolean })[] = [
  { format: "guvcview", fits: isGuvcview, read: readGuvcview },
  { format: "cameractrls", fits: isCameractrls, read: readCameractrls },
  { format: "crowsnest", fits: isCrowsnest, read: readCrowsnest },
  { format: "motion", fits: isMotion, read: readMotion },
  { format: "v4l2ctrl", fits: isV4l2ctrl, read: readV4l2ctrl },
  { format: "ros", fits: isRos, read: readRos },
];
const LIST: Reader = { format: "list", read: readList };

/** Nothing when the file fits no format. */
export function detectReader(sample: Sample): Reader | undefined {
  const tool = toolIn(sample.lines.join("\n"));
  const commands = tool && { format: tool.format, read: readCommands };
  // A script may hold another tool's file, which it writes.
  if (commands && sample.text.startsWith("#!")) return commands;
  return FILES.find(({ fits }) => fits(sample)) ?? commands ?? (isList(sample) ? LIST : undefined);
}

export function readerOf(format: ImportFormat, sample: Sample): Reader {
  // Some tools have both a file and a command line.
  const detected = detectReader(sample);
  if (detected?.format === format) return detected;
  return [...FILES, LIST].find((reader) => reader.format === format) ?? { format, read: readCommands };
}
