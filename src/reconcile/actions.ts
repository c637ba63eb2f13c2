import { statSync } from "node:fs";
import type { Candidate } from "../device/candidate.ts";
import { orUndefined } from "../files/errors.ts";

/** Differs each time a device is plugged in at this node. Nothing while none is. */
export function plugAt(path: string): string | undefined {
  const stats = orUndefined(() => statSync(path));
  return stats && `${stats.ino} ${stats.birthtimeMs}`;
}

/** The actions that each device has had since it came, so that another try neither repeats one nor loses one. */
export class ActionLog {
  readonly #nodes = new Map<string, { plug: string | undefined; done: Map<number, boolean> }>();

  /** By control ID. False for an action that got no answer, which counts as done since a move must not happen twice. */
  of({ identity: { path = "" }, recording }: Candidate): Map<number, boolean> {
    if (recording) return new Map();
    const [known, plug] = [this.#nodes.get(path), plugAt(path)];
    const entry = known && known.plug === plug ? known : { plug, done: new Map<number, boolean>() };
    this.#nodes.set(path, entry);
    return entry.done;
  }

  /** In a container, a node can outlast its device. */
  forget({ identity: { path = "" } }: Candidate): void {
    this.#nodes.delete(path);
  }
}
