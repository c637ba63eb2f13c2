// What a shell can offer after `get` and `set`: the names and values of the devices themselves.
import { valueChoices } from "../capture/words.ts";
import { hasFlag, isEnabled, type Control } from "../control/control.ts";
import { formatRules, formatValue } from "../control/format.ts";
import { Names } from "../control/names.ts";
import { isAction } from "../control/relations.ts";
import type { Candidate, Host } from "../device/candidate.ts";
import type { Device } from "../device/device.ts";
import { chooseDevice, discoverDevices } from "../discover/choose.ts";
import { settingsOfNames } from "../profile/direct.ts";
import { STREAM_IDS } from "../stream/controls.ts";
import { modesOf } from "../stream/modes.ts";
import { formatSize, isStreamKey, parseSize, sameSize, type StreamKey } from "../stream/stream.ts";
import { diagnosticsOf } from "../text/diagnostic.ts";
import { readNamed } from "./get.ts";
import { reading } from "./reading.ts";

export type Choice = [word: string, meaning: string];

export interface Question {
  command: "get" | "set";
  /** Without it, every device. */
  device?: string;
  /** The values of this name are wanted. Without it, names are. */
  name?: string;
  /** The settings that are on the command line already. */
  given: ReadonlyMap<string, string>;
}

/** A device that cannot be asked offers nothing: there is no place for an error in the middle of a command line. */
export async function choices(question: Question, host: Host): Promise<Choice[]> {
  const ask = (candidate: Candidate): Promise<Choice[]> =>
    reading(candidate, (device) => choicesOf(device, question)).catch(nothing);
  const candidates = await candidatesFor(question, host).catch(nothing);
  return [...new Map((await Promise.all(candidates.map(ask))).flat())];
}

function nothing(thrown: unknown): [] {
  diagnosticsOf(thrown);
  return [];
}

async function candidatesFor({ device }: Question, host: Host): Promise<Candidate[]> {
  if (device !== undefined) return [await chooseDevice(device, host, [])];
  return (await discoverDevices(host)).filter(({ identity }) => identity.kind !== "codec");
}

async function choicesOf(device: Device, { command, name, given }: Question): Promise<Choice[]> {
  if (name === undefined) {
    return nameChoices([...(await device.readAll()), ...(await device.read(STREAM_IDS))], command);
  }
  if (isStreamKey(name)) return streamChoices(device, name, given);
  const controls = await readNamed(device, settingsOfNames([name]));
  return new Names(controls).find(name).filter(isEnabled).flatMap(valueChoices);
}

function nameChoices(controls: readonly Control[], command: Question["command"]): Choice[] {
  const names = new Names(controls);
  return controls.filter(isEnabled).flatMap((control): Choice[] => {
    const key = names.uniqueKey(control);
    if (command === "get") {
      return control.value === undefined || isAction(control) ? [] : [[key, formatValue(control, control.value)]];
    }
    if (hasFlag(control, "read-only")) return [];
    return control.type === "button" ? [[key, "a button"]] : [[`${key}=`, formatRules(control)]];
  });
}

/** Only what goes with the pixel format and the size that the command line has so far. */
async function streamChoices(device: Device, key: StreamKey, given: Question["given"]): Promise<Choice[]> {
  const size = key === "fps" ? parseSize(given.get("size") ?? "") : undefined;
  const all = (await device.stream.modes({ size })) ?? [];
  if (key === "pixel_format") return all.map((mode) => [mode.pixel_format, ""]);
  const modes = modesOf(all, given.get("pixel_format")).filter((mode) => !size || sameSize(mode.size ?? size, size));
  const words = modes.flatMap(({ size: own, sizeRange, fps = [], fpsRange }) => {
    if (key === "fps") return (fpsRange ? [fpsRange.min, fpsRange.max] : fps).map(String);
    return (sizeRange ? [sizeRange.min, sizeRange.max] : own ? [own] : []).map(formatSize);
  });
  return words.map((word) => [word, ""]);
}
