// Some drivers list every control twice, and people paste a listing from before and after a change. Both are one
// device. The same control with other rules is a second device.
import { fold } from "../../control/spelling.ts";
import { sameValue } from "../../control/value.ts";
import { LIMITS } from "../../text/limits.ts";
import type { Listed } from "./control-line.ts";
import type { Entry } from "./entries.ts";
import type { Line } from "./lines.ts";
import type { Problems } from "./problems.ts";

/** An identifier drops punctuation, so that of a name cut at 31 bytes can be somewhat shorter. */
const SHORTEST_CUT_NAME = 24;

/** One entry for each control, in the order of first mention. */
export function withoutRepeats(entries: readonly Entry[], problems: Problems): Entry[] {
  // Folding every name takes time, and few listings have an error.
  const read = entries.some(isReadError) ? entries.filter((entry) => !isReadError(entry)) : [];
  const described = new Set(read.map(({ control }) => fold(control.name)));
  const kept: Entry[] = [];
  const byRules = new Map<string, Entry>();
  const byPlace = new Map<string, Entry>();
  const firstHeadings = new Map<string, Line>();
  let twin = 0;
  for (let at = 0, entry; (entry = entries[at]); at++) {
    const { control, heading, line } = entry;
    if (isReadError(entry) && described.has(fold(control.name))) continue;
    twin = twinNumber(entries[at - 1], entry, twin);
    const key = control.id ?? `${control.name}#${twin}`;
    const rules = `${key} ${rulesOf(control)}`;
    const same = byRules.get(rules);
    if (same) {
      takeLater(same, entry, problems);
      continue;
    }
    // With no ID, one name in two classes is two controls.
    const place = `${key} ${control.id === undefined ? control.group : ""}`;
    const rival = byPlace.get(place);
    if (rival) throw problems.severalDevices(`Line ${rival.line.number} describes this control differently.`, line);
    const first = heading && (firstHeadings.get(heading.text) ?? heading);
    if (first && first !== heading) {
      throw problems.severalDevices(`The ${first.text} at line ${first.number} do not have ${control.name}.`, line);
    }
    if (heading) firstHeadings.set(heading.text, heading);
    byRules.set(rules, entry);
    byPlace.set(place, entry);
    if (kept.push(entry) > LIMITS.controls) throw problems.tooLarge("controls", LIMITS.controls, line);
  }
  return kept;
}

function isReadError({ control }: Entry): boolean {
  return control.type === "unknown" && control.id === undefined;
}

/** Names are cut at 31 bytes, so neighbours can share one. With no IDs, only their order tells them apart. */
function twinNumber(previous: Entry | undefined, { control, line }: Entry, previousNumber: number): number {
  if (previous?.control.name !== control.name) return 0;
  const mayBeCut = control.name.length >= SHORTEST_CUT_NAME;
  return mayBeCut && previous.line.text !== line.text ? previousNumber + 1 : previousNumber;
}

function rulesOf({ name, type, min, max, step, default: initial }: Listed): string {
  return `${name} ${type} ${min} ${max} ${step} ${initial}`;
}

function takeLater(earlier: Entry, later: Entry, problems: Problems): void {
  const { name, value, flags } = later.control;
  const isSteady = value !== undefined && !flags.includes("volatile") && !flags.includes("inactive");
  if (isSteady && !sameValue(earlier.control.value, value)) {
    const detail = `Line ${earlier.line.number} has the other. The later one is used.`;
    problems.warn("listing-repeat", `${name} is listed again with another value`, detail, later.line);
  }
  const { group, items } = earlier.control;
  earlier.control = { ...(items && { items }), ...later.control, ...(group && { group }) };
  earlier.valueLabel = later.valueLabel;
}
