import { byId, type Control, type Flag, type Write } from "../control/control.ts";
import { isAction, isAutomatic, modeWithId } from "../control/relations.ts";
import type { Device } from "../device/device.ts";
import type { Recording } from "./recording.ts";

/** A device in memory. It keeps what is written and follows the standard automatic modes; its limits never move. */
export class RecordedDevice implements Device {
  readonly slow = false;
  readonly #controls: Map<number, Control>;
  readonly #driver: string | undefined;

  constructor({ identity, controls }: Recording) {
    this.#controls = byId(controls);
    this.#driver = identity.driver;
  }

  async hasControls(): Promise<boolean> {
    return this.#controls.size > 0;
  }

  async readAll(): Promise<Control[]> {
    return [...this.#controls.values()];
  }

  async read(ids: readonly number[]): Promise<Control[]> {
    return [...new Set(ids)].flatMap((id) => this.#controls.get(id) ?? []);
  }

  async check(): Promise<void> {}

  async write(writes: readonly Write[]): Promise<void> {
    for (const { control, value } of writes) {
      if (isAction(control)) continue;
      this.#update(control.id, () => ({ value }));
      const mode = modeWithId(control.id);
      const automatic = mode !== undefined && isAutomatic(mode, value, this.#driver);
      for (const id of mode?.governs ?? []) this.#update(id, ({ flags }) => ({ flags: flagsUnder(automatic, flags) }));
    }
  }

  tryLock(): boolean {
    return true;
  }

  async close(): Promise<void> {}

  #update(id: number, change: (control: Control) => Partial<Control>): void {
    const control = this.#controls.get(id);
    if (control) this.#controls.set(id, { ...control, ...change(control) });
  }
}

function flagsUnder(automatic: boolean, flags: Flag[]): Flag[] {
  return automatic
    ? [...new Set<Flag>([...flags, "inactive"])]
    : flags.filter((flag) => flag !== "inactive" && flag !== "volatile");
}
