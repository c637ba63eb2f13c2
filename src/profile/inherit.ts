// What `extends` means, once the files are read.
import type { Match } from "../device/identity.ts";
import type { Declaration } from "../vendor/declare.ts";
import type { Entry, Setting } from "./profile.ts";
import type { MatchLayer } from "./settings.ts";
import { inForce, tiedToModel, withDeclarations } from "./vendor.ts";

export interface PartialEntry {
  match: MatchLayer;
  matchNodes: Entry["matchNodes"];
  optional?: boolean;
  layers: Setting[][];
  declarations?: Declaration[];
}

/** With no `devices:`, the one entry holds for whatever it is combined with. */
export type Body = { shared: PartialEntry; devices?: undefined } | { shared?: undefined; devices: PartialEntry[] };

export const EMPTY: Body = { shared: { match: {}, matchNodes: {}, layers: [] } };

export function overlay(base: PartialEntry, child: PartialEntry): PartialEntry {
  return {
    match: { ...base.match, ...child.match },
    matchNodes: { ...base.matchNodes, ...child.matchNodes },
    optional: child.optional ?? base.optional,
    // A file reached twice counts once, at its first place, so it cannot undo what extends it.
    layers: [...new Set([...base.layers, ...child.layers])],
    declarations: [...new Set([...(base.declarations ?? []), ...(child.declarations ?? [])])],
  };
}

export function combine(base: Body, child: Body): Body {
  if (base.shared) {
    return child.shared
      ? { shared: overlay(base.shared, child.shared) }
      : { devices: child.devices.map((entry) => overlay(base.shared, entry)) };
  }
  if (child.shared) return { devices: base.devices.map((entry) => overlay(entry, child.shared)) };
  const inherited = new Map(base.devices.map((entry) => [matchKey(entry), entry]));
  const overridden = new Set(child.devices.map(matchKey));
  const own = child.devices.map((entry) => overlay(inherited.get(matchKey(entry)) ?? entry, entry));
  return { devices: [...base.devices.filter((entry) => !overridden.has(matchKey(entry))), ...own] };
}

/** Throws Refusal when a file declares vendor settings and does not match one model. */
export function withModels(body: Body): Body {
  const tied = (entry: PartialEntry): PartialEntry => ({
    ...entry,
    declarations: tiedToModel(entry.declarations ?? [], entry.match.usb),
  });
  return body.shared ? { shared: tied(body.shared) } : { devices: body.devices.map(tied) };
}

function matchKey({ match }: PartialEntry): string {
  return JSON.stringify(Object.entries(match).sort());
}

export function entriesOf(body: Body): Entry[] {
  return (body.devices ?? [body.shared]).map(({ match, optional = false, layers, declarations = [], ...rest }) => ({
    ...rest,
    layers: withDeclarations(layers, inForce(declarations)),
    declared: inForce(declarations),
    optional,
    match: Object.fromEntries(Object.entries(match).filter(([, text]) => text !== null)) as Match,
  }));
}
