// The operations that only read: devices, show, capture and schema.
import { profileSchema } from "../capture/schema.ts";
import { captureSettings } from "../capture/settings.ts";
import { captureStream } from "../capture/stream.ts";
import { isEnabled, type Control } from "../control/control.ts";
import { controlRecord } from "../control/record.ts";
import { labelOf, type Candidate, type Host } from "../device/candidate.ts";
import type { Match } from "../device/identity.ts";
import { uniqueMatch } from "../device/match.ts";
import { chooseDevice, chooseOne, discoverDevices, withControls } from "../discover/choose.ts";
import { writeOutput } from "../files/write.ts";
import type { DevicesReport, ShowReport, StreamRecord, TextReport } from "../generated/types.ts";
import type { CaptureOptions, ShowOptions } from "../options.ts";
import { formatOf, writeProfile } from "../profile/write.ts";
import { readStreamRecord } from "../stream/record.ts";
import { error, note, Refusal, warning, type Diagnostic } from "../text/diagnostic.ts";
import { toJson } from "../text/escape.ts";
import type { Environment } from "./environment.ts";
import { reading } from "./reading.ts";
import { reported } from "./report.ts";

export async function devices({ host }: Environment): Promise<DevicesReport> {
  const report = await reported("devices", async (diagnostics) => {
    const present = await discoverDevices(host);
    const listed = await withControls(present);
    diagnostics.push(
      ...listed.flatMap(({ problem }): Diagnostic[] => (problem ? [{ ...problem, severity: "warning" }] : [])),
    );
    if (listed.length === 0) {
      diagnostics.push(
        note(
          "no-device",
          "no device with controls is present",
          "Plug in a camera. dmesg tells whether the kernel saw it.",
        ),
      );
    }
    return {
      devices: listed.map((candidate) => ({
        device: candidate.identity,
        match: uniqueMatch(candidate, present) as Record<string, string>,
        links: candidate.links("by-id").sort(),
      })),
    };
  });
  return { devices: [], ...report };
}

export function show({ device }: ShowOptions, { host }: Environment): Promise<ShowReport> {
  return reported("snapshot", async (diagnostics) => {
    const candidate = await chooseOne(device, host, diagnostics);
    const { controls, stream } = await readDevice(candidate, true);
    return {
      device: candidate.identity,
      ...(candidate.recording ? { recording: candidate.recording } : {}),
      controls: controls.map(controlRecord),
      ...(stream && { stream }),
    };
  });
}

export function capture(
  { device, output, format, changed = false, stream: withStream = false }: CaptureOptions,
  { host }: Environment,
): Promise<TextReport> {
  return reported("capture", async (diagnostics) => {
    const candidate = await chooseOne(device, host, diagnostics);
    const state = await readDevice(candidate, withStream);
    const settings = captureSettings(state.controls, changed);
    const stream = withStream ? captureStream(state.stream, candidate) : undefined;
    if (!stream && settings.every(({ commentedOut }) => commentedOut)) {
      const reason = changed ? "differs from its default" : "can be kept in a profile";
      diagnostics.push(note("nothing-captured", `no setting of ${labelOf(candidate)} ${reason}`));
    }
    const match = await matchFor(candidate, host, diagnostics);
    const { card } = candidate.identity;
    const text = writeProfile(
      { comments: card ? [card] : [], entries: [{ match, stream, settings }] },
      format ?? formatOf(output),
    );
    if (output !== undefined) writeOutput(output, text, [candidate.recording]);
    return { text };
  });
}

/** Without a device, the general schema. */
export function schema({ device }: ShowOptions, { host }: Environment): Promise<TextReport> {
  return reported("schema", async (diagnostics) => {
    const state =
      device === undefined ? undefined : await readDevice(await chooseDevice(device, host, diagnostics), true);
    return { text: `${toJson(profileSchema(state?.controls, state?.stream?.modes), 2)}\n` };
  });
}

async function readDevice(
  candidate: Candidate,
  withStream: boolean,
): Promise<{ controls: Control[]; stream?: StreamRecord }> {
  const state = await reading(candidate, async (device) => ({
    controls: await device.readAll(),
    stream: withStream ? await readStreamRecord(device) : undefined,
  }));
  if (state.stream || state.controls.some(isEnabled)) return state;
  const fix = "A sensor's controls are often on its sub-device. camstate devices lists the nodes that have any.";
  throw new Refusal(error("no-controls", `${labelOf(candidate)} has no controls`, fix));
}

export async function matchFor(candidate: Candidate, host: Host, diagnostics: Diagnostic[]): Promise<Match> {
  const alike = candidate.recording
    ? []
    : await discoverDevices(host, ({ identity }) => identity.usb === candidate.identity.usb);
  const match = uniqueMatch(candidate, alike);
  if (match.path !== undefined && match.path === candidate.identity.path) {
    const fix =
      "That number can change at a boot. Where udev runs, capture uses a link under /dev/v4l/by-path instead.";
    diagnostics.push(warning("fragile-match", `only its node tells ${labelOf(candidate)} from another device`, fix));
  }
  return match;
}
