// From a profile's keys to a device's controls.
import { formatId, isEnabled, type Control } from "../control/control.ts";
import { expectedId, idInKey, keyOf, Names } from "../control/names.ts";
import { isAction } from "../control/relations.ts";
import { fold, identifierOf } from "../control/spelling.ts";
import { standardWithId } from "../control/standard.ts";
import { inListOrder } from "../control/vendor.ts";
import { placeOf, type Node } from "../document/node.ts";
import type { Setting } from "../profile/profile.ts";
import { EXAMPLES, moveToStream, streamKeyFor } from "../stream/advice.ts";
import { error, note, warning, type Diagnostic } from "../text/diagnostic.ts";
import { listOf, nearest, shorten } from "../text/words.ts";

export interface Bound {
  control: Control;
  setting: Setting;
  node: Node;
}

/** Looking for the nearest name is the one step whose cost is the product of both inputs. */
const MOST_SUGGESTIONS = 50;

/**
 * The setting that wins for each control: the child's, however it spells the key. Without `names`, keys are compared
 * by what they mean on any device.
 */
export function mergeLayers(layers: readonly Setting[][], diagnostics: Diagnostic[], names?: Names): Setting[] {
  const merged = new Map<number | string, Setting>();
  for (const layer of layers) {
    const own = new Map<number | string, Setting>();
    for (const setting of layer.filter(({ stream }) => !stream)) {
      const { text } = setting.key;
      const found = names?.find(text) ?? [];
      const meaning = found.length > 1 ? fold(text) : (found[0]?.id ?? expectedId(text) ?? (fold(text) || text));
      const first = own.get(meaning);
      if (first) diagnostics.push(twoKeys(first, setting, meaning));
      if (!setting.value && !merged.has(meaning) && typeof meaning === "string" && found.length === 0) {
        diagnostics.push(
          warning(
            "drops-nothing",
            `${shorten(text)}: null drops nothing`,
            "Check its spelling against the base.",
            placeOf(setting.key),
          ),
        );
      }
      own.set(meaning, setting);
      merged.set(meaning, setting);
    }
  }
  return [...merged.values()].filter(({ value }) => value);
}

function twoKeys(first: Setting, again: Setting, meaning: number | string): Diagnostic {
  const id = typeof meaning === "number" ? `, ${formatId(meaning)}` : "";
  const summary = `${shorten(first.key.text)} and ${shorten(again.key.text)} are the same control${id}`;
  return error(
    "duplicate-key",
    summary,
    first.direct ? "Keep one of them." : `The first is on line ${placeOf(first.key)?.line}. Keep one of them.`,
    placeOf(again.key),
  );
}

/** In a fixed order, so that the order of the keys never matters. */
export function bindSettings(
  layers: readonly Setting[][],
  controls: readonly Control[],
  label: string,
  diagnostics: Diagnostic[],
): Bound[] {
  const names = new Names(controls);
  const bound: Bound[] = [];
  let unknown = 0;
  const suggest = (setting: Setting): string | undefined =>
    ++unknown > MOST_SUGGESTIONS ? undefined : suggestionFor(setting, controls);
  for (const setting of mergeLayers(layers, diagnostics, names)) {
    const found = names.find(setting.key.text);
    // A vendor setting that the device does not offer has a reason of its own, which the judge gives.
    const enabled = found.filter((control) => isEnabled(control) || control.vendor);
    const [name, place] = [shorten(setting.key.text), placeOf(setting.key)];
    if (enabled.length > 1) {
      const ids = enabled.map((control) => (control.idAssumed ? "an ID that the listing lacks" : formatId(control.id)));
      diagnostics.push(
        error(
          "ambiguous-name",
          `${name} names ${enabled.length} controls on ${label}`,
          `Use ${listOf(ids, "or")} as the key.`,
          place,
        ),
      );
    } else if (enabled[0] && setting.value) {
      const trigger = setting.trigger || (setting.direct === true && isAction(enabled[0]));
      bound.push({ control: enabled[0], setting: { ...setting, trigger }, node: setting.value });
    } else if (setting.optional) {
      diagnostics.push(
        note(
          "skipped",
          `${name} is skipped: ${label} lacks it`,
          expectedId(setting.key.text) === undefined ? suggest(setting) : undefined,
          place,
        ),
      );
    } else if (found.length > 0) {
      diagnostics.push(
        error(
          "disabled",
          `${name} is disabled on ${label}`,
          `The driver has turned it off for this device. ${OPTIONAL_HINT}`,
          place,
        ),
      );
    } else {
      const fix = suggest(setting) ?? `camstate show lists its controls.${setting.direct ? "" : ` ${OPTIONAL_HINT}`}`;
      diagnostics.push(error("unknown-control", `${label} has no control ${name}`, fix, place));
    }
  }
  return bound.sort((a, b) => inListOrder(a.control, b.control));
}

const OPTIONAL_HINT = "To skip it where it is missing, write { value: ..., optional: true }.";

function suggestionFor({ key: { text: key }, direct }: Setting, controls: readonly Control[]): string | undefined {
  const streamKey = streamKeyFor(key);
  if (streamKey) {
    return direct
      ? `Did you mean ${streamKey}? It takes a value such as ${EXAMPLES[streamKey]}.`
      : moveToStream(streamKey);
  }
  const meanings = new Map<string, Control>();
  for (const control of controls.filter(isEnabled)) {
    const standard = standardWithId(control.id);
    for (const name of [control.name, standard?.name, standard?.macro]) {
      if (name && !meanings.has(identifierOf(name))) meanings.set(identifierOf(name), control);
    }
  }
  const typed = identifierOf(key);
  const suggested =
    idInKey(key) === undefined
      ? (meanings.get(`${typed}_absolute`) ?? meanings.get(nearest(typed, [...meanings.keys()]) ?? ""))
      : undefined;
  return suggested && `Did you mean ${keyOf(suggested)}?`;
}
