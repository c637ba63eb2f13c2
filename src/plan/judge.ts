// What becomes of one setting, given the control's flags and the rest of the plan.
import { hasFlag, isEnabled, isMenu, shapeOf, type Control } from "../control/control.ts";
import { formatRules, formatValue, itemAt } from "../control/format.ts";
import { keyOf } from "../control/names.ts";
import { holderOf, isAction, isAutomatic, modeGoverning } from "../control/relations.ts";
import { allows, faultOf } from "../control/rules.ts";
import { sameValue, type Value } from "../control/value.ts";
import { isRepeatable } from "../control/vendor.ts";
import { isBlank, placeOf, type Node } from "../document/node.ts";
import { error, note, warning, type Diagnostic } from "../text/diagnostic.ts";
import { shorten } from "../text/words.ts";
import { lineLike, operatorOf } from "./advice.ts";
import type { Bound } from "./bind.ts";
import { isRelative } from "./values/number.ts";
import { Rejection, wordOf } from "./values/rejection.ts";
import { notOffered, objectionTo, vendorNotes } from "./vendor.ts";

export interface Surroundings {
  label: string;
  driver?: string;
  recorded?: boolean;
  flash?: boolean;
  controls: ReadonlyMap<number, Control>;
  /** What the profile asks of each control that it names. */
  asked: ReadonlyMap<number, Value | Rejection>;
  /** Whether another write in the plan may move this control's limits or flags. */
  mayMove(control: Control): boolean;
}

export interface Verdict {
  /** "later": its value can be known only once the first stage is written. "none": skipped or refused. */
  role: "state" | "action" | "later" | "none";
  untouchable?: boolean;
  /** It is refused for what the device does now, so a later try may succeed. */
  mayPass?: boolean;
  diagnostics: Diagnostic[];
}

export function writtenText(node: Node): string {
  if (node.kind === "scalar") return node.text === "" ? '""' : shorten(node.text);
  if (node.kind === "list") return "this list";
  return shorten(`{ ${node.pairs.map(({ key, value }) => `${key.text}: ${writtenText(value)}`).join(", ")} }`);
}

