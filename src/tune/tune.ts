// camstate tune: finds the cameras, serves their panel, and leaves them as they are at the end.
import { randomBytes } from "node:crypto";
import type { Context } from "../apply/context.ts";
import type { Candidate, Host } from "../device/candidate.ts";
import { fits } from "../device/match.ts";
import { chooseDevice, discoverDevices, usableAmong } from "../discover/choose.ts";
import { NO_DEVICES_FIX, noDevice } from "../plan/assign.ts";
import type { LoadedProfile } from "../profile/profile.ts";
import { checkWritable, profileIn, readProfileFile } from "../save/index.ts";
import { error, NoDevice, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import { writerFor } from "./camera/write.ts";
import { Cameras } from "./cameras.ts";
import { serve, type ServerOptions } from "./http/server.ts";
import { Picture } from "./picture/picture.ts";
import { remoteFrames } from "./picture/remote.ts";

export interface TuneOptions extends Omit<ServerOptions, "token"> {
  file?: string;
  device?: string;
  previewUrl?: URL;
}

export interface RunningPanel {
  port: number;
  token: string;
  diagnostics: Diagnostic[];
  /** Waits for a write that is under way. */
  close(): Promise<void>;
}

const TOKEN_BYTES = 16;

/** Throws Refusal, and then nothing is left open. */
export async function startPanel(options: TuneOptions, environment: Context & { host: Host }): Promise<RunningPanel> {
  const { file, device, previewUrl } = options;
  const { host } = environment;
  const diagnostics: Diagnostic[] = [];
  const profile = file === undefined ? undefined : await writableProfile(file);
  const fitsProfile = (candidate: Candidate): boolean => !profile || fitsAny(profile, candidate);
  const named = device === undefined ? undefined : await chooseDevice(device, host, diagnostics);
  const present = named?.recording ? [] : await discoverDevices(host);
  const chosen = named ? [named] : await usableAmong(present.filter(fitsProfile));
  checkChoice(chosen, present, profile);

  const events = named?.recording ? undefined : await host.listen();
  const preview = previewUrl && new Picture({ open: () => remoteFrames(previewUrl) });
  const cameras = new Cameras(
    chosen.filter(({ problem }) => !problem),
    present,
    {
      host,
      events,
      preview,
      destination: { file },
      write: writerFor(environment),
      admits: (candidate) => !named && fitsProfile(candidate),
    },
  );
  const release = async (): Promise<void> => {
    await Promise.all([cameras.close(), preview?.close()]);
    await events?.close();
  };
  try {
    await cameras.find(undefined)?.refresh(true);
    const token = randomBytes(TOKEN_BYTES).toString("hex");
    const server = await serve(cameras, { ...options, token });
    return { port: server.port, token, diagnostics, close: () => (server.close(), release()) };
  } catch (thrown) {
    await release();
    throw thrown;
  }
}

/** A file that cannot be saved into is refused now, and not after the tuning. */
async function writableProfile(file: string): Promise<LoadedProfile | undefined> {
  const original = readProfileFile(file);
  const profile = await profileIn(original);
  checkWritable(original);
  return profile;
}

function fitsAny({ entries }: LoadedProfile, candidate: Candidate): boolean {
  return entries.some(({ match }) => fits(match, candidate));
}

function checkChoice(chosen: readonly Candidate[], present: readonly Candidate[], profile?: LoadedProfile): void {
  const [first] = chosen;
  if (profile && !chosen.some((candidate) => fitsAny(profile, candidate))) {
    throw new NoDevice(...profile.entries.map((entry) => noDevice(entry, profile.file, first ? chosen : present)));
  }
  if (!first) throw new NoDevice(error("no-device", "no device with controls is present", NO_DEVICES_FIX));
  if (chosen.every(({ problem }) => problem)) throw new Refusal(...chosen.flatMap(({ problem }) => problem ?? []));
}
