/** Lets users of one thing go one at a time, in the order in which they asked. */
export class Turns {
  #last: Promise<void> = Promise.resolve();

  /** Resolves, when the turn has come, to the function that ends it. */
  take(): Promise<() => void> {
    const previous = this.#last;
    let end!: () => void;
    this.#last = new Promise((resolve) => (end = resolve));
    return previous.then(() => end);
  }
}
