import { controlFrom } from "../control/record.ts";
import { asUsable } from "../control/rules.ts";
import type { Candidate } from "../device/candidate.ts";
import { looksLikeJson } from "../document/parse.ts";
import { readRecord } from "../document/record.ts";
import { readSource } from "../files/read.ts";
import type { Snapshot } from "../generated/types.ts";
import { validate } from "../generated/validate-snapshot.js";
import type { Diagnostic } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import type { Source } from "../text/source.ts";
import { fitsPattern } from "../text/wildcard.ts";
import { RecordedDevice } from "./device.ts";
import type { Recording } from "./recording.ts";

const SNAPSHOT = { kind: "snapshot", noun: "a snapshot", remedy: "Record one with: camstate show --json", validate };

/** A snapshot or a listing as a device. Each `open` starts again from the file. */
export async function loadRecording(path: string, diagnostics: Diagnostic[]): Promise<Candidate> {
  const source = readSource(path, LIMITS.recordBytes);
  const recorded = await read(source, diagnostics);
  const { identity } = recorded;
  const recording = { ...recorded, controls: recorded.controls.map((control) => asUsable(control, identity.driver)) };
  return {
    identity,
    recording: source.file,

    links: () => [],
    // A recording knows its node at most, and none of the links to it.
    isAt: (pattern) =>
      identity.path && /^\/dev\/(?:video|v4l-subdev|v4l-touch|vbi|radio|swradio)[\d*?]+$/.test(pattern)
        ? fitsPattern(pattern, identity.path)
        : undefined,
    open: async () => new RecordedDevice(recording),
  };
}

async function read(source: Source, diagnostics: Diagnostic[]): Promise<Recording> {
  if (looksLikeJson(source)) {
    const { device, controls, stream } = await readRecord<Snapshot>(source, SNAPSHOT);
    return { identity: device, controls: controls.map(controlFrom), stream };
  }
  const listing = (await import("./listing/read.ts")).readListing(source);
  diagnostics.push(...listing.diagnostics);
  return listing.recording;
}
