/** Runs a task on request, never twice at once. Requests that come during a run are served by one more. */
export class Serial {
  readonly #task: () => Promise<void>;
  #running: Promise<void> | undefined;
  #again = false;

  constructor(task: () => Promise<void>) {
    this.#task = task;
  }

  /** Resolves when nothing is left to run. */
  request(): Promise<void> {
    this.#again = true;
    return (this.#running ??= this.#drain());
  }

  async idle(): Promise<void> {
    await this.#running;
  }

  async #drain(): Promise<void> {
    try {
      do {
        this.#again = false;
        await this.#task();
      } while (this.#again);
    } finally {
      this.#running = undefined;
    }
  }
}
