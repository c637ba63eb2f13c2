// No event marks the start of a stream, and a reset there is invisible to a read. An open of the node is the first sign.
import type { Scheduler } from "./timers.ts";

const FIRST_REWRITE_MS = 300;
/** After the first, for a program that keeps the node open. */
const LATER_REWRITES_MS = [700, 2200, 4700];
/** Visits closer together than this count as one run of them. */
const QUIET_MS = 10_000;
const MOST_IN_A_RUN = { brief: 3, staying: 8 };

/** Decides when other programs' opens call for a rewrite. A prober that opens the node again and again gets a few, then none. */
export class Visits {
  readonly #scheduler: Scheduler;
  readonly #rewrite: () => void;
  readonly #runs = { brief: { length: 0, last: -Infinity }, staying: { length: 0, last: -Infinity } };
  /** Opens less closes since the visit began. Absent between visits. */
  #holders: number | undefined;
  #cancels: (() => void)[] = [];

  constructor(scheduler: Scheduler, rewrite: () => void) {
    this.#scheduler = scheduler;
    this.#rewrite = rewrite;
  }

  opened(): void {
    if (this.#holders === undefined) this.#scheduler.after(FIRST_REWRITE_MS, () => this.#judge());
    this.#holders = (this.#holders ?? 0) + 1;
  }

  closed(): void {
    if (this.#holders) this.#holders--;
  }

  #judge(): void {
    const kind = this.#holders ? "staying" : "brief";
    const [run, now] = [this.#runs[kind], this.#scheduler.now()];
    this.#holders = undefined;
    run.length = now - run.last < QUIET_MS ? run.length + 1 : 1;
    run.last = now;
    if (run.length > MOST_IN_A_RUN[kind]) return;
    this.#rewrite();
    if (kind === "brief") return;
    for (const cancel of this.#cancels) cancel();
    this.#cancels = LATER_REWRITES_MS.map((delay) => this.#scheduler.after(delay, this.#rewrite));
  }
}
