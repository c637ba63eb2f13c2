import { classOf } from "../control/control.ts";
import { standardNamed } from "../control/standard.ts";
import { placeOf } from "../document/node.ts";
import type { Entry } from "../profile/profile.ts";
import { error, type Diagnostic } from "../text/diagnostic.ts";
import { hasLeadingZero } from "../text/scalars.ts";
import { shorten } from "../text/words.ts";
import { mergeLayers } from "./bind.ts";
import { vendorIdsIn } from "./scope.ts";
import { leadingZeroFix } from "./values/number.ts";

/** FM transmitters and receivers have the only standard controls that hold text. */
const CLASSES_WITH_TEXT = [0x009b0000, 0x00a10000];

/** What would be wrong with these settings on any device. */
export async function checkAlone(entries: readonly Entry[] = []): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  for (const entry of entries) {
    diagnostics.push(...checkStandard(entry));
    if (vendorIdsIn(entry.layers).length === 0) continue;
    diagnostics.push(...(await import("./vendor-alone.ts")).checkVendorAlone(entry));
  }
  return diagnostics;
}

function checkStandard({ layers }: Entry): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const { key, value } of mergeLayers(layers, diagnostics)) {
    if (value?.kind !== "scalar" || !hasLeadingZero(value.text)) continue;
    const id = standardNamed(key.text)?.id;
    if (id === undefined || CLASSES_WITH_TEXT.includes(classOf(id))) continue;
    diagnostics.push(
      error(
        "invalid-value",
        `${shorten(value.text)} is not a valid ${shorten(key.text)}`,
        leadingZeroFix(value.text),
        placeOf(value),
      ),
    );
  }
  return diagnostics;
}
