// Controls and values as the words of `get` and `set`.
import { isMenu, shapeOf, type Control } from "../control/control.ts";
import { formatValue } from "../control/format.ts";
import { isStreamId } from "../control/ids.ts";
import { identifierOf } from "../control/spelling.ts";
import type { Value } from "../control/value.ts";
import { scalar } from "../document/node.ts";
import { resolveValue } from "../plan/values/resolve.ts";
import { isPlainValue } from "../profile/words.ts";
import { yamlValue } from "../profile/write.ts";
import { toJson } from "../text/escape.ts";
import { draftValue } from "./settings.ts";

/** One line, which `set` reads back as this value. */
export function wordFor(control: Control, value: Value): string {
  if (isStreamId(control.id)) return formatValue(control, value);
  const draft = draftValue(control, value);
  if (typeof draft !== "string") return yamlValue(draft);
  const meansDefault = shapeOf(control) === "string" && /^default$/i.test(draft);
  return isPlainValue(draft) && !meansDefault ? draft : toJson(draft);
}

/** The values worth offering in a shell, each spelt so that it needs no quotes, and what it means. */
export function valueChoices(control: Control): [word: string, meaning: string][] {
  if (control.type === "button") return [];
  if (control.type === "boolean") return ["true", "false"].map((word) => [word, ""]);
  if (isMenu(control)) {
    return (control.items ?? []).flatMap(({ index, label }): [string, string][] => {
      const meansIt = (word: string): boolean =>
        /^[\w.-]+$/.test(word) && resolveValue({ ...control, value: undefined }, scalar(word)) === BigInt(index);
      const word = [label.toLowerCase(), identifierOf(label), String(index)].find(meansIt);
      return word === undefined ? [] : [[word, label]];
    });
  }
  if (shapeOf(control) !== "number" || control.type === "bitmask") return [];
  return (["min", "max", "default"] as const).flatMap((word): [string, string][] =>
    control[word] === undefined ? [] : [[word, String(control[word])]],
  );
}
