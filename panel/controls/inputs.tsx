// One native input for each kind of control.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Input, Json } from "../../src/tune/api.ts";
import { Field } from "./field.tsx";

type Of<Kind extends Input["kind"]> = Extract<Input, { kind: Kind }>;

export interface InputProps<I extends Input = Input> {
  input: I;
  /** The ID of the element that the control's label is for. */
  id: string;
  name: string;
  disabled: boolean;
  describedBy: string;
  /** `setting` is the value as a profile spells it, and `shown` as `input.value` does. */
  set(setting: Json, shown?: Json): void;
}

export function ControlInput({ input, ...props }: InputProps): VNode | null {
  switch (input.kind) {
    case "slider":
      return <Slider input={input} {...props} />;
    case "switch":
      return <Switch input={input} {...props} />;
    case "menu":
      return <Menu input={input} {...props} />;
    case "bits":
      return <Bits input={input} {...props} />;
    case "box":
      return <Box input={input} {...props} />;
    case "text":
      return <Text input={input} {...props} />;
    case "button":
      return (
        <button class="button" id={props.id} disabled={props.disabled} onClick={() => props.set(true)}>
          {props.name}
        </button>
      );
    case "action":
      return <Action input={input} {...props} />;
    case "none":
      return null;
  }
}

function Slider({ input, id, name, disabled, describedBy, set }: InputProps<Of<"slider">>): VNode {
  const { min, max, step, value } = input;
  const share = (number = min): number => (max > min ? Math.min(1, Math.max(0, (number - min) / (max - min))) : 0);
  // A range around zero fills from its middle.
  const ends = [share(min < 0 && max > 0 ? 0 : min), share(value)];
  const style = { "--from": Math.min(...ends), "--to": Math.max(...ends), "--default": share(input.default) };
  return (
    <>
      <Field
        value={String(value ?? "")}
        limits={{ min, max, step }}
        label={name}
        {...{ disabled, describedBy }}
        commit={(text) => set(Number(text), Number(text))}
      />
      <div class={input.default === undefined ? "slider" : "slider with-default"} style={style}>
        <input
          type="range"
          {...{ id, min, max, step, disabled }}
          // As a number it would be assigned again at each render, also during a drag.
          value={String(value ?? min)}
          aria-describedby={describedBy}
          onInput={({ currentTarget: { valueAsNumber } }) => set(valueAsNumber, valueAsNumber)}
        />
      </div>
    </>
  );
}

function Switch({ input, id, disabled, describedBy, set }: InputProps<Of<"switch">>): VNode {
  return (
    <input
      type="checkbox"
      role="switch"
      {...{ id, disabled }}
      checked={input.value ?? false}
      aria-describedby={describedBy}
      onChange={({ currentTarget: { checked } }) => set(checked, checked)}
    />
  );
}

function Menu({ input: { items, value }, id, disabled, describedBy, set }: InputProps<Of<"menu">>): VNode {
  return (
    <select
      {...{ id, disabled }}
      value={String(value ?? "")}
      aria-describedby={describedBy}
      onChange={({ currentTarget }) => {
        const item = items.find(({ index }) => String(index) === currentTarget.value);
        if (item) set(item.setting, item.index);
      }}
    >
      {!items.some(({ index }) => index === value) && (
        <option value={String(value ?? "")} disabled>
          {value === undefined ? "Choose…" : `Index ${value}`}
        </option>
      )}
      {items.map(({ index, label }) => (
        <option key={index} value={String(index)}>
          {label || `Index ${index}`}
        </option>
      ))}
    </select>
  );
}

function Bits({ input: { usable, value = 0 }, id, name, disabled, describedBy, set }: InputProps<Of<"bits">>): VNode {
  const bits = Array.from({ length: 32 }, (_, at) => 31 - at).filter((bit) => (usable >>> bit) & 1);
  const flip = (bit: number): void => set((value ^ (1 << bit)) >>> 0, (value ^ (1 << bit)) >>> 0);
  return (
    <>
      <Field value={`0x${value.toString(16).padStart(8, "0")}`} {...{ id, disabled, describedBy }} commit={set} />
      <div class="bits">
        {bits.map((bit) => (
          <label key={bit}>
            <input
              type="checkbox"
              aria-label={`${name}, bit ${bit}`}
              disabled={disabled}
              checked={((value >>> bit) & 1) === 1}
              onChange={() => flip(bit)}
            />
            {bit}
          </label>
        ))}
      </div>
    </>
  );
}

function Box({ input: { fields, value }, id, name, disabled, describedBy, set }: InputProps<Of<"box">>): VNode {
  const change = (field: string, text: string): void => {
    const box = { ...Object.fromEntries(fields.map((each) => [each, 0])), ...value, [field]: Number(text) };
    set(box, box);
  };
  return (
    <div class="box" role="group" aria-label={name}>
      {fields.map((field, at) => (
        <label key={field}>
          {field}
          <Field
            id={at === 0 ? id : undefined}
            value={String(value?.[field] ?? "")}
            limits={{}}
            label={`${name}, ${field}`}
            {...{ disabled, describedBy }}
            commit={(text) => change(field, text)}
          />
        </label>
      ))}
    </div>
  );
}

function Text({ input: { holds, rules, value }, id, disabled, describedBy, set }: InputProps<Of<"text">>): VNode {
  const commit = (text: string): void =>
    set(holds === "hex" ? { hex: text } : holds === "list" ? listIn(text) : text, text);
  return (
    <div class="text">
      <Field value={value ?? ""} {...{ id, disabled, describedBy, commit }} />
      <small>{rules}</small>
    </div>
  );
}

/** What is not JSON goes as it is, for the server to explain. */
function listIn(text: string): Json {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return text;
  }
}

function Action({ input: { min, max, step }, id, name, disabled, set }: InputProps<Of<"action">>): VNode {
  const [amount, setAmount] = useState(String(Math.min(max, Math.max(min, 0))));
  const send = (event: Event): void => {
    event.preventDefault();
    set(Number(amount));
  };
  return (
    <form class="action" onSubmit={send}>
      <input
        type="number"
        required
        {...{ id, min, max, step, disabled }}
        value={amount}
        onInput={({ currentTarget }) => setAmount(currentTarget.value)}
      />
      <button class="button" disabled={disabled} aria-label={`Send ${name}`}>
        Send
      </button>
    </form>
  );
}
