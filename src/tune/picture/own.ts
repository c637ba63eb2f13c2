// Frames from the camera itself. A rehearsal never loads this, and so needs no koffi.
import { labelOf, type Candidate } from "../../device/candidate.ts";
import { asDeviceError } from "../../device/device.ts";
import type { FrameSource } from "../../device/frames.ts";
import { error, Refusal } from "../../text/diagnostic.ts";
import { listOf } from "../../text/words.ts";
import { openProblem } from "../../v4l2/access.ts";
import { openDescriptor } from "../../v4l2/descriptor.ts";
import { startFrames } from "../../v4l2/frames.ts";
import { programsHolding } from "../../v4l2/holders.ts";

/** On a handle of its own, since only closing that gives the camera back. Throws Refusal, and so does the source. */
export async function ownFrames(candidate: Candidate): Promise<FrameSource> {
  const path = candidate.identity.path ?? "";
  const refuse = (thrown: unknown): never => {
    throw whyNoFrames(thrown, candidate);
  };
  const descriptor = await openDescriptor(path).catch((thrown: unknown) => {
    throw new Refusal(openProblem(path, thrown));
  });
  const source = await startFrames(descriptor).catch(refuse);
  return { layout: source.layout, next: () => source.next().catch(refuse), close: () => source.close() };
}

const REMEDIES: Record<string, string> = {
  ENOSPC: "The USB bus has no room for it. Choose MJPG or a smaller size, or move the camera to another port.",
  EPIPE: "If it is the end of a pipeline, as on a Raspberry Pi camera, run its streamer and add --preview-url.",
};

function whyNoFrames(thrown: unknown, candidate: Candidate): Refusal {
  const { fault, errno } = asDeviceError(thrown);
  if (fault === "busy") {
    const programs = programsHolding(candidate.identity.path ?? "");
    const fix =
      "The controls still work, and the picture starts once the camera is free. To see that program's stream here, run tune with --preview-url.";
    return new Refusal(
      error("streaming", `the camera is in use by ${listOf(programs, "or") || "another program"}`, fix),
    );
  }
  const fix = REMEDIES[errno] ?? "Check its cable. dmesg may give the driver's reason.";
  return new Refusal(error("no-frames", `there is no picture from ${labelOf(candidate)} (${errno})`, fix));
}