export function judge(bound: Bound, value: Value | Rejection, around: Surroundings): Verdict {
  const { control, setting, node } = bound;
  const [name, keyPlace] = [keyOf(control), placeOf(setting.key)];
  const refuse = (code: string, what: string, fix: string, mayPass = false): Verdict => ({
    role: "none",
    mayPass,
    diagnostics: [error(code, `${name} ${what} on ${around.label}`, fix, keyPlace)],
  });
  if (control.vendor?.unavailable) {
    const mayPass = control.vendor.unavailable === "no-answer";
    return { role: "none", mayPass, diagnostics: [notOffered(control, setting, around.label)] };
  }
  const already = !(value instanceof Rejection) && sameValue(control.value, value, setting.tolerance);

  if (isBlank(node) && control.type !== "button") {
    const rules = formatRules(control);
    const fix = `Write ${name}=VALUE.${rules && ` It takes ${rules}.`}${isAction(control) ? "" : ` camstate get ${name} prints its present value.`}`;
    return refuse("invalid-setting", "needs a value", fix);
  }
  if (setting.tolerance > 0n && (isMenu(control) || control.type === "boolean" || control.type === "bitmask")) {
    return refuse("invalid-value", "is a choice, with no near values,", "Remove the tolerance.");
  }
  if (!already && setting.optional && faultOf(control)) {
    return {
      role: "none",
      diagnostics: [note("skipped", `${name} is skipped: ${around.label} ${faultOf(control)}`, undefined, keyPlace)],
    };
  }
  if (!already && hasFlag(control, "read-only")) return refuse("read-only", "is read-only", "Remove this setting.");
  if (value instanceof Rejection) {
    if (!value.byLimits || !around.mayMove(control)) return rejected(bound, value, around);
    const summary = `${writtenText(node)} is outside the present limits of ${name}, which another setting may move`;
    return { role: "later", diagnostics: [note("unchecked", summary, "It is checked during apply.", placeOf(node))] };
  }
  if (control.vendor) {
    const named = [...around.controls.values()].filter(({ id }) => around.asked.has(id));
    const objection = objectionTo({ ...bound, value }, named, around.flash);
    if (objection) return { role: "none", diagnostics: [objection] };
  }
  const underMode = judgeMode(bound, around);
  if (underMode?.role === "none") return underMode;
  const released = isReleased(control, around);
  if ((!already || released || setting.trigger) && hasFlag(control, "grabbed")) {
    return refuse(
      "grabbed",
      "is grabbed by a running stream",
      "Stop the program that is streaming, apply, and start it again.",
      true,
    );
  }
  if (isAction(control) && !setting.trigger) {
    return refuse(
      "needs-trigger",
      isRepeatable(control) ? "cannot be read back, so it is an action" : "is an action, not a setting,",
      `To do it on every apply, write:\n${name}: { value: ${writtenText(node)}, trigger: true }`,
    );
  }
  if (setting.trigger) {
    if (isAction(control) || hasFlag(control, "execute-on-write")) {
      return { role: "action", diagnostics: vendorNotes({ ...bound, value }, around.label) };
    }
    return refuse("not-an-action", "is a setting, not an action,", "Remove trigger: true.");
  }
  if ((setting.move || isRelative(node)) && around.mayMove(control)) return { role: "later", diagnostics: [] };

  const ignoresWrites = hasFlag(control, "volatile") && !hasFlag(control, "execute-on-write") && !released;
  if (already) {
    const untouchable =
      ignoresWrites || hasFlag(control, "read-only") || hasFlag(control, "grabbed") || !allows(control, value);
    return { role: "state", untouchable, diagnostics: underMode?.diagnostics ?? [] };
  }
  if (ignoresWrites && around.mayMove(control)) return { role: "later", diagnostics: [] };
  if (ignoresWrites) {
    return refuse(
      "volatile",
      "is set by the device itself",
      "The driver discards writes to it. Turn off the mode that controls it, or remove this setting.",
    );
  }
  // A listing shows no array's value and no vendor setting, which is no fault of the device.
  const unrecorded = (around.recorded && shapeOf(control) !== "number") || control.vendor?.assumed;
  if (control.value === undefined && setting.verify && !unrecorded) {
    const fix = `The device is at fault. A change could be neither checked nor undone. To write it all the same:\n${lineLike(setting, name, `{ value: ${writtenText(node)}, verify: false }`)}`;
    return refuse("device-fault", "cannot be read", fix, true);
  }
  return { role: "state", diagnostics: underMode?.diagnostics ?? caveats(bound, value, around, released) };
}

function rejected(
  { control, setting, node }: Bound,
  { reason, fix, node: culprit }: Rejection,
  { label, controls }: Surroundings,
): Verdict {
  const name = keyOf(control);
  const summary = setting.move
    ? `${name}${operatorOf(setting)}${writtenText(node)} is not possible on ${label}`
    : reason === "device-fault"
      ? `${name} cannot be set to ${writtenText(node)} on ${label}`
      : reason === "ambiguous-value"
        ? `${writtenText(culprit)} is ambiguous for ${name} on ${label}`
        : `${writtenText(control.dims ? culprit : node)} is not a valid ${name} on ${label}`;
  const mode = wordOf(node) === "auto" ? controls.get(modeGoverning(control.id)?.id ?? 0) : undefined;
  const advice = mode
    ? `Its automatic mode is a control of its own. Write this instead:\n${lineLike(setting, keyOf(mode), isMenu(mode) ? "auto" : "true")}`
    : fix;
  return {
    role: "none",
    mayPass: faultOf(control) !== undefined,
    diagnostics: [error(reason, summary, advice, placeOf(culprit))],
  };
}

