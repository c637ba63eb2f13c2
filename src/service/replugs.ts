// systemd does not start a unit that is still running. So a camera that comes back between the answer to its unit and
// that unit's end makes no request.
import { join } from "node:path";
import { plugAt } from "../reconcile/actions.ts";

export class Replugs {
  readonly #folder: string;
  /** Each node as it was when its work ended. */
  readonly #plugs = new Map<string, string | undefined>();

  constructor(nodeFolder: string) {
    this.#folder = nodeFolder;
  }

  /** Notes the node once `work` is over. */
  async after<T>(name: string, work: () => Promise<T>): Promise<T> {
    const result = await work();
    this.#plugs.set(name, this.#plugAt(name));
    return result;
  }

  /** The nodes that have been made anew since. */
  missed(): string[] {
    return [...this.#plugs].flatMap(([name, plug]) => ([undefined, plug].includes(this.#plugAt(name)) ? [] : name));
  }

  #plugAt(name: string): string | undefined {
    return plugAt(join(this.#folder, name));
  }
}
