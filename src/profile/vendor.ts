// A profile's own vendor settings. Each setting carries its declaration, so that it means the same wherever it goes.
import { fold } from "../control/spelling.ts";
import type { VendorControl } from "../control/vendor.ts";
import { placeOf } from "../document/node.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import { hasWildcard } from "../text/wildcard.ts";
import type { Declaration } from "../vendor/declare.ts";
import type { Setting } from "./profile.ts";

/** Ties a file's own declarations to the model that it matches, whatever a file that extends it matches. Throws Refusal. */
export function tiedToModel(declarations: readonly Declaration[], usb: string | null | undefined): Declaration[] {
  return declarations.map((declaration) => {
    const { key, control } = declaration;
    if (!control || control.vendor.usb) return declaration;
    if (usb && !hasWildcard(usb)) {
      return { key, control: { ...control, vendor: { usb: [usb.toLowerCase()], ...control.vendor } } };
    }
    const summary = `the vendor setting ${key.text} needs a match with the camera's exact USB ID`;
    const fix =
      "The same bytes can mean something else on another model. Add the ID that camstate devices prints, " +
      "with no wildcard, beside vendor_controls:\nmatch:\n  usb: 046d:085e";
    throw new Refusal(error("invalid-vendor-control", summary, fix, placeOf(key)));
  });
}

/** The last declaration of each name wins. */
export function inForce(declarations: readonly Declaration[]): VendorControl[] {
  const last = new Map(declarations.map(({ key, control }) => [fold(key.text), control]));
  return [...last.values()].flatMap((control) => control ?? []);
}

export function withDeclarations(layers: Setting[][], declared: readonly VendorControl[]): Setting[][] {
  if (declared.length === 0) return layers;
  const meant = ({ key }: Setting): VendorControl | undefined =>
    declared.find(({ id, name }) => fold(name) === fold(key.text) || id === Number(key.text));
  return layers.map((layer) => layer.map((setting) => ({ ...setting, declared: meant(setting) ?? setting.declared })));
}
