// Decides which of one camera's settings go into the profile.
import { standardNamed } from "../../control/standard.ts";
import { yamlValue, type DraftSetting } from "../../profile/write.ts";
import { shown, type Findings, type FoundSetting } from "../findings.ts";
import { automaticOver, missingModeLine, type Chosen } from "./modes.ts";
import { reportSetTwice } from "./repeats.ts";
import { spell, type Spelt } from "./spelling.ts";
import { isOftenReadOnly, isReadOnly, isStandardAction } from "./traits.ts";
import { isVendorKey, vendorSetting } from "./vendor.ts";

export function draftSettings(found: readonly FoundSetting[], findings: Findings): DraftSetting[] {
  const spelt = found.map(spell);
  const chosen = lastOfEach(
    spelt.filter((each) => each.found.sparePreset === undefined),
    findings,
  );
  const spare = spelt.flatMap((each) =>
    each.found.sparePreset === undefined ? [] : commentedOut(each, each.found.sparePreset),
  );
  return [...[...chosen.values()].flatMap((each) => draftSetting(each, chosen, findings) ?? []), ...spare];
}

function lastOfEach(settings: readonly Spelt[], findings: Findings): Chosen {
  const chosen = new Map<Spelt["meaning"], Spelt>();
  for (const setting of settings) {
    const earlier = chosen.get(setting.meaning) ?? (setting.found.repeated ? setting : undefined);
    chosen.set(setting.meaning, setting);
    if (!earlier) continue;
    const [before, after] = [yamlValue(earlier.value), yamlValue(setting.value)];
    const isSame = before === after || (earlier.raw !== undefined && earlier.raw === setting.raw);
    if (isSame && !isAnAction(setting)) continue;
    reportSetTwice(setting.key, [before, earlier.found.at], [after, setting.found.at], findings);
  }
  return chosen;
}

function draftSetting(setting: Spelt, chosen: Chosen, findings: Findings): DraftSetting | undefined {
  const { found, standard, key, value, comment } = setting;
  const name = shown(key);
  if (isVendorKey(found.name)) return vendorSetting(found, findings);
  if (isAnAction(setting)) {
    if (found.commanded) return { key, value: { value, trigger: true }, comment: "an action, done on every apply" };
    const fix = `To do it on every apply, add ${name}: { value: ${shown(yamlValue(value))}, trigger: true }`;
    findings.note("action", `${name} is left out: it is an action, not a state`, fix, found.at);
    return undefined;
  }
  if (standard && (isReadOnly(standard) || (isOftenReadOnly(standard) && !found.commanded))) {
    const reason = isReadOnly(standard) ? "read-only" : "read-only on most devices";
    findings.note("read-only", `${name} is commented out: it is ${reason}`, undefined, found.at);
    return commentedOut(setting, reason);
  }
  const mode = automaticOver(setting, chosen);
  if (mode) {
    const fix = `To use the value, turn ${mode.key} to manual and remove the #.`;
    findings.note("automatic", `${name} is commented out: ${mode.key} sets it automatically`, fix, found.at);
    return commentedOut(setting, `set by ${mode.key}`);
  }
  const line = missingModeLine(setting, chosen);
  if (line) {
    const fix = `If the camera has that mode, add this line to the profile:\n${line}`;
    findings.note(
      "mode-not-set",
      `${name} needs its automatic mode off, and the file does not set the mode`,
      fix,
      found.at,
    );
  }
  return {
    key,
    value: found.optional && (!standard || value === "default") ? { value, optional: true } : value,
    comment,
  };
}

/** The name alone counts too: vendors map "Pan Reset" and "Tilt (relative)" to IDs of their own. */
function isAnAction({ standard, found }: Spelt): boolean {
  const control = standard ?? standardNamed(found.name);
  return control !== undefined && isStandardAction(control);
}

function commentedOut({ key, value }: Spelt, comment: string): DraftSetting {
  return { key, value, comment, commentedOut: true };
}
