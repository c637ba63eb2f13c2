import type { Command } from "../command.ts";
import apply from "./apply.ts";
import capture from "./capture.ts";
import completion from "./completion.ts";
import devices from "./devices.ts";
import get from "./get.ts";
import importCommand from "./import.ts";
import plan from "./plan.ts";
import schema from "./schema.ts";
import service from "./service.ts";
import set from "./set.ts";
import show from "./show.ts";
import tune from "./tune.ts";
import undo from "./undo.ts";
import validate from "./validate.ts";
import watch from "./watch.ts";

export const COMMANDS: Command[] = [
  devices,
  show,
  get,
  set,
  capture,
  validate,
  plan,
  apply,
  undo,
  tune,
  watch,
  ...service,
  importCommand,
  schema,
  completion,
];

/** The summaries of the first words of two-word commands. */
export const GROUPS = new Map([["service", "Apply /etc/camstate at boot, hotplug and resume"]]);
