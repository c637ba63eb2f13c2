// What `extends` means, once the files are read.
import type { Match } from "../device/identity.ts";
import type { Entry, Setting } from "./profile.ts";
import type { MatchLayer } from "./settings.ts";

export interface PartialEntry {
  match: MatchLayer;
  matchNodes: Entry["matchNodes"];
  optional?: boolean;
  layers: Setting[][];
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

function matchKey({ match }: PartialEntry): string {
  return JSON.stringify(Object.entries(match).sort());
}

export function entriesOf(body: Body): Entry[] {
  return (body.devices ?? [body.shared]).map(({ match, optional = false, ...rest }) => ({
    ...rest,
    optional,
    match: Object.fromEntries(Object.entries(match).filter(([, text]) => text !== null)) as Match,
  }));
}
