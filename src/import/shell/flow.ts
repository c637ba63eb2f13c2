// Branches, loops and jumps. Where a condition cannot be decided, both ways are taken and then joined.
import type { Doubt, State } from "./state.ts";
import type { Status } from "./values.ts";

/** The states that have jumped to one place. */
type Arrivals = State[];

interface Loop {
  breaks: Arrivals;
  continues: Arrivals;
}

/** A loop that is still going after this many rounds counts as undecided. */
const MOST_ROUNDS = 1024;
/** One that may have ended already is waiting for something, and further rounds tell nothing new. */
const MOST_WAITING_ROUNDS = 16;

export class Flow {
  state: State;
  #loops: Loop[] = [];
  #returns: Arrivals | undefined;
  #exits: Arrivals = [];

  constructor(state: State) {
    this.state = state;
  }

  choose(status: Status, onSuccess: () => void, onFailure: () => void, kind: Doubt["kind"] = "a conditional"): void {
    if (status !== undefined) return status === 0 ? onSuccess() : onFailure();
    const outer = this.state.doubt;
    this.state.doubt ??= { kind };
    const starts = [this.state.copy(), this.state];
    const ends = starts.map((start, way) => {
      this.state = Object.assign(start, { status: way });
      (way === 0 ? onSuccess : onFailure)();
      return this.state;
    });
    // What follows a guard that leaves with an error is the script's real work.
    const isSettled = ends.every(({ isRunning, status: last }) => isRunning || last);
    this.state = this.state.join(ends.slice(0, 1));
    if (isSettled) this.state.doubt = outer;
  }

  /** Runs the body while the test succeeds. A loop over a list needs no guard against running for ever. */
  loop(test: () => Status, body: () => void, { isList = false, step = (): void => {} } = {}): void {
    const loop: Loop = { breaks: [], continues: [] };
    const outer = this.state.doubt;
    let last: Status = 0;
    this.#loops.push(loop);
    for (let round = 0; this.state.isRunning; round++) {
      const before = isList ? undefined : this.state.copy();
      const status = test();
      if (status || !this.state.isRunning) break;
      const most = loop.breaks.length > 0 ? MOST_WAITING_ROUNDS : MOST_ROUNDS;
      const isUndecided = status === undefined || (!isList && round >= most);
      if (isUndecided) {
        loop.breaks.push(this.state.copy());
        this.state.doubt ??= { kind: "a loop" };
      }
      const { doubt } = this.state;
      body();
      this.#arrive(loop.continues.splice(0), loop.breaks.length > 0 ? this.state.doubt : doubt);
      last = this.state.status;
      if (isUndecided || !this.state.isRunning) break;
      step();
      if (before && this.state.repeats(before)) this.state.isRunning = false;
    }
    this.#loops.pop();
    if (this.state.isRunning) this.state.status = last;
    this.#arrive(loop.breaks, outer);
  }

  /** Runs a function's body, which `return` leaves. */
  call(body: () => void): void {
    const [loops, returns, { doubt }] = [this.#loops, this.#returns, this.state];
    [this.#loops, this.#returns] = [[], []];
    body();
    this.#arrive(this.#returns, doubt);
    [this.#loops, this.#returns] = [loops, returns];
  }

  /** Runs a body in a state of its own, which `exit` leaves. Gives that state as it was at the end. */
  apart(start: State, body: () => void): State {
    const [state, exits] = [this.state, this.#exits];
    [this.state, this.#exits] = [start, []];
    this.call(body);
    const end = this.state.join(this.#exits);
    [this.state, this.#exits] = [state, exits];
    return end;
  }

  exit(): void {
    this.#jump(this.#exits);
  }

  return(): void {
    this.#jump(this.#returns);
  }

  leaveLoop(how: "break" | "continue", levels: number): void {
    const loop = this.#loops.at(-Math.min(levels, this.#loops.length));
    this.#jump(how === "break" ? loop?.breaks : loop?.continues);
  }

  #jump(target: Arrivals | undefined): void {
    if (!target) return;
    target.push(this.state.copy());
    this.state.isRunning = false;
  }

  #arrive(arrivals: Arrivals, doubt: Doubt | undefined): void {
    if (arrivals.length === 0) return;
    this.state = this.state.join(arrivals);
    this.state.doubt = doubt;
  }
}
