import type { Excerpt } from "../excerpt.ts";

/** A shell's variables, as far as the file gives them. */
export class Variables {
  readonly #values = new Map<string, Excerpt>();
  readonly #exported = new Set<string>();
  readonly #parent: Variables | undefined;
  readonly #exportedOnly: boolean;

  /** A subshell sees all of its parent's variables, and a new program only the exported ones. */
  constructor(parent?: Variables, exportedOnly = false) {
    this.#parent = parent;
    this.#exportedOnly = exportedOnly;
  }

  get(name: string, exportedOnly = false): Excerpt | undefined {
    const own = this.#values.get(name);
    if (!own) return this.#parent?.get(name, exportedOnly || this.#exportedOnly);
    return !exportedOnly || this.#isExported(name) ? own : undefined;
  }

  set(name: string, value: Excerpt, exported = false): void {
    this.#values.set(name, value);
    if (exported) this.export(name);
  }

  export(name: string): void {
    this.#exported.add(name);
  }

  #isExported(name: string): boolean {
    return this.#exported.has(name) || (this.#parent !== undefined && this.#parent.#isExported(name));
  }
}
