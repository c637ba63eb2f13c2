// Saved plans: what they hold, and when they are stale.
import { byId, formatId, type Control } from "../control/control.ts";
import { formatChange, formatRules } from "../control/format.ts";
import { isStreamId } from "../control/ids.ts";
import { keyOf } from "../control/names.ts";
import { controlFrom, controlRecord } from "../control/record.ts";
import { isAction, modeGoverning, movesByItself } from "../control/relations.ts";
import { sameValue } from "../control/value.ts";
import { isVendor } from "../control/vendor.ts";
import type { Identity } from "../device/identity.ts";
import { fromData } from "../document/node.ts";
import type { Change, SavedDevicePlan } from "../generated/types.ts";
import { settingData, type Setting } from "../profile/profile.ts";
import { readSettings } from "../profile/settings.ts";
import { readStream } from "../profile/stream.ts";
import { withDeclarations } from "../profile/vendor.ts";
import { streamWritten } from "../stream/controls.ts";
import { streamSection } from "../stream/stream.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import { changeOf } from "./changes.ts";
import type { DevicePlan } from "./plan.ts";

export function savePlan(device: Identity, plan: DevicePlan, state: readonly Control[]): SavedDevicePlan {
  const used = [...plan.goals, ...plan.steps].filter(({ setting }) => !setting.stream);
  const stream = plan.stream.goals.length > 0 ? streamSection(streamWritten(plan.stream.goals)) : undefined;
  const reliedOn = new Set(used.flatMap(({ control }) => [control.id, modeGoverning(control.id)?.id]));
  return {
    device,
    settings: Object.fromEntries(
      used.map(({ control, setting, value }) => [
        formatId(control.id),
        settingData(setting, typeof value === "string" ? value : undefined),
      ]),
    ),
    ...(stream && { stream }),
    basis: state.filter(({ id }) => reliedOn.has(id) || (stream && isStreamId(id))).map(controlRecord),
    changes: plan.steps.map(changeOf),
  };
}

/** A vendor setting means what it meant when the plan was made, whatever has become of the profile or the table. */
export function savedSettings({ stream, settings, basis }: SavedDevicePlan, problems: Diagnostic[]): Setting[] {
  const layer = [...readStream(fromData(stream ?? {}), problems), ...readSettings(fromData(settings), problems)];
  return withDeclarations([layer], basis.map(controlFrom).filter(isVendor)).flat();
}

/** Each way in which the device is no longer what the plan relied on. */
export function staleness(saved: SavedDevicePlan, state: readonly Control[], changes: readonly Change[]): string[] {
  const [then, now] = [byId(saved.basis.map(controlFrom)), byId(state)];
  const reasons = [...then.values()].flatMap((was) => {
    const [control, name] = [now.get(was.id), keyOf(was)];
    if (!control || control.vendor?.unavailable) return [`${name} is gone`];
    if (rulesOf(was) !== rulesOf(control)) {
      return [`${name} took ${formatRules(was)}, and now takes ${formatRules(control)}`];
    }
    const same = was.value === undefined ? control.value === undefined : sameValue(was.value, control.value);
    if (same || isAction(was) || movesByItself(was, then)) return [];
    const [from, to] = formatChange(control, was.value, control.value);
    return [`${name} was ${from}, and is now ${to}`];
  });
  return reasons.length === 0 && writesIn(saved.changes) !== writesIn(changes)
    ? ["the writes that it needs are no longer those shown"]
    : reasons;
}

function rulesOf({ type, min, max, step, dims, items }: Control): string {
  return [type, min, max, step, dims, JSON.stringify(items)].join("|");
}

function writesIn(changes: readonly Change[]): string {
  return JSON.stringify(changes.map(({ id, action, to }) => [id, action, to]));
}
