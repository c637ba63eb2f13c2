// systemd does not start a unit that is still running. So a camera that comes back between the answer to its unit and
// that unit's end makes no request.
import { statSync } from "node:fs";
import { join } from "node:path";
import { orUndefined } from "../files/errors.ts";

export class Replugs {
  readonly #folder: string;
  /** Each node as it was when its work ended. A replug makes a new inode. */
  readonly #inodes = new Map<string, number | undefined>();

  constructor(nodeFolder: string) {
    this.#folder = nodeFolder;
  }

  /** Notes the node once `work` is over. */
  async after<T>(name: string, work: () => Promise<T>): Promise<T> {
    const result = await work();
    this.#inodes.set(name, this.#inodeOf(name));
    return result;
  }

  /** The nodes that have been made anew since. */
  missed(): string[] {
    return [...this.#inodes].flatMap(([name, inode]) => ([undefined, inode].includes(this.#inodeOf(name)) ? [] : name));
  }

  #inodeOf(name: string): number | undefined {
    return orUndefined(() => statSync(join(this.#folder, name)).ino);
  }
}
