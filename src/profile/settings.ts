// Reads the `controls` and `match` sections of a profile whose structure has passed the schema.
import type { MatchKey } from "../device/identity.ts";
import { field, isBlank, isNull, pairsOf, placeOf, scalar, type Node, type Pair } from "../document/node.ts";
import { error, type Diagnostic } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import { parseSwitch, parseWhole } from "../text/scalars.ts";
import { hasWildcard } from "../text/wildcard.ts";
import { shorten } from "../text/words.ts";
import type { Setting } from "./profile.ts";
import { SETTING_KEYS } from "./structure.ts";

/** null drops an inherited key. */
export type MatchLayer = Partial<Record<MatchKey, string | null>>;

const OPTIONS = ["optional", "tolerance", "verify", "trigger"];
const LONGEST_MATCH = 1024;

export function switchAt(node: Node | undefined, name: string): boolean | undefined {
  const value = field(node, name);
  return value?.kind === "scalar" ? parseSwitch(value.text) : undefined;
}

export function readSettings(controls: Node | undefined, diagnostics: Diagnostic[]): Setting[] {
  const excess = pairsOf(controls)[LIMITS.controls];
  if (!excess) {
    return pairsOf(controls).flatMap((pair) => {
      const before = diagnostics.length;
      const setting = readSetting(pair, diagnostics);
      return diagnostics.length === before && pairsOf(pair.value).every(({ key }) => SETTING_KEYS.includes(key.text))
        ? [setting]
        : [];
    });
  }
  diagnostics.push(
    error(
      "too-large",
      `this goes past the limit of ${LIMITS.controls} settings`,
      "Split the file.",
      placeOf(excess.key),
    ),
  );
  return [];
}

function readSetting({ key, value: node }: Pair, diagnostics: Diagnostic[]): Setting {
  const complain = (summary: string, fix: string, at: Node = node): void =>
    void diagnostics.push(error("invalid-setting", summary, fix, placeOf(at)));
  const trigger = switchAt(node, "trigger") ?? false;
  const rest = pairsOf(node).filter((pair) => !OPTIONS.includes(pair.key.text));
  let value = field(node, "value") ?? (node.kind === "mapping" ? { ...node, pairs: rest } : node);
  if (value.kind === "mapping" && value.pairs.length === 0 && trigger) value = { ...scalar("1"), span: node.span };

  if (isBlank(value) || (value.kind === "mapping" && value.pairs.length === 0)) {
    complain(`${shorten(key.text)} has no value`, "Give it one, or write null to drop an inherited setting.", key);
  } else if (field(node, "value") && rest.filter((pair) => SETTING_KEYS.includes(pair.key.text)).length > 1) {
    complain(`${shorten(key.text)} has two values`, "Keep value:, and move the other keys inside it.");
  } else if (elementsIn(value) > LIMITS.arrayElements) {
    diagnostics.push(
      error(
        "too-large",
        `this array goes past the limit of ${LIMITS.arrayElements} elements`,
        "Write one number for every element.",
        placeOf(key),
      ),
    );
  }

  const written = field(node, "tolerance");
  const tolerance = written?.kind === "scalar" ? parseWhole(written.text) : 0n;
  if (written && (tolerance === undefined || tolerance < 0n)) {
    complain("the tolerance is not valid", "Write a whole number, 0 or more, in the control's own units.", written);
  }
  return {
    key,
    ...(isNull(node) ? {} : { value }),
    optional: switchAt(node, "optional") ?? false,
    tolerance: tolerance ?? 0n,
    verify: switchAt(node, "verify") ?? true,
    trigger,
  };
}

function elementsIn(node: Node): number {
  return node.kind === "list" ? node.items.reduce((sum, item) => sum + elementsIn(item), 0) : 1;
}

export function readMatch(match: Node | undefined, inherits: boolean, diagnostics: Diagnostic[]): MatchLayer {
  const pairs = pairsOf(match).map(({ key, value }): [string, string | null] => {
    // Some cameras have the serial NULL, and dropping a key by mistake would widen the match.
    const drops = isNull(value) && value.kind === "scalar" && value.text === value.text.toLowerCase();
    if ((drops && inherits) || value.kind !== "scalar") return [key.text, null];
    const fix = drops
      ? "null drops an inherited key, and this file extends none. Remove the line, or put the text in quotes."
      : matchProblem(key.text, value.text);
    if (fix) {
      diagnostics.push(
        error(
          "invalid-match",
          `"${shorten(value.text)}" is not a valid ${key.text}`,
          fix,
          placeOf(isBlank(value) ? key : value),
        ),
      );
    }
    return [key.text, value.text];
  });
  return Object.fromEntries(pairs);
}

function matchProblem(key: string, text: string): string | undefined {
  if (text === "") return "Give it a value, or remove the line. camstate devices prints a match for each device.";
  if (text.length > LONGEST_MATCH || text.includes("\0")) return "Copy the match that camstate devices prints.";
  if (key === "usb" && !(hasWildcard(text) ? /^[\da-f*?:]+$/i : /^[\da-f]{4}:[\da-f]{4}$/i).test(text)) {
    return "Write the vendor and the product as lsusb prints them, four hex digits each: 046d:082d.";
  }
  if (key === "interface" && !/^[\d*?]{1,3}$/.test(text)) {
    return "Write the number of the USB interface, as camstate devices prints it: 2.";
  }
  return key === "path" && !/^[/*]/.test(text) ? "Write an absolute path, such as /dev/video0." : undefined;
}
