import type { Control } from "../control/control.ts";
import type { DeviceStream } from "../device/device.ts";
import { streamControl } from "../stream/controls.ts";
import { sameSize, STREAM_KEYS } from "../stream/stream.ts";
import type { Recording } from "./recording.ts";

/** A recording that says nothing of the stream may still be of a camera, whose values are then unknown. */
export function recordedStream({ identity, stream }: Recording): Control[] {
  const mayHaveOne = stream !== undefined || (identity.kind ?? "video") === "video";
  return mayHaveOne ? STREAM_KEYS.map((key) => streamControl(stream ?? {}, key)) : [];
}

export function recordedModes({ stream: { size, modes = [] } = {} }: Recording): DeviceStream {
  return {
    async modes(wanted) {
      if (modes.length === 0) return undefined;
      if (!wanted?.size || sameSize(wanted.size, size)) return modes;
      // A range of sizes was recorded with the rates of the size at that time.
      return modes.map((mode) => (mode.sizeRange ? { ...mode, fps: undefined, fpsRange: undefined } : mode));
    },
    streamers: async () => undefined,
  };
}
