import type { Answer } from "../../src/tune/api.ts";

/** At most 20 writes a second. */
const WRITE_INTERVAL_MS = 50;

interface Waiting {
  send(): Promise<Answer>;
  /** Gets nothing when a newer request took its place. */
  settle(answer: Answer | undefined): void;
}

/** Sends one request at a time, in order. Of those that wait with the same topic, only the newest is sent. */
export class Outbox {
  readonly #waiting = new Map<string | symbol, Waiting>();
  #sending = false;

  /** With no topic, it is always sent. */
  send(topic: string | undefined, send: () => Promise<Answer>): Promise<Answer | undefined> {
    const key = topic ?? Symbol();
    return new Promise((settle) => {
      this.#waiting.get(key)?.settle(undefined);
      this.#waiting.delete(key);
      this.#waiting.set(key, { send, settle });
      if (!this.#sending) void this.#drain();
    });
  }

  async #drain(): Promise<void> {
    this.#sending = true;
    for (const [key, { send, settle }] of this.#waiting) {
      this.#waiting.delete(key);
      const answer = send();
      const spacing = new Promise((resolve) => setTimeout(resolve, WRITE_INTERVAL_MS));
      settle(await answer);
      await spacing;
    }
    this.#sending = false;
  }
}
