import { LIMITS } from "../../text/limits.ts";
import type { Excerpt } from "../excerpt.ts";
import type { Findings } from "../findings.ts";

const MOST_CHARACTERS = 8 * LIMITS.fileBytes;
const MOST_STEPS = 500_000;
const MOST_WORDS = LIMITS.controls;

/** Shared by a shell and those that it starts, so that no loop, variable or nesting can multiply the work. */
export class Budget {
  /** The command that a refusal points at. */
  at: Excerpt;
  readonly #findings: Findings;
  #characters = 0;
  #steps = 0;
  #depth = 0;

  constructor(findings: Findings, at: Excerpt) {
    this.#findings = findings;
    this.at = at;
  }

  step(steps = 1): void {
    if ((this.#steps += steps) > MOST_STEPS) this.refuse(`${MOST_STEPS} steps in a script`);
  }

  spend(characters: number): void {
    if ((this.#characters += characters) <= MOST_CHARACTERS) return;
    this.refuse(`${MOST_CHARACTERS / LIMITS.fileBytes} MiB of text with its variables and loops expanded`);
  }

  checkWords(words: number): void {
    if (words > MOST_WORDS) this.refuse(`${MOST_WORDS} words in a command`);
  }

  nested<Result>(work: () => Result): Result {
    if (++this.#depth > LIMITS.nesting) this.refuse(`${LIMITS.nesting} levels of nesting`);
    const result = work();
    this.#depth--;
    return result;
  }

  refuse(limit: string): never {
    throw this.#findings.tooLarge(limit, this.at);
  }
}
