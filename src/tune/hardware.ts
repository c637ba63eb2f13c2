// All that the panel asks of real devices. A rehearsal never loads it, and so needs no koffi.
import { labelOf, type Candidate } from "../device/candidate.ts";
import type { NodeListener } from "../device/events.ts";
import { asDeviceError } from "../device/device.ts";
import type { FrameSource } from "../device/frames.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import { openProblem } from "../v4l2/access.ts";
import { watchArrivals } from "../v4l2/arrivals.ts";
import { openDescriptor } from "../v4l2/descriptor.ts";
import { startFrames } from "../v4l2/frames.ts";
import { HeldNode } from "../v4l2/held.ts";
import { programsHolding } from "../v4l2/holders.ts";
import { Notifier } from "../v4l2/notifier.ts";

export type Held = Pick<HeldNode, "candidate" | "follow" | "release">;

export interface Hardware {
  hold(candidate: Candidate, events: NodeListener): Promise<Held>;
  /** It and the source throw Refusal. */
  frames(candidate: Candidate): Promise<FrameSource>;
  /** Calls back when a device may have come or gone. */
  onArrival(listener: () => void): void;
  close(): Promise<void>;
}

export function realHardware(): Hardware {
  const notifier = new Notifier();
  return {
    hold: (candidate, events) => HeldNode.hold(candidate, notifier, events),
    frames,
    onArrival: (listener) => void watchArrivals(notifier, [], listener),
    close: () => notifier.close(),
  };
}

/** On a handle of its own: only closing that gives the camera back. */
async function frames(candidate: Candidate): Promise<FrameSource> {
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
