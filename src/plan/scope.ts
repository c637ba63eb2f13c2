import { hasFlag, type Control } from "../control/control.ts";
import { expectedId, Names } from "../control/names.ts";
import { modeGoverning, movesOthers } from "../control/relations.ts";
import type { Setting } from "../profile/profile.ts";
import { mergeLayers } from "./bind.ts";

function keysIn(layers: readonly Setting[][]): string[] {
  return mergeLayers(layers, []).map(({ key }) => key.text);
}

/** The named controls and their modes. Nothing when a name is not a standard one. */
export function idsNeeded(layers: readonly Setting[][]): number[] | undefined {
  const ids = keysIn(layers).map(expectedId);
  if (!ids.every((id) => id !== undefined)) return undefined;
  return ids.flatMap((id) => [id, modeGoverning(id)?.id ?? id]);
}

/** Whether a partial reading will do: each key found its control, and none of them can change others unseen. */
export function isEnough(layers: readonly Setting[][], controls: readonly Control[]): boolean {
  const names = new Names(controls);
  return keysIn(layers).every((key) =>
    names.find(key).some((control) => !movesOthers(control) && !hasFlag(control, "disabled")),
  );
}
