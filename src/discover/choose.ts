// From -d, or from nothing, to devices.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { labelOf, withDevice, type Candidate, type Host } from "../device/candidate.ts";
import { DeviceError } from "../device/device.ts";
import { orUndefined, reasonOf } from "../files/errors.ts";
import { STANDARD_INPUT } from "../files/read.ts";
import { NO_DEVICES_FIX } from "../plan/assign.ts";
import { loadRecording } from "../recorded/load.ts";
import { error, NoDevice, Refusal, type Diagnostic } from "../text/diagnostic.ts";

/** Loads koffi only when a real device is needed, so recorded ones work anywhere and start fast. */
export const REAL_HOST: Host = {
  discover: async (wanted) => (await loadHost()).discover(wanted),
  locate: async (path) => (await loadHost()).locate(path),
  async listen() {
    // Where real devices cannot work, this says why.
    await loadHost();
    return (await import("../v4l2/listen.ts")).listen();
  },
};

async function loadHost(): Promise<Omit<Host, "listen">> {
  const instead = "Recorded devices work everywhere: name a snapshot or a v4l2-ctl listing with -d.";
  if (process.platform !== "linux") throw new Refusal(error("not-linux", "real devices need Linux", instead));
  const refusal = (problem: Diagnostic): Refusal =>
    new Refusal({ ...problem, detail: `${problem.detail}\n${instead}` });
  const tooOld = process.arch === "arm" && (await import("./koffi.ts")).tooOldProcessor();
  if (tooOld) throw refusal(tooOld);
  const { V4l2Host } = await import("../v4l2/discovery.ts").catch(async (thrown: unknown) => {
    const { thisSystem, whyKoffiFailed } = await import("./koffi.ts");
    throw refusal(whyKoffiFailed(reasonOf(thrown), thisSystem()));
  });
  return new V4l2Host();
}

export function pathOf(device: string): string {
  return /^\d+$/.test(device) ? `/dev/video${Number(device)}` : device;
}

export class MetadataNode extends Refusal {}

/** Throws Refusal: NoDevice when the node is not there. */
export async function chooseDevice(device: string, host: Host, diagnostics: Diagnostic[]): Promise<Candidate> {
  const path = pathOf(device);
  const stats = orUndefined(() => statSync(path));
  if (path === STANDARD_INPUT || stats?.isFile() || stats?.isFIFO()) return loadRecording(path, diagnostics);
  const candidate = await host.locate(path);
  if (candidate?.identity.kind === "metadata") throw new MetadataNode(await metadataNode(candidate, host));
  if (candidate) return candidate;
  if (stats || resolve(path).startsWith("/dev/")) {
    throw new NoDevice(
      error(
        "no-device",
        `no device is at ${path}`,
        "Plug it in, or run camstate devices to list those that are present.",
      ),
    );
  }
  throw new Refusal(
    error(
      "unreadable",
      `${path} does not exist`,
      "-d takes a node such as /dev/video0, its number, or a file with a snapshot or a v4l2-ctl listing.",
    ),
  );
}

async function metadataNode({ identity }: Candidate, host: Host): Promise<Diagnostic> {
  const siblings = (await host.discover((other) => other.identity.port === identity.port)).filter(
    ({ identity: other }) => other.kind === "video" && other.bus === identity.bus,
  );
  const before = siblings.findLast((other) => identity.usb && (other.identity.index ?? 0) < (identity.index ?? 0));
  const camera = before ?? siblings[0];
  const fix = camera
    ? `Its camera is ${labelOf(camera)}. Use -d ${camera.identity.path}.`
    : "Run camstate devices to find its camera.";
  return error("metadata-node", `${identity.path} is a metadata node, not a camera`, fix);
}

/** Metadata nodes are never a target. */
export async function discoverDevices(host: Host, wanted?: (candidate: Candidate) => boolean): Promise<Candidate[]> {
  return (await host.discover(wanted)).filter(({ identity }) => identity.kind !== "metadata");
}

/** One that cannot be asked is kept, since it may well have controls. */
export async function withControls(candidates: readonly Candidate[]): Promise<Candidate[]> {
  const ask = (candidate: Candidate): Promise<boolean> =>
    withDevice(candidate, (device) => device.hasControls()).catch((thrown: unknown) => {
      if (thrown instanceof Refusal || thrown instanceof DeviceError) return true;
      throw thrown;
    });
  const answers = await Promise.all(candidates.map(ask));
  return candidates.filter((_, at) => answers[at]);
}

/** The devices that "the only device" counts: a board's codecs are not cameras. */
export function usableAmong(candidates: readonly Candidate[]): Promise<Candidate[]> {
  return withControls(candidates.filter(({ identity }) => identity.kind !== "codec"));
}

/** The -d device, else the only one. Throws Refusal. */
export async function chooseOne(device: string | undefined, host: Host, diagnostics: Diagnostic[]): Promise<Candidate> {
  if (device !== undefined) return chooseDevice(device, host, diagnostics);
  const usable = await usableAmong(await discoverDevices(host));
  if (!usable[0]) throw new NoDevice(error("no-device", "no device with controls is present", NO_DEVICES_FIX));
  if (usable.length === 1) return usable[0];
  const list = usable.map((candidate) => `  ${labelOf(candidate)}`).join("\n");
  throw new Refusal(error("ambiguous-device", `there are ${usable.length} devices`, `Choose one with -d:\n${list}`));
}
