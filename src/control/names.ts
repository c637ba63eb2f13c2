import { formatId, type Control } from "./control.ts";
import { fold, identifierOf } from "./spelling.ts";
import { standardNamed } from "./standard.ts";

/** The name that plans and messages use. */
export function keyOf(control: Control): string {
  return identifierOf(control.name) || formatId(control.id);
}

export function idInKey(key: string): number | undefined {
  return /^(?:0x[\da-f]{1,8}|\d{7,10})$/i.test(key.trim()) ? Number(key) : undefined;
}

/** The control that a key means, as far as that can be told with no device. */
export function expectedId(key: string): number | undefined {
  return idInKey(key) ?? standardNamed(key)?.id;
}

/** Finds the controls that a profile's keys name. */
export class Names {
  readonly #byId = new Map<number, Control>();
  readonly #byName = new Map<string, Control[]>();

  constructor(controls: readonly Control[]) {
    for (const control of controls) {
      this.#byId.set(control.id, control);
      const name = fold(control.name);
      const namesakes = this.#byName.get(name);
      if (namesakes) namesakes.push(control);
      else if (name) this.#byName.set(name, [control]);
    }
  }

  /** More than one means that the key is ambiguous. The device's own names win over standard and former ones. */
  find(key: string): Control[] {
    const own = idInKey(key) === undefined ? this.#byName.get(fold(key)) : undefined;
    if (own) return own;
    const control = this.#byId.get(expectedId(key) ?? -1);
    return control ? [control] : [];
  }

  /** The control's name when that leads back to it, else its ID. */
  uniqueKey(control: Control): string {
    const found = this.find(keyOf(control));
    return found.length === 1 && found[0]?.id === control.id ? keyOf(control) : formatId(control.id);
  }
}
