// Settings that the panel makes up by itself, spelled as a JSON profile spells them.
import { draftValue } from "../../capture/settings.ts";
import { byId, hasFlag, type Control } from "../../control/control.ts";
import { CID, isStreamId } from "../../control/ids.ts";
import { Names } from "../../control/names.ts";
import { holderOf, isState, modeGoverning } from "../../control/relations.ts";
import { allows, rangeOf } from "../../control/rules.ts";
import { sameValue, type Value } from "../../control/value.ts";
import { writesFlash } from "../../control/vendor.ts";
import type { DraftValue } from "../../profile/write.ts";
import { streamOf } from "../../stream/controls.ts";
import { streamSection } from "../../stream/stream.ts";
import type { Json, Settings } from "../api.ts";

const LOCKED_MODES: number[] = [CID.EXPOSURE_AUTO, CID.AUTOGAIN, CID.AUTO_WHITE_BALANCE, CID.FOCUS_AUTO];

export function settingOf(control: Control, value: Value): Json {
  return jsonOf(draftValue(control, value));
}

function jsonOf(draft: DraftValue): Json {
  if (typeof draft === "bigint") return Number.isSafeInteger(Number(draft)) ? Number(draft) : String(draft);
  if (Array.isArray(draft)) return draft.map(jsonOf);
  if (typeof draft !== "object") return draft;
  return Object.fromEntries(Object.entries(draft).map(([key, part]) => [key, jsonOf(part)]));
}

/** Each of `wanted` at its value. `all` are the device's controls. */
export function settingsOf(wanted: readonly Control[], all: readonly Control[]): Settings {
  const names = new Names(all);
  const controls = wanted.flatMap((control) =>
    isStreamId(control.id) || control.value === undefined
      ? []
      : [[names.uniqueKey(control), settingOf(control, control.value)] as const],
  );
  const hasStream = wanted.some(({ id }) => isStreamId(id));
  return { controls: Object.fromEntries(controls), ...(hasStream && { stream: streamSection(streamOf(wanted)) }) };
}

/** Those whose value a profile can bring back. */
export function keepable(state: readonly Control[]): Control[] {
  const controls = byId(state);
  return state.filter(
    (control) =>
      isState(control) &&
      control.value !== undefined &&
      (isStreamId(control.id) || allows(control, control.value)) &&
      !holderOf(control, controls) &&
      !writesFlash(control, control.value) &&
      (!hasFlag(control, "volatile") || hasFlag(control, "execute-on-write")),
  );
}

/** The controls of `wanted` to write, for a device in the state `present` to be in that state. */
export function differences(wanted: readonly Control[], present: readonly Control[]): Control[] {
  const controls = byId(present);
  const differing = keepable(wanted).filter(({ id, value }) => {
    const control = controls.get(id);
    return control && (holderOf(control, controls) || !sameValue(control.value, value));
  });
  // A size may exist only in one pixel format, and a rate only at one size.
  const hasStream = differing.some(({ id }) => isStreamId(id));
  return hasStream ? [...new Set([...differing, ...keepable(wanted).filter(({ id }) => isStreamId(id))])] : differing;
}

/** Each control that an automatic mode holds in `state`, at its value there, with that mode turned to manual. */
export function released(state: readonly Control[], wanted: (control: Control, mode: Control) => boolean): Control[] {
  const controls = byId(state);
  return state.flatMap((control) => {
    const [mode, manual] = [holderOf(control, controls), modeGoverning(control.id)?.manual];
    if (!mode || manual === undefined || !isState(mode) || !allows(mode, manual) || !wanted(control, mode)) return [];
    return [{ ...mode, value: manual }, ...(isState(control) ? [{ ...control, value: nearestAllowed(control) }] : [])];
  });
}

/** What Lock writes. */
export function locked(state: readonly Control[]): Control[] {
  return released(state, (_, mode) => LOCKED_MODES.includes(mode.id));
}

/** An automatic mode can reach a value between two steps, or past a limit. */
function nearestAllowed(control: Control): Value | undefined {
  const [range, { value }] = [rangeOf(control), control];
  if (!range || typeof value !== "bigint") return undefined;
  const { min, max, step } = range;
  const inside = value < min ? min : value > max ? max : value;
  return min + ((inside - min + step / 2n) / step) * step;
}
