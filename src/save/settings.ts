// What to write under `controls` so that a profile brings a device back to the values that it has.
import { draftValue } from "../capture/settings.ts";
import { byId, isMenu, shapeOf, type Control } from "../control/control.ts";
import { CID } from "../control/ids.ts";
import { Names } from "../control/names.ts";
import { holderOf, isAction, isAutomatic, modeGoverning } from "../control/relations.ts";
import { sameValue, type Value } from "../control/value.ts";
import { field, pairsOf, scalar, type Node, type Pair } from "../document/node.ts";
import { mergeLayers } from "../plan/bind.ts";
import { Rejection } from "../plan/values/rejection.ts";
import { resolveValue } from "../plan/values/resolve.ts";
import type { Setting } from "../profile/profile.ts";
import { yamlValue, type DraftValue } from "../profile/write.ts";
import { parseSwitch } from "../text/scalars.ts";
import { mapping, sameTree } from "./tree.ts";

export interface SettingToSave {
  id: number;
  /** By default the control's present value. An action has none, and needs this. */
  value?: Value;
  /** The user's own spelling, such as 60%. It is kept where it means that value on any later day. */
  spelling?: Node;
  /** The setting as it was typed. Its tolerance and the like are written too, in place of the file's. */
  options?: Setting;
}

/** One entry of a profile, and a device that gets it. */
export interface Destination {
  /** The `controls` section of the file itself. */
  section: Node | undefined;
  layers: readonly Setting[][];
  controls: readonly Control[];
  driver?: string;
}

/** Each key as the file spells it, with all that is to follow it. Settings that the file has right are left out. */
export function linesFor(settings: readonly SettingToSave[], destination: Destination): [string, Node][] {
  const { section, layers, controls } = destination;
  const [names, present] = [new Names(controls), byId(controls)];
  const idOf = (key: Node): number | undefined => {
    const [control, namesake] = key.kind === "scalar" ? names.find(key.text) : [];
    return namesake ? undefined : control?.id;
  };
  const own = new Map(pairsOf(section).map((pair) => [idOf(pair.key), pair]));
  const effective = new Map(mergeLayers(layers, [], names).map((setting) => [idOf(setting.key), setting]));
  const inProfile = (control: Control): Value | undefined => meaningOf(control, effective.get(control.id)?.value);

  const needed = settings.flatMap(({ id }) => prerequisiteOf(id, destination, inProfile) ?? []);
  const all = new Map([...needed, ...settings].map((setting) => [setting.id, setting]));
  return [...all.values()].flatMap(({ id, value: given, spelling, options }): [string, Node][] => {
    const control = present.get(id);
    const value = given ?? control?.value;
    if (!control || value === undefined) return [];
    const [pair, setting] = [own.get(id), effective.get(id)];
    const [had, typed] = [optionsOf(setting), optionsOf(options, isAction(control))];
    const fresh = typed.filter(([key, node]) => !sameTree(new Map(had).get(key), node));
    if (pair && sameValue(inProfile(control), value) && fresh.length === 0) return [];
    const asTyped = spelling && !needsQuotes(control, spelling) && meansAlways(control, spelling, value);
    const node = asTyped ? spelling : nodeOf(draftValue(control, value));
    return [[pair?.key.text ?? names.uniqueKey(control), withOptions(node, pair, had, fresh)]];
  });
}

function meaningOf(control: Control, node: Node | undefined): Value | undefined {
  const value = node && resolveValue(control, node);
  return value instanceof Rejection ? undefined : value;
}

/** Other tools would read a menu's item "off" as false, and text as whatever it looks like. */
function needsQuotes(control: Control, node: Node): boolean {
  const isSwitch = node.kind === "scalar" && parseSwitch(node.text) !== undefined;
  return shapeOf(control) === "string" || (isMenu(control) && isSwitch);
}

function meansAlways(control: Control, node: Node, value: Value): boolean {
  return sameValue(meaningOf({ ...control, value: undefined }, node), value);
}

/** The control that must be as it is now for this one to take its value, unless the profile sees to that. */
function prerequisiteOf(
  id: number,
  { controls, driver }: Destination,
  inProfile: (control: Control) => Value | undefined,
): SettingToSave | undefined {
  const present = byId(controls);
  const [control, mode] = [present.get(id), modeGoverning(id)];
  const modeControl = mode && present.get(mode.id);
  if (control && mode && modeControl && !holderOf(control, present)) {
    const asked = inProfile(modeControl);
    if (asked === undefined || isAutomatic(mode, asked, driver)) return { id: mode.id };
  }
  // A sensor's longest exposure grows with its blanking.
  const blanking = id === CID.EXPOSURE ? present.get(CID.VBLANK) : undefined;
  const asked = blanking && (inProfile(blanking) ?? blanking.default);
  const isShorter = typeof asked === "bigint" && typeof blanking?.value === "bigint" && asked < blanking.value;
  return isShorter ? { id: CID.VBLANK } : undefined;
}

function optionsOf(setting: Setting | undefined, trigger = false): [string, Node][] {
  const options = {
    optional: setting?.optional && "true",
    tolerance: setting?.tolerance && String(setting.tolerance),
    verify: setting?.verify === false && "false",
    trigger: (setting?.trigger || trigger) && "true",
  };
  return Object.entries(options).flatMap(([key, text]): [string, Node][] => (text ? [[key, scalar(text)]] : []));
}

/** A setting hides all of the one that it overrides, so the options of a base's setting are written again. */
function withOptions(
  value: Node,
  pair: Pair | undefined,
  inherited: readonly [string, Node][],
  fresh: readonly [string, Node][],
): Node {
  const written = pairsOf(pair?.value).filter(({ key }) => OPTIONS.includes(key.text));
  const options = new Map([
    ...inherited,
    ...written.map(({ key, value: node }) => [key.text, node] as const),
    ...fresh,
  ]);
  const hasValueKey = field(pair?.value, "value") !== undefined;
  if (options.size === 0 && !hasValueKey) return value;
  const fields = pairsOf(value).map(({ key, value: node }) => [key.text, node] as const);
  return mapping([...(hasValueKey || fields.length === 0 ? [["value", value] as const] : fields), ...options]);
}

const OPTIONS = ["optional", "tolerance", "verify", "trigger"];

export function nodeOf(value: DraftValue): Node {
  if (Array.isArray(value)) return { kind: "list", items: value.map(nodeOf) };
  if (typeof value === "object") return mapping(Object.entries(value).map(([key, part]) => [key, nodeOf(part)]));
  return scalar(String(value), yamlValue(value) !== String(value));
}
