export interface Scheduler {
  now(): number;
  /** Returns a function that cancels it. */
  after(milliseconds: number, action: () => void): () => void;
}

/** A set of timeouts that can be cancelled together. */
export class Timers implements Scheduler {
  readonly #pending = new Set<NodeJS.Timeout>();
  #stopped = false;

  now(): number {
    return process.uptime() * 1000;
  }

  after(milliseconds: number, action: () => void): () => void {
    if (this.#stopped) return () => {};
    const cancel = (): void => {
      clearTimeout(timeout);
      this.#pending.delete(timeout);
    };
    const timeout = setTimeout(() => {
      cancel();
      action();
    }, milliseconds);
    this.#pending.add(timeout);
    return cancel;
  }

  stop(): void {
    this.#stopped = true;
    for (const timeout of this.#pending) clearTimeout(timeout);
    this.#pending.clear();
  }
}
