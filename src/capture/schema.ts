// The profile schema with one device's names, ranges and menu items, for an editor.
import base from "../../schema/profile.schema.json" with { type: "json" };
import { formatId, hasFlag, isEnabled, isMenu, shapeOf, type Control } from "../control/control.ts";
import { formatRules } from "../control/format.ts";
import { Names } from "../control/names.ts";
import { isAction } from "../control/relations.ts";
import { faultOf, rangeOf } from "../control/rules.ts";
import { takesIndexes, writesFlash } from "../control/vendor.ts";
import type { StreamMode } from "../generated/types.ts";
import { streamSchema } from "./stream-schema.ts";

type Schema = Record<string, unknown>;

/** Text that only camstate can judge: another spelling, a percentage, a quoted or a hex number. */
const NUMBER_AS_TEXT = { type: "string", pattern: "^([-+]?[0-9]+|0[xX][0-9a-fA-F]+|[0-9.]+ ?%)$" };
const SWITCH_WORDS = ["on", "off", "yes", "no", "true", "false"].flatMap((word) => [
  word,
  word.toUpperCase(),
  word.charAt(0).toUpperCase() + word.slice(1),
]);

export function profileSchema(controls?: readonly Control[], modes?: readonly StreamMode[]): Schema {
  if (!controls) return base;
  const names = new Names(controls);
  const settable = controls.filter(
    (control) => isEnabled(control) && !hasFlag(control, "read-only") && !writesFlash(control),
  );
  const properties = Object.fromEntries(settable.map((control) => [names.uniqueKey(control), settingSchema(control)]));
  return {
    ...base,
    definitions: {
      ...base.definitions,
      ProfileControls: { ...base.definitions.ProfileControls, properties },
      ...(modes && { ProfileStream: streamSchema(modes) }),
    },
  };
}

function settingSchema(control: Control): Schema {
  const value = faultOf(control) || control.type === "button" ? {} : valueSchema(control);
  const { optional, tolerance, verify, trigger } = base.definitions.ProfileSetting.properties;
  const longForm = {
    type: "object",
    properties: { value, optional, tolerance, verify, trigger },
    required: isAction(control) ? ["trigger"] : ["value"],
    additionalProperties: false,
  };
  const facts = [
    formatRules(control),
    control.default !== undefined && `default ${control.default}`,
    !control.idAssumed && !control.vendor && formatId(control.id),
  ];
  return {
    title: control.name,
    description: facts.filter(Boolean).join("; "),
    anyOf: [...(isAction(control) ? [] : [value]), longForm, { type: "null" }],
  };
}

function valueSchema(control: Control): Schema {
  const shape = shapeOf(control);
  const orDefault = (...forms: Schema[]): Schema => ({
    anyOf: control.vendor ? forms : [...forms, { const: "default" }],
  });
  const object = (...fields: string[]): Schema => ({ type: "object", required: fields });
  if (shape === "string") return { type: ["string", "number"] };
  if (shape === "bytes") return orDefault(object("hex"));
  if (shape === "area") return orDefault(object("width", "height"));
  if (shape === "rectangle") return orDefault(object("left", "top", "width", "height"));
  const scalar = orDefault(...scalarForms(control));
  if (shape === "number") return scalar;
  const dynamic = hasFlag(control, "dynamic-array");
  const lists = (control.dims ?? []).reduceRight<Schema>(
    (items, size) => ({ type: "array", items, minItems: dynamic ? 1 : size, maxItems: size }),
    scalar,
  );
  return { anyOf: [scalar, control.dims?.length ? lists : { type: "array" }] };
}

function scalarForms(control: Control): Schema[] {
  if (control.type === "boolean") return [{ type: "boolean" }, { enum: [0, 1, ...SWITCH_WORDS] }];
  if (control.type === "bitmask") {
    return [{ type: "integer" }, NUMBER_AS_TEXT, { type: "array", items: { type: "string" } }];
  }
  if (isMenu(control)) return menuForms(control);
  const range = rangeOf(control);
  // JSON Schema counts steps from zero, and V4L2 from the minimum.
  const step = range && range.step > 1n && range.min % range.step === 0n ? { multipleOf: Number(range.step) } : {};
  const bounds = range ? { minimum: Number(range.min), maximum: Number(range.max), ...step } : {};
  return [{ type: "integer", ...bounds }, { enum: ["min", "max"] }, NUMBER_AS_TEXT];
}

function menuForms(control: Control): Schema[] {
  const { itemsAssumed, min = 0n, max = 0n } = control;
  const items = (control.items ?? []).filter(({ index }) => !writesFlash(control, BigInt(index)));
  const labels = items.map(({ label }) => label).filter(Boolean);
  const words = labels.flatMap((label) => label.toLowerCase().match(/[a-z]{2,}/g) ?? []);
  const shorthands = words.filter((word) => words.indexOf(word) === words.lastIndexOf(word));
  const automatic = labels.includes("Manual Mode") ? ["auto"] : [];
  const indexes = takesIndexes(control) ? items.map(({ index }) => index) : [];
  const numbers = [...labels.map(Number).filter(Number.isFinite), ...indexes];
  return [
    ...(items.length > 0 ? [{ enum: [...new Set([...labels, ...shorthands, ...automatic, ...numbers])] }] : []),
    ...(itemsAssumed ? [{ type: "integer", minimum: Number(min), maximum: Number(max) }] : []),
    { type: "object", anyOf: [{ required: ["index"] }, { required: ["item"] }] },
  ];
}
