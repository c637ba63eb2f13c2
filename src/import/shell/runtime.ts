// What expansions and built-in commands need of the shell that runs them.
import type { ParsedScript } from "unbash";
import type { Excerpt } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import type { Budget } from "./budget.ts";
import type { State } from "./state.ts";

export interface Positioned {
  pos: number;
  end: number;
}

export interface Runtime {
  readonly state: State;
  readonly budget: Budget;
  readonly findings: Findings;
  /** The text that a node of the present tree was parsed from. */
  textOf(node: Positioned): Excerpt;
  /** Does some work on a tree that was parsed from other text. */
  within<Result>(text: Excerpt, work: () => Result): Result;
  /** What the commands of a $(...) print. */
  outputOf(script: ParsedScript | undefined, at: Excerpt): Excerpt;
}
