// A call program opens the camera long before it streams. Only the USB device's count of transfers shows the start.
import type { OpenNode } from "../device/events.ts";
import type { Scheduler } from "./timers.ts";

const LOOK_EVERY_MS = 250;
/** One busy look may be a program that reads a control, and one still look a gap between slow frames. */
const LOOKS_TO_BELIEVE = 2;

/** Looks only while another program has the node open. Reading the count costs no transfer. */
export class StreamStarts {
  readonly #scheduler: Scheduler;
  readonly #node: OpenNode;
  readonly #onStart: () => void;
  #looking = false;
  #streaming = false;
  #count: number | undefined;
  /** The looks in a row that disagree with `#streaming`. */
  #against = 0;

  constructor(scheduler: Scheduler, node: OpenNode, onStart: () => void) {
    this.#scheduler = scheduler;
    this.#node = node;
    this.#onStart = onStart;
  }

  /** Call it when another program may have opened the node. */
  wake(): void {
    if (this.#looking || !this.#node.isShared || !this.#node.candidate.identity.port) return;
    this.#looking = true;
    this.#scheduler.after(LOOK_EVERY_MS, () => this.#look());
  }

  #look(): void {
    const [last, count] = [this.#count, this.#node.isShared ? this.#node.transfers() : undefined];
    [this.#count, this.#looking] = [count, false];
    if (!this.#node.isShared) [this.#streaming, this.#against] = [false, 0];
    if (last !== undefined && count !== undefined) {
      this.#against = (count !== last) === this.#streaming ? 0 : this.#against + 1;
    }
    if (this.#against >= LOOKS_TO_BELIEVE) {
      [this.#streaming, this.#against] = [!this.#streaming, 0];
      if (this.#streaming) this.#onStart();
    }
    this.wake();
  }
}
