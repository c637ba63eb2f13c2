// From what a driver reports of a control to the input that the page shows for it.
import { byId, hasFlag, isEnabled, isMenu, shapeOf, type Control } from "../../control/control.ts";
import { formatRules, formatValue } from "../../control/format.ts";
import { isStreamId } from "../../control/ids.ts";
import { Names } from "../../control/names.ts";
import { holderOf, isAction, modeGoverning, modeWithId } from "../../control/relations.ts";
import { allows, faultOf, rangeOf } from "../../control/rules.ts";
import { isBytes, sameValue } from "../../control/value.ts";
import { writesFlash } from "../../control/vendor.ts";
import type { Input, PanelControl } from "../api.ts";
import { settingOf } from "./settings.ts";

/** A longer value is no use in a text box, and would be sent with every change. */
const LONGEST_TEXT = 4096;

export function describeControls(state: readonly Control[], changed: ReadonlySet<number>): PanelControl[] {
  const shown = state.filter((control) => isEnabled(control) && !isStreamId(control.id) && !writesFlash(control));
  const [controls, names] = [byId(state), new Names(shown)];
  return withModesFirst(shown).map((control) => {
    const [holder, mode] = [holderOf(control, controls), modeGoverning(control.id)];
    return {
      key: names.uniqueKey(control),
      name: control.name || names.uniqueKey(control),
      group: control.group || "Controls",
      input: inputFor(control),
      default: defaultOf(control),
      changed: changed.has(control.id),
      fixed: whyFixed(control, holder !== undefined),
      heldBy: holder &&
        mode && { key: names.uniqueKey(holder), name: holder.name, manual: settingOf(holder, mode.manual) },
      inactive: hasFlag(control, "inactive") || undefined,
    };
  });
}

/** A driver lists by ID, which can put a mode far from what it governs. */
function withModesFirst(controls: readonly Control[]): Control[] {
  const present = byId(controls);
  const families = controls.flatMap((control) => {
    const mode = modeWithId(control.id) ?? modeGoverning(control.id);
    const family = mode ? [mode.id, ...mode.governs].flatMap((id) => present.get(id) ?? []) : [control];
    return family.filter(({ group }) => group === control.group);
  });
  return [...new Set(families)];
}

function whyFixed(control: Control, held: boolean): string | undefined {
  const fault = faultOf(control);
  if (fault) return `The device ${fault}.`;
  if (hasFlag(control, "read-only")) return "Read-only.";
  if (held || isAction(control)) return undefined;
  if (control.value === undefined && shapeOf(control) === "number") return "The device does not tell its value.";
  return hasFlag(control, "volatile") && !hasFlag(control, "execute-on-write") ? "Set by the device." : undefined;
}

function defaultOf(control: Control): PanelControl["default"] {
  const { value } = control;
  const initial = shapeOf(control) === "string" ? undefined : (control.payloadDefault ?? control.default);
  if (initial === undefined || isAction(control) || !allows(control, initial)) return undefined;
  if (typeof initial === "bigint" && !["number", "array"].includes(shapeOf(control))) return undefined;
  const reached = Array.isArray(value) ? value.every((element) => element === initial) : sameValue(value, initial);
  return { text: formatValue(control, initial), reached };
}

function inputFor(control: Control): Input {
  const { value } = control;
  const [shape, rules] = [shapeOf(control), formatRules(control)];
  if (faultOf(control)) return { kind: "none" };
  if (control.type === "button") return { kind: "button" };
  if (shape === "number") return numberInput(control, typeof value === "bigint" ? value : undefined);
  if (shape === "area" || shape === "rectangle") {
    const fields = [...(shape === "area" ? [] : ["left", "top"]), "width", "height"];
    return { kind: "box", fields, value: typeof value === "object" && "width" in value ? { ...value } : undefined };
  }
  const holds = shape === "string" ? "text" : shape === "array" ? "list" : "hex";
  const text =
    value === undefined || typeof value === "string"
      ? value
      : isBytes(value)
        ? value.hex
        : JSON.stringify(settingOf(control, value)).replaceAll(",", ", ");
  return { kind: "text", holds, rules, value: text !== undefined && text.length <= LONGEST_TEXT ? text : undefined };
}

function numberInput(control: Control, exact: bigint | undefined): Input {
  const value = exact === undefined ? undefined : Number(exact);
  if (control.type === "boolean") return { kind: "switch", value: value === undefined ? undefined : value !== 0 };
  if (control.type === "bitmask") return { kind: "bits", usable: Number(control.max ?? 0xffffffff), value };
  if (isMenu(control) && control.items?.length) {
    const items = control.items
      .filter(({ index }) => !writesFlash(control, BigInt(index)))
      .map(({ index, label }) => ({
        index,
        label,
        setting: control.vendor ? settingOf(control, BigInt(index)) : { index },
      }));
    return { kind: "menu", items, value };
  }
  const range = rangeOf(control);
  const [min, max, step] = [Number(range?.min), Number(range?.max), Number(range?.step)];
  if (![min, max, max - min].every(Number.isSafeInteger)) {
    return { kind: "text", holds: "number", rules: formatRules(control), value: exact?.toString() };
  }
  if (isAction(control)) return { kind: "action", min, max, step };
  const usable = control.default !== undefined && allows(control, control.default);
  return { kind: "slider", min, max, step, value, default: usable ? Number(control.default) : undefined };
}
