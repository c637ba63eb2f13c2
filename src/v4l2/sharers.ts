import { dirname } from "node:path";
import type { Stop } from "../device/events.ts";
import { programsHolding } from "./holders.ts";
import { IN, type Notifier } from "./notifier.ts";

/** Whether other programs have a node open. inotify counts them, and /proc shows those that it cannot have counted. */
export class Sharers {
  readonly #path: string;
  readonly #notifier: Notifier;
  #counted = 0;
  #uncounted: boolean;
  #stop: Stop | undefined;

  constructor(path: string, notifier: Notifier) {
    this.#path = path;
    this.#notifier = notifier;
    this.#uncounted = programsHolding(path).length > 0;
  }

  get any(): boolean {
    return this.#counted > 0 || this.#uncounted;
  }

  opened(): void {
    this.#counted++;
    // inotify merges equal events in a row, as when a program with two handles ends. The folder's come between them.
    this.#stop ??= this.#notifier.watchPath(dirname(this.#path), IN.CLOSE_WRITE | IN.CLOSE_NOWRITE, () => {});
  }

  closed(): void {
    this.#counted = Math.max(0, this.#counted - 1);
    if (this.#counted > 0) return;
    this.stop();
    this.#uncounted = programsHolding(this.#path).length > 0;
  }

  stop(): void {
    this.#stop?.();
    this.#stop = undefined;
  }
}
