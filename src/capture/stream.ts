import { labelOf, type Candidate } from "../device/candidate.ts";
import type { StreamRecord } from "../generated/types.ts";
import type { DraftEntry } from "../profile/write.ts";
import { explainNoStream } from "../stream/advice.ts";
import { streamSection } from "../stream/stream.ts";
import { error, Refusal } from "../text/diagnostic.ts";

/** The present stream as a profile's section. Throws Refusal when there is none to tell. */
export function captureStream(stream: StreamRecord | undefined, candidate: Candidate): DraftEntry["stream"] {
  if (stream?.size) return streamSection({ ...stream, fps: stream.fixedRate ? undefined : stream.fps });
  if (!candidate.recording) throw new Refusal(explainNoStream(labelOf(candidate), "Leave out --stream"));
  const fix = "Record the device with camstate show --json, or with v4l2-ctl --all. Or leave out --stream.";
  throw new Refusal(error("no-stream", `${labelOf(candidate)} has no record of its present stream`, fix));
}
