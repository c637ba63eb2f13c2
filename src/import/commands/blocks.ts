// Follows a script's blocks far enough to tell what runs for certain.

/** A reason why commands may not run, or not just once. */
export interface Condition {
  kind: "a conditional" | "a loop" | "a function" | "a timed job" | "the part after exit";
  reported?: boolean;
}

interface Block {
  closer: string;
  condition: Condition | undefined;
  /** The variables set inside it, whose values are uncertain once it ends. Absent on a plain { } group. */
  assigned: string[] | undefined;
}

const OPENERS = new Map<string, [closer: string, kind?: Condition["kind"]]>([
  ["if", ["fi", "a conditional"]],
  ["case", ["esac", "a conditional"]],
  ["for", ["done", "a loop"]],
  ["select", ["done", "a loop"]],
  ["while", ["done", "a loop"]],
  ["until", ["done", "a loop"]],
  ["{", ["}"]],
  ["(", [")"]],
]);
const BRANCHES = new Set(["else", "elif", ";;", ";&", ";;&"]);
const OTHER_KEYWORDS = new Set(["then", "do", "!", "fi", "esac", "done", "}"]);

export class Blocks {
  /** Holds for the next command or block only: after || or a test and &&, or after a function's name. */
  next: Condition | undefined;
  #outer: Condition | undefined;
  readonly #open: Block[] = [];
  readonly #forget: (name: string) => void;

  constructor(outer: Condition | undefined, forget: (name: string) => void) {
    this.#outer = outer;
    this.#forget = forget;
  }

  get condition(): Condition | undefined {
    return this.#open.at(-1)?.condition ?? this.#outer ?? this.next;
  }

  get depth(): number {
    return this.#open.length;
  }

  /** Directly inside a case, a closing bracket ends a pattern. */
  get isInCase(): boolean {
    return this.#open.at(-1)?.closer === "esac";
  }

  /** Takes an operator, or the first word of a command. False when it has nothing to do with blocks. */
  follow(text: string): boolean {
    const [closer, kind] = OPENERS.get(text) ?? [];
    const innermost = this.#open.at(-1);
    if (closer) {
      const isPlainGroup = text === "{" && !this.next;
      this.#open.push({
        closer,
        condition: this.condition ?? (kind && { kind }),
        assigned: isPlainGroup ? undefined : [],
      });
      this.next = undefined;
    } else if (BRANCHES.has(text) || text === innermost?.closer) {
      for (const name of innermost?.assigned?.splice(0) ?? []) this.#forget(name);
      if (!BRANCHES.has(text)) this.#open.pop();
    } else return OTHER_KEYWORDS.has(text);
    return true;
  }

  noteAssignment(name: string): void {
    if (this.next) this.#forget(name);
    else this.#open.findLast(({ assigned }) => assigned)?.assigned?.push(name);
  }

  noteExit(): void {
    if (!this.condition && this.depth === 0) this.#outer = { kind: "the part after exit" };
  }
}
