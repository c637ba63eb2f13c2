import type { VNode } from "preact";
import type { Input, Json, PanelControl } from "../../src/tune/api.ts";
import { Icon } from "../icons.tsx";
import { Remarks } from "../remarks.tsx";
import type { Tuning } from "../server/use-tuning.ts";
import { ControlInput } from "./inputs.tsx";

export function ControlRow({ control, tuning }: { control: PanelControl; tuning: Tuning }): VNode {
  const { key, name, heldBy, fixed, default: initial } = control;
  const id = `control-${key}`;
  const pending = tuning.pending.get(key);
  const input = pending === undefined ? control.input : ({ ...control.input, value: pending } as Input);
  const disabled = Boolean(heldBy ?? fixed);
  const note = fixed ?? (control.inactive ? "Has no effect at present." : undefined);
  const set = (value: Json, shown?: Json): void => void tuning.set(key, { controls: { [key]: value } }, shown);
  // The button that was pressed goes away, and a keyboard would lose its place.
  const thenFocus = (write: Promise<void>): void =>
    void write.then(() => requestAnimationFrame(() => document.getElementById(id)?.focus({ preventScroll: true })));

  return (
    <div
      class={`control is-${input.kind}${isWide(input) ? " is-wide" : ""}`}
      data-changed={control.changed || undefined}
      data-off={disabled || undefined}
    >
      {input.kind !== "button" && (
        <label class="name" for={id} title={key}>
          {name}
        </label>
      )}
      <ControlInput {...{ input, id, name, disabled, set }} describedBy={`${id}-about`} />
      {initial && (
        <button
          class="reset"
          aria-label={`Reset ${name}`}
          title={`Reset to ${initial.text}`}
          disabled={disabled || initial.reached}
          onClick={() => thenFocus(tuning.set(key, { controls: { [key]: "default" } }))}
        >
          <Icon name="reset" />
        </button>
      )}
      <div class="about" id={`${id}-about`}>
        {heldBy && (
          <p class="note">
            Held by {heldBy.name}.{" "}
            <button
              class="link"
              onClick={() => thenFocus(tuning.set(key, { controls: { [heldBy.key]: heldBy.manual } }))}
            >
              Switch to manual
            </button>
          </p>
        )}
        {!heldBy && note && <p class="note">{note}</p>}
        <Remarks diagnostics={tuning.remarks.get(key)} />
      </div>
    </div>
  );
}

/** Its numbers need a wider box. */
function isWide(input: Input): boolean {
  return input.kind === "slider" && Math.max(String(input.min).length, String(input.max).length) > 7;
}