/** Its mode is automatic now, and the profile turns that off. */
function isReleased(control: Control, { controls, asked }: Surroundings): boolean {
  const holder = holderOf(control, controls);
  return holder !== undefined && asked.has(holder.id);
}

function judgeMode({ control, setting, node }: Bound, around: Surroundings): Verdict | undefined {
  const mode = modeGoverning(control.id);
  const modeControl = mode && around.controls.get(mode.id);
  if (!mode || !modeControl) return undefined;
  const [name, modeName, place] = [keyOf(control), keyOf(modeControl), placeOf(setting.key)];
  const manualLine = lineLike(
    setting,
    modeName,
    isMenu(modeControl) && !itemAt(modeControl, mode.manual)
      ? String(mode.manual)
      : formatValue(modeControl, mode.manual),
  );
  const asked = around.asked.get(mode.id);
  if (asked !== undefined && !(asked instanceof Rejection)) {
    if (!isAutomatic(mode, asked, around.driver)) return undefined;
    const fix = `Remove it, or for a manual value write:\n${manualLine}`;
    return {
      role: "none",
      diagnostics: [
        warning(
          "under-automatic",
          `${name} is skipped, because ${setting.direct ? "this" : "the profile"} turns ${modeName} on`,
          fix,
          place,
        ),
      ],
    };
  }
  // An automatic mode would overwrite the value, and the driver's cache would still read as right.
  if (modeControl.value === undefined && isEnabled(modeControl) && (setting.verify || hasFlag(control, "inactive"))) {
    const summary = `${name} cannot be set on ${around.label}, since its mode ${modeName} cannot be read`;
    const fix = `The device is at fault. Replug it, or write both with no check:\n${modeName}: { value: ${mode.manual}, verify: false }\n${name}: { value: ${writtenText(node)}, verify: false }`;
    return { role: "none", mayPass: true, diagnostics: [error("device-fault", summary, fix, place)] };
  }
  if (asked || !holderOf(control, around.controls)) return undefined;
  const fix = `${setting.direct ? "Set its mode too" : "Add this line to the profile"}:\n${manualLine}`;
  // The table of modes is only a prediction. Without the flag, this driver does take the value.
  if (!hasFlag(control, "inactive")) {
    return {
      role: "state",
      diagnostics: [warning("under-automatic", `${name} may have no effect while ${modeName} is on`, fix, place)],
    };
  }
  return {
    role: "none",
    diagnostics: [
      error("under-automatic", `${name} cannot be set on ${around.label} while ${modeName} is on`, fix, place),
    ],
  };
}

function caveats({ control, setting }: Bound, value: Value, around: Surroundings, released: boolean): Diagnostic[] {
  const [name, place] = [keyOf(control), placeOf(setting.key)];
  const found = vendorNotes({ control, setting, value }, around.label);
  if (hasFlag(control, "inactive") && !released && !around.mayMove(control)) {
    found.push(
      warning(
        "inactive",
        `${name} is inactive on ${around.label}`,
        "The driver keeps the value, for when another setting makes it count.",
        place,
      ),
    );
  }
  if (hasFlag(control, "modify-layout")) {
    found.push(
      note(
        "modify-layout",
        `${name} may change the layout of frames`,
        "A program that has the device open should read its format again.",
      ),
    );
  }
  if (control.itemsAssumed && value !== control.default) {
    found.push(
      note(
        "unchecked",
        `could not check that ${name} has the item ${formatValue(control, value)}`,
        "The listing has no menu items. Record it with v4l2-ctl -L.",
        place,
      ),
    );
  }
  if (control.min === undefined && (typeof value === "bigint" || Array.isArray(value)) && control.type !== "bitmask") {
    const why = control.rangeLost
      ? "The driver failed to read it once, and asks again only after a replug. The value is still read back."
      : "None was reported for it.";
    found.push(note("unchecked", `could not check the range of ${name}`, why, place));
  }
  return found;
}
