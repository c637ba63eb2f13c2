import type { Clock } from "../apply/context.ts";

export type Scheduler = Pick<Clock, "now" | "after">;

/** A set of timeouts that can be cancelled together. */
export class Timers implements Scheduler {
  readonly #clock: Clock;
  readonly #cancels = new Set<() => void>();
  #stopped = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  now(): number {
    return this.#clock.now();
  }

  after(milliseconds: number, action: () => void): () => void {
    if (this.#stopped) return () => {};
    const cancel = this.#clock.after(milliseconds, () => {
      this.#cancels.delete(cancel);
      action();
    });
    this.#cancels.add(cancel);
    return () => void (this.#cancels.delete(cancel) && cancel());
  }

  stop(): void {
    this.#stopped = true;
    for (const cancel of this.#cancels) cancel();
    this.#cancels.clear();
  }
}
