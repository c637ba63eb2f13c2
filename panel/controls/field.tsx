import type { VNode } from "preact";
import { useState } from "preact/hooks";

interface FieldProps {
  value: string;
  commit(text: string): void;
  /** With these it is a number box. */
  limits?: { min?: number; max?: number; step?: number };
  id?: string;
  label?: string;
  disabled?: boolean;
  describedBy?: string;
}

/** A box that keeps what is being typed until Enter or leaving it, and then shows the true value again. */
export function Field({ value, commit, limits, id, label, disabled, describedBy }: FieldProps): VNode {
  const [typed, setTyped] = useState<string>();
  const shared = {
    id,
    disabled,
    value: typed ?? value,
    "aria-label": label,
    "aria-describedby": describedBy,
    onInput: (event: { currentTarget: HTMLInputElement }) => setTyped(event.currentTarget.value),
    onChange({ currentTarget: { value: text } }: { currentTarget: HTMLInputElement }) {
      setTyped(undefined);
      if (!limits || text !== "") commit(text);
    },
    onKeyDown: ({ key }: KeyboardEvent) => key === "Escape" && setTyped(undefined),
    onBlur: () => setTyped(undefined),
  };
  if (limits) return <input type="number" {...limits} {...shared} />;
  return <input type="text" spellcheck={false} autocomplete="off" autocapitalize="off" {...shared} />;
}
