// Plans the stream: checks it against the device's modes, and against who else uses the device.
import { hasFlag, type Control, type Write } from "../control/control.ts";
import { STREAM_ID } from "../control/ids.ts";
import { placeOf } from "../document/node.ts";
import type { StreamMode } from "../generated/types.ts";
import type { Setting } from "../profile/profile.ts";
import { streamSettings } from "../profile/stream.ts";
import { explainBusy, explainLack, explainNoStream, whoStreams } from "../stream/advice.ts";
import { hasFixedRate, streamControl, streamOf, streamValue } from "../stream/controls.ts";
import { lookUp, type Lookup } from "../stream/modes.ts";
import {
  differingKeys,
  parsePixelFormat,
  parseRate,
  parseSize,
  STREAM_KEYS,
  type Stream,
  type StreamKey,
} from "../stream/stream.ts";
import { error, note, type Diagnostic, type SourceRange } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import { lineLike } from "./advice.ts";
import type { PlanRequest, SettingGoal } from "./plan.ts";

/** What a change of the stream depends on, besides its present values. */
export interface StreamFacts {
  /** Absent when they are not known. */
  modes?: StreamMode[];
  /** Present while another program streams, with its name where that is known. */
  streamers?: string[];
  /** The present rate, for a profile that has an exposure and no stream. */
  fps?: number;
}

export interface StreamPlan {
  /** One for each key that the profile gives. */
  goals: SettingGoal[];
  /** Empty when nothing changes. Otherwise it has the kept values too, since a new format resets the rate. */
  writes: Write[];
  /** With an error. `mayPass` when only another program is in the way. */
  refusal?: { control: Control; mayPass: boolean };
  diagnostics: Diagnostic[];
}

const NO_STREAM: StreamPlan = { goals: [], writes: [], diagnostics: [] };

/** What the profile asks, with the present values for what it leaves out. */
export function wantedStream(layers: readonly Setting[][], state: readonly Control[]): Stream {
  const settings = streamSettings(layers);
  const textOf = (key: StreamKey): string => settings.get(key)?.value.text ?? "";
  // A rate that cannot be set follows the format.
  const kept = streamOf(state.filter((control) => !hasFlag(control, "read-only")));
  return {
    pixel_format: parsePixelFormat(textOf("pixel_format")) ?? kept.pixel_format,
    size: parseSize(textOf("size")) ?? kept.size,
    fps: parseRate(textOf("fps")) ?? kept.fps,
  };
}

export function planStream(request: PlanRequest, state: readonly Control[]): StreamPlan {
  const { layers, label, streamFacts: { modes, streamers } = {} } = request;
  const settings = streamSettings(layers);
  const [first] = settings.values();
  if (!first || request.stream === false) return NO_STREAM;
  const controlFor = (key: StreamKey): Control | undefined => state.find(({ id }) => id === STREAM_ID[key]);
  const placeFor = (...keys: StreamKey[]): SourceRange | undefined => {
    const [setting] = [...keys, ...STREAM_KEYS].flatMap((key) => settings.get(key) ?? []);
    return setting && placeOf(setting.value);
  };
  const refusal = (mayPass: boolean): StreamPlan["refusal"] => ({ control: streamControl({}, "size"), mayPass });
  const refuse = (why: Diagnostic): StreamPlan => ({ ...NO_STREAM, refusal: refusal(false), diagnostics: [why] });
  if (!controlFor("size")) return refuse(explainNoStream(label, "Leave out the stream", placeFor()));

  const [wanted, present] = [wantedStream(layers, state), streamOf(state)];
  const differing = differingKeys(wanted, present);
  // A rate that cannot be set may still come with the new format.
  if (differing.includes("fps") && hasFixedRate(state) && (differing.length === 1 || !controlFor("fps"))) {
    return refuse(fixedRate(label, present.fps, placeFor("fps")));
  }
  const result: Lookup = modes && differing.length > 0 ? lookUp(modes, wanted) : { found: wanted, unlisted: differing };
  if (result.lacks) {
    const [key, place] = [result.lacks, placeFor(result.lacks, ...differing)];
    const line = (name: string, value: string): string => lineLike(first, name, value);
    return refuse(explainLack(modes ?? [], { wanted, key, kept: !settings.has(key), label, place, line }));
  }

  const changing = differingKeys(result.found, present);
  const place = placeFor(...changing);
  const blocked = changing.length > 0 ? streamers : undefined;
  if (blocked && [...settings.values()].some(({ optional }) => optional)) {
    const summary = `the stream of ${label} is skipped: ${whoStreams(blocked)}`;
    return { ...NO_STREAM, diagnostics: [note("skipped", summary, undefined, place)] };
  }
  const targets = STREAM_KEYS.flatMap((key) => {
    const [control, value] = [controlFor(key), streamValue(changing.includes(key) ? result.found : present, key)];
    return control && value !== undefined ? [{ key, control, value }] : [];
  });
  const unlisted = result.unlisted.filter((key) => changing.includes(key));
  return {
    goals: targets.flatMap(({ key, control, value }) => {
      const setting = settings.get(key);
      return setting ? [{ control, value, setting, node: setting.value }] : [];
    }),
    writes: changing.length > 0 ? targets.filter(({ control }) => !hasFlag(control, "read-only")) : [],
    refusal: blocked && refusal(true),
    diagnostics: [
      ...(blocked ? [explainBusy(blocked, label, place, first.direct)] : []),
      ...(unlisted.length > 0 ? [unchecked(unlisted, request, placeFor(...unlisted))] : []),
    ],
  };
}

function fixedRate(label: string, present: number | undefined, place?: SourceRange): Diagnostic {
  const fix = `${present ? `It runs at ${present} fps. ` : ""}Leave out fps.`;
  return error("no-such-mode", `the frame rate of ${label} cannot be set`, fix, place);
}

function unchecked(keys: readonly StreamKey[], { label, recorded }: PlanRequest, place?: SourceRange): Diagnostic {
  const fix = recorded
    ? "The recording does not list that. Record the device with camstate show --json, or add the output of v4l2-ctl --list-formats-ext."
    : "The driver does not list that. It is checked during apply.";
  return note("unchecked", `could not check ${listOf(keys, "and")} against the modes of ${label}`, fix, place);
}
