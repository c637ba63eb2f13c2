// One camera's picture for any number of viewers. It runs only while one of them is asking.
import type { FrameLayout } from "../../device/frame-layout.ts";
import type { Frame, FrameSource } from "../../device/frames.ts";
import { error, internalError, Refusal, type Diagnostic } from "../../text/diagnostic.ts";
import { completeJpeg } from "./jpeg.ts";
import { isJpeg } from "./pixel-formats.ts";

/** How long the stream outlives the last request: enough to reload the page, or to send a large frame over a slow link. */
const [LINGER_MS, SENDING_MS] = [2000, 10_000];
const SILENCE_MS = 10_000;
const MOST_SPARES = 2;

/** One viewer's copy of a frame. */
export interface Snapshot {
  number: number;
  layout: FrameLayout;
  bytes: Buffer;
  /** Call it once `bytes` are sent. They then serve for another frame. */
  sent(): void;
}

export interface PictureSource {
  /** It and the source that it opens throw Refusal. */
  open(): Promise<FrameSource>;
  /** The first frame has come. */
  started?(): void;
}

export class Picture {
  readonly #source: PictureSource;
  readonly #waiting = new Set<(failure: Diagnostic[] | undefined) => void>();
  readonly #spares: Buffer[] = [];
  /** The only frame that is kept, so a slow viewer skips frames and nothing queues. */
  #newest: (Frame & Pick<Snapshot, "number" | "layout">) | undefined;
  #count = 0;
  #running: Promise<void> | undefined;
  #pauses = 0;
  #sending = 0;
  #askedAt = 0;

  constructor(source: PictureSource) {
    this.#source = source;
  }

  /** The newest frame, once it is not the one numbered `after`. Throws Refusal. */
  async next(after?: number): Promise<Snapshot> {
    for (;;) {
      this.#askedAt = performance.now();
      if (this.#newest && this.#newest.number !== after) return this.#copy(this.#newest);
      const woken = new Promise<Diagnostic[] | undefined>((resolve) => this.#waiting.add(resolve));
      if (this.#pauses === 0) this.#running ??= this.#run();
      const failure = await woken;
      if (failure) throw new Refusal(...failure);
    }
  }

  /** Frees the camera for the time of a task. Viewers wait meanwhile. */
  async whilePaused<T>(task: () => Promise<T>): Promise<T> {
    this.#pauses++;
    try {
      await this.#running;
      return await task();
    } finally {
      this.#pauses--;
      this.#wake();
    }
  }

  async close(): Promise<void> {
    this.#pauses = Infinity;
    await this.#running;
  }

  get #isWanted(): boolean {
    const patience = this.#sending > 0 ? SENDING_MS : LINGER_MS;
    return this.#pauses === 0 && (this.#waiting.size > 0 || performance.now() - this.#askedAt < patience);
  }

  async #run(): Promise<void> {
    let source: FrameSource | undefined;
    let failure: Diagnostic[] | undefined;
    try {
      source = await this.#source.open();
      await this.#follow(source);
    } catch (thrown) {
      failure = thrown instanceof Refusal ? thrown.diagnostics : [internalError(thrown)];
    }
    this.#newest = undefined;
    this.#spares.length = 0;
    await source?.close();
    this.#running = undefined;
    this.#wake(failure);
  }

  async #follow(source: FrameSource): Promise<void> {
    const { layout } = source;
    for (let cameAt = performance.now(); this.#isWanted;) {
      const frame = await source.next();
      const parts = frame && wholeParts(frame, layout);
      if (frame && parts) {
        if (!this.#newest) this.#source.started?.();
        this.#newest?.release();
        this.#newest = { number: ++this.#count, layout, parts, release: frame.release };
        cameAt = performance.now();
        this.#wake();
      } else {
        frame?.release();
        if (performance.now() - cameAt > SILENCE_MS) throw silence();
      }
    }
  }

  #wake(failure?: Diagnostic[]): void {
    for (const resolve of this.#waiting) resolve(failure);
    this.#waiting.clear();
  }

  #copy({ number, layout, parts }: Pick<Frame, "parts"> & Pick<Snapshot, "number" | "layout">): Snapshot {
    const size = parts.reduce((sum, part) => sum + part.length, 0);
    const spare = this.#spares.pop();
    // With room to spare, since the next JPEG may be a little larger.
    const memory = spare && spare.length >= size ? spare : Buffer.allocUnsafeSlow(Math.ceil(size * 1.25));
    parts.reduce((at, part) => at + part.copy(memory, at), 0);
    this.#sending++;
    const sent = (): void => {
      this.#sending--;
      this.#askedAt = performance.now();
      if (this.#running && this.#spares.length < MOST_SPARES) this.#spares.push(memory);
    };
    return { number, layout, bytes: memory.subarray(0, size), sent };
  }
}

/** Nothing for a frame that was cut short. */
function wholeParts({ parts }: Frame, { pixelFormat, stride, height }: FrameLayout): Buffer[] | undefined {
  const [first] = parts;
  if (!first) return undefined;
  if (isJpeg(pixelFormat)) return completeJpeg(first);
  return first.length >= stride * height ? parts : undefined;
}

function silence(): Refusal {
  const fix = "Choose a smaller size, a lower frame rate or MJPG. If that does not help, check the cable.";
  return new Refusal(error("no-frames", `no whole frame has come for ${SILENCE_MS / 1000} seconds`, fix));
}
