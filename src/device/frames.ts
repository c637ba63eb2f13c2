import type { FrameLayout } from "./frame-layout.ts";

export interface Frame {
  /** Views of the source's own memory, which must not be touched after `release` or `close`. */
  parts: Buffer[];
  release(): void;
}

/** A running stream of pictures. */
export interface FrameSource {
  readonly layout: FrameLayout;
  /** Nothing when no frame came for a moment. Throws when the stream has ended. One call at a time. */
  next(): Promise<Frame | undefined>;
  /** Only once `next` has settled. Afterwards another program can stream. */
  close(): Promise<void>;
}
