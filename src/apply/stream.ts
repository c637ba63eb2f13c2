// What a transaction asks of a device for its stream, before and after the write.
import type { Control } from "../control/control.ts";
import { CID, isStreamId } from "../control/ids.ts";
import { isAutomatic, modeGoverning } from "../control/relations.ts";
import { asDeviceError, type Device } from "../device/device.ts";
import { placeOf } from "../document/node.ts";
import type { PlanRequest } from "../plan/plan.ts";
import { wantedStream, type StreamFacts, type StreamPlan } from "../plan/stream.ts";
import { streamSettings } from "../profile/stream.ts";
import { explainBusy, whoStreams } from "../stream/advice.ts";
import { STREAM_IDS, streamOf, streamWritten } from "../stream/controls.ts";
import { lookUp } from "../stream/modes.ts";
import { differingKeys, formatStream } from "../stream/stream.ts";
import { error, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import { explainRefusal, type Session } from "./session.ts";

/**
 * The controls to add to `known`, and the facts to plan with. The driver answers all of this from memory, so it costs
 * a USB camera no transfer, except for the exposure under a new rate.
 */
export async function surveyStream(
  device: Device,
  { layers, stream }: PlanRequest,
  known: readonly Control[],
): Promise<{ controls: Control[]; facts: StreamFacts }> {
  if (stream === false) return { controls: [], facts: {} };
  if (streamSettings(layers).size === 0) {
    const hasExposure = known.some(({ id }) => id === CID.EXPOSURE_ABSOLUTE);
    return { controls: [], facts: hasExposure ? { fps: streamOf(await device.read(STREAM_IDS)).fps } : {} };
  }
  const controls = await device.read(STREAM_IDS);
  const wanted = wantedStream(layers, controls);
  const differing = differingKeys(wanted, streamOf(controls));
  if (controls.length === 0 || differing.length === 0) return { controls, facts: {} };
  const modes = await device.stream.modes(wanted);
  // The whole list takes thousands of calls on some drivers, and only an error's advice needs it.
  if (!modes || lookUp(modes, wanted).lacks) {
    const all = await device.stream.modes({ size: wanted.size });
    if (all) return { controls, facts: { modes: all } };
  }
  const exposure = differing.includes("fps") ? await manualExposure(device, known) : [];
  return { controls: [...controls, ...exposure], facts: { modes, streamers: await device.stream.streamers() } };
}

/** A new rate can be too fast for an exposure that the profile does not name. */
async function manualExposure(device: Device, known: readonly Control[]): Promise<Control[]> {
  const mode = modeGoverning(CID.EXPOSURE_ABSOLUTE);
  if (!mode || known.some(({ id }) => id === CID.EXPOSURE_ABSOLUTE)) return [];
  const switches = known.some(({ id }) => id === mode.id) ? [] : await device.read([mode.id]);
  if (switches.some(({ value }) => isAutomatic(mode, value))) return [];
  return [...switches, ...(await device.read([CID.EXPOSURE_ABSOLUTE]))];
}

/** Throws Refusal unless the device has the whole stream afterwards. */
export async function writeStream(session: Session, plan: StreamPlan): Promise<void> {
  session.checkpoint();
  const failure = await session.send(plan.writes);
  if (!failure) return verifyStream(session, plan);
  const streamers = failure.fault === "busy" ? await session.device.stream.streamers() : undefined;
  if (!streamers) throw new Refusal(explainRefusal(failure, plan.writes, session.label));
  // That program began after the plan. Unless some of the write got through, the format is its own and is left to it.
  const wanted = streamWritten(plan.writes);
  const unmet = differingKeys(wanted, streamOf(await session.device.read(STREAM_IDS)));
  const due = differingKeys(wanted, streamOf(plan.writes.map(({ control }) => control)));
  if (due.every((key) => unmet.includes(key))) for (const id of STREAM_IDS) session.attempted.delete(id);
  throw new Refusal(explainBusy(streamers, session.label, placeOfStream(plan), plan.goals[0]?.setting.direct));
}

/** A driver takes the nearest stream in silence, and at once, so there is nothing to wait for. */
export async function verifyStream(session: Session, plan: StreamPlan): Promise<void> {
  if (plan.writes.length === 0) return;
  const [wanted, real] = [
    streamWritten([...plan.writes, ...plan.goals]),
    streamOf(await session.device.read(STREAM_IDS)),
  ];
  if (differingKeys(wanted, real).length === 0) return;
  throw new Refusal(
    error(
      "read-back",
      `the stream reads ${formatStream(real) || "nothing"} on ${session.label} after ${formatStream(wanted)} was asked for`,
      "The driver chose that instead. Ask for it, or for another mode that camstate show lists.",
      placeOfStream(plan),
    ),
  );
}

function placeOfStream({ goals }: StreamPlan): Diagnostic["source"] {
  return goals.flatMap(({ node }) => placeOf(node) ?? [])[0];
}

/** An error when the stream is among what is to return, and another program is in the way. */
export async function blockedReturn(
  device: Device,
  label: string,
  returning: readonly { id: string }[],
): Promise<Diagnostic[]> {
  if (!returning.some(({ id }) => isStreamId(Number(id)))) return [];
  const streamers = await device.stream.streamers().catch((thrown: unknown) => void asDeviceError(thrown));
  if (!streamers) return [];
  const summary = `the stream of ${label} cannot change back while ${whoStreams(streamers)}`;
  return [error("streaming", summary, "Stop it, and then run camstate undo.")];
}
