import { wordFor } from "../capture/words.ts";
import { formatId, type Control } from "../control/control.ts";
import { STREAM_ID } from "../control/ids.ts";
import { keyOf } from "../control/names.ts";
import { valueRecord } from "../control/record.ts";
import { isAction } from "../control/relations.ts";
import { labelOf } from "../device/candidate.ts";
import type { Device } from "../device/device.ts";
import { chooseOne } from "../discover/choose.ts";
import { placeOf } from "../document/node.ts";
import type { GetReport, NamedValue } from "../generated/types.ts";
import type { GetOptions } from "../options.ts";
import { bindSettings } from "../plan/bind.ts";
import { readNeeded } from "../plan/scope.ts";
import { notOffered } from "../plan/vendor.ts";
import { settingsOfNames } from "../profile/direct.ts";
import type { Setting } from "../profile/profile.ts";
import { isStreamKey } from "../stream/stream.ts";
import { error, hasErrors, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import type { Environment } from "./environment.ts";
import { reading } from "./reading.ts";
import { reported } from "./report.ts";

/** Every value or none, since a script counts the lines. */
export function get({ names, device }: GetOptions, { host }: Environment): Promise<GetReport> {
  return reported("get", async (diagnostics) => {
    const settings = settingsOfNames([names].flat());
    const candidate = await chooseOne(device, host, diagnostics);
    const controls = await reading(candidate, (open) => readNamed(open, settings));
    const problems: Diagnostic[] = [];
    const values = settings.flatMap((setting) => valueFor(setting, controls, labelOf(candidate), problems) ?? []);
    if (hasErrors(problems)) throw new Refusal(...problems);
    return { device: candidate.identity, ...(candidate.recording ? { recording: candidate.recording } : {}), values };
  });
}

function streamIdOf({ key: { text }, stream }: Setting): number | undefined {
  return stream && isStreamKey(text) ? STREAM_ID[text] : undefined;
}

export async function readNamed(device: Device, settings: Setting[]): Promise<Control[]> {
  const stream = await device.read(settings.flatMap((setting) => streamIdOf(setting) ?? []));
  return [...stream, ...(await readNeeded(device, [settings]))];
}

function valueFor(
  setting: Setting,
  controls: readonly Control[],
  label: string,
  problems: Diagnostic[],
): NamedValue | undefined {
  const { key } = setting;
  const refuse = (code: string, summary: string, fix: string): undefined =>
    void problems.push(error(code, summary, fix, placeOf(key)));
  const control = setting.stream
    ? controls.find(({ id }) => id === streamIdOf(setting))
    : bindSettings([[setting]], controls, label, problems)[0]?.control;
  if (!control && setting.stream) {
    const fix = "A video capture node has a stream, and most tell their frame rate. camstate show lists what this has.";
    return refuse("no-stream", `${label} has no ${key.text}`, fix);
  }
  if (!control) return undefined;
  if (control.vendor?.unavailable) return void problems.push(notOffered(control, setting, label));
  const [name, { value }] = [keyOf(control), control];
  if (isAction(control)) {
    const fix = `It keeps no value to read. To do it, run:\ncamstate set ${name}${control.type === "button" ? "" : "=VALUE"}`;
    return refuse("no-value", `${name} is an action, not a setting, on ${label}`, fix);
  }
  if (value === undefined) {
    const fix =
      "The device failed when it was asked, or the recording does not hold it. Try again, on the camera itself.";
    return refuse("no-value", `${name} cannot be read on ${label}`, fix);
  }
  return {
    name: key.text,
    id: formatId(control.id),
    control: name,
    value: valueRecord(value),
    text: wordFor(control, value),
  };
}
