// Manual values and the automatic modes over them.
import { CID } from "../../control/ids.ts";
import { isAutomatic, modeGoverning, type Mode } from "../../control/relations.ts";
import { identifierOf } from "../../control/spelling.ts";
import { standardItems, standardWithId } from "../../control/standard.ts";
import { parseSwitch } from "../../text/scalars.ts";
import type { Spelt } from "./spelling.ts";

export type Chosen = ReadonlyMap<Spelt["meaning"], Spelt>;

/** Few cameras have the other modes, so advice to turn off automatic brightness would mostly be wrong. */
const COMMON_MODES = new Set<number>([
  CID.EXPOSURE_AUTO,
  CID.AUTO_WHITE_BALANCE,
  CID.FOCUS_AUTO,
  CID.ISO_SENSITIVITY_AUTO,
]);

/** The setting in the same file that puts this one under an automatic mode. */
export function automaticOver({ standard }: Spelt, chosen: Chosen): Spelt | undefined {
  const mode = standard && modeGoverning(standard.id);
  const setting = mode && chosen.get(mode.id);
  return mode && setting?.standard && turnsOn(setting, mode) ? setting : undefined;
}

/** The line that would make a manual value count, where the file says nothing of its mode. */
export function missingModeLine({ standard }: Spelt, chosen: Chosen): string | undefined {
  const mode = standard && modeGoverning(standard.id);
  if (!mode || chosen.has(mode.id) || !COMMON_MODES.has(mode.id)) return undefined;
  return `${identifierOf(standardWithId(mode.id)?.name ?? "")}: ${standardItems(mode.id) ? "manual" : "false"}`;
}

function turnsOn({ raw, value }: Spelt, mode: Mode): boolean {
  if (typeof value !== "string" || raw !== undefined) return isAutomatic(mode, raw);
  return parseSwitch(value) ?? /^(?:auto|aperture)/i.test(value);
}
