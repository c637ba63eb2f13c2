import { byId, hasFlag, type Control } from "../control/control.ts";
import { expectedId, Names } from "../control/names.ts";
import { modeGoverning, movesOthers } from "../control/relations.ts";
import { isVendorId, vendorId, type VendorControl } from "../control/vendor.ts";
import type { Device } from "../device/device.ts";
import type { Setting } from "../profile/profile.ts";
import { mergeLayers } from "./bind.ts";

function keysIn(layers: readonly Setting[][]): string[] {
  return mergeLayers(layers, []).map(({ key }) => key.text);
}

/** The named controls and their modes. Nothing when a name is not a standard one. */
function idsNeeded(layers: readonly Setting[][]): number[] | undefined {
  const ids = keysIn(layers).map(expectedId);
  if (!ids.every((id) => id !== undefined)) return undefined;
  return ids.flatMap((id) => [id, modeGoverning(id)?.id ?? id]);
}

/** Whether a partial reading will do: each key found its control, and none of them can change others unseen. */
function isEnough(layers: readonly Setting[][], controls: readonly Control[]): boolean {
  const names = new Names(controls);
  return keysIn(layers).every((key) =>
    names.find(key).some((control) => !movesOthers(control) && !hasFlag(control, "disabled")),
  );
}

/** What the keys would mean as vendor settings. Asking a device for an ID that stands for none costs no transfer. */
export function vendorIdsIn(layers: readonly Setting[][]): number[] {
  return keysIn(layers)
    .map((key) => expectedId(key) ?? vendorId(key))
    .filter(isVendorId);
}

export function declaredIn(layers: readonly Setting[][]): VendorControl[] {
  return mergeLayers(layers, []).flatMap(({ declared }) => declared ?? []);
}

/** The controls that a plan of these settings needs. On a slow device, as few others as can be. */
export async function readNeeded(device: Device, layers: readonly Setting[][]): Promise<Control[]> {
  const vendor = await device.read(vendorIdsIn(layers), declaredIn(layers));
  const others = unknownAmong(vendor, mergeLayers(layers, []));
  const ids = device.slow ? idsNeeded([others]) : undefined;
  const named = ids && (await device.read(ids));
  if (named && isEnough([others], named)) return [...named, ...vendor];
  const all = await device.readAll({ vendor: false });
  // The plan is refused then, and its error may want to suggest a vendor setting.
  const hasSlip = unknownAmong(all, others).some(
    ({ key, optional }) => !optional && expectedId(key.text) === undefined,
  );
  return [...byId([...(hasSlip ? await device.readAll() : all), ...vendor]).values()];
}

function unknownAmong(controls: readonly Control[], settings: readonly Setting[]): Setting[] {
  const names = new Names(controls);
  return settings.filter(({ key }) => names.find(key.text).length === 0);
}
