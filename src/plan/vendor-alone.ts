// Checks vendor settings with no device: their rules are in the table or the profile, and not in the camera.
import { Names } from "../control/names.ts";
import type { Entry } from "../profile/profile.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import { hasWildcard } from "../text/wildcard.ts";
import { assumed } from "../vendor/recorded.ts";
import { mergeLayers } from "./bind.ts";
import { planDevice } from "./plan.ts";
import { declaredIn, vendorIdsIn } from "./scope.ts";

export function checkVendorAlone({ layers, match }: Entry): Diagnostic[] {
  const usb = match.usb && !hasWildcard(match.usb) ? match.usb.toLowerCase() : undefined;
  const controls = assumed(vendorIdsIn(layers), declaredIn(layers), usb);
  const names = new Names(controls);
  const settings = mergeLayers(layers, []).filter(({ key }) => names.find(key.text).length > 0);
  const label = usb ? `the camera ${usb}` : "any camera";
  return planDevice({ layers: [settings], label }, controls).diagnostics.filter(({ severity }) => severity === "error");
}
