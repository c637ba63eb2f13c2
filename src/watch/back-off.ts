const STRIKES = 5;
const WINDOW_MS = 20_000;
const FIRST_PAUSE_MS = 15_000;
const LONGEST_PAUSE_MS = 600_000;

interface Fight {
  strikes: number[];
  pause: number;
  until: number;
}

/** Notices a control that another program keeps changing back. Each fight in a row doubles the pause. */
export class BackOff {
  readonly #fights = new Map<number, Fight>();

  /** Counts a drift. Returns the pause in milliseconds when this one starts it. */
  strike(id: number, now: number): number | undefined {
    const fight = this.#fights.get(id) ?? { strikes: [], pause: 0, until: 0 };
    this.#fights.set(id, fight);
    if (now < fight.until) return undefined;
    fight.strikes = [...fight.strikes.filter((time) => now - time < WINDOW_MS), now];
    if (fight.strikes.length <= STRIKES) return undefined;
    const goesOn = fight.pause > 0 && now - fight.until < 2 * WINDOW_MS;
    fight.pause = goesOn ? Math.min(2 * fight.pause, LONGEST_PAUSE_MS) : FIRST_PAUSE_MS;
    fight.until = now + fight.pause;
    fight.strikes = [];
    return fight.pause;
  }

  isPaused(id: number | undefined, now: number): boolean {
    return id !== undefined && now < (this.#fights.get(id)?.until ?? 0);
  }
}
