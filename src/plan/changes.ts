// A plan as plain data, for reports and saved plans.
import { formatId } from "../control/control.ts";
import { formatChange } from "../control/format.ts";
import { keyOf } from "../control/names.ts";
import { valueRecord } from "../control/record.ts";
import type { Change } from "../generated/types.ts";
import { operatorOf } from "./advice.ts";
import { writtenText } from "./judge.ts";
import type { DevicePlan, Step } from "./plan.ts";

export type Shown = Pick<Step, "control" | "action" | "value" | "fromAutomatic"> & Partial<Step>;

export function changeOf({ control, action, value, node, setting, fromAutomatic, checkedDuringApply }: Shown): Change {
  const from = fromAutomatic || action === "trigger" ? undefined : control.value;
  const [fromText, toText] = formatChange(control, from, value);
  return {
    id: formatId(control.id),
    control: keyOf(control),
    action,
    ...(from === undefined ? {} : { from: valueRecord(from) }),
    ...(value === undefined ? {} : { to: valueRecord(value) }),
    fromText: action === "trigger" ? "" : fromAutomatic ? "(automatic)" : fromText,
    toText:
      control.type === "button"
        ? "press"
        : value === undefined && node
          ? (setting?.move ? operatorOf(setting) : "") + writtenText(node)
          : toText,
    ...(checkedDuringApply ? { checkedDuringApply } : {}),
  };
}

export function differs(changes: readonly Pick<Change, "action">[]): boolean {
  return changes.some(({ action }) => action === "change");
}

export function countUnchanged({ goals, steps }: DevicePlan): number {
  const changing = new Set(steps.filter(({ action }) => action === "change").map(({ control }) => control.id));
  return goals.filter(({ control }) => !changing.has(control.id)).length;
}
