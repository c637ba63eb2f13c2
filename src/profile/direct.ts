// A profile that is made from names and values, with no file: what `set` and the panel apply.
import { fromData, isBlank, isNull, placeOf, scalar, type Node, type Pair } from "../document/node.ts";
import { error, hasErrors, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import { shorten } from "../text/words.ts";
import type { LoadedFile } from "./load.ts";
import type { Entry, Setting } from "./profile.ts";
import { readSettings } from "./settings.ts";
import { withDeclarations } from "./vendor.ts";
import { readWords, type Word } from "./words.ts";

const ANY_DEVICE: Entry = { match: {}, matchNodes: {}, optional: false, layers: [] };
const DIRECTIONS = { "=": undefined, "+=": 1n, "-=": -1n };
const EXAMPLE = "For example: camstate set brightness=140";

/** `title` stands for the file's name in reports and in the journal. The entries' own settings are left out. */
export function directProfile(
  title: string,
  settings: Setting[],
  entries: readonly Entry[] = [ANY_DEVICE],
): LoadedFile {
  const own = entries.map((entry) => ({ ...entry, layers: withDeclarations([settings], entry.declared ?? []) }));
  return {
    file: title,
    profile: { file: title, path: title, entries: own, bases: [] },
    diagnostics: [],
    dependsOn: [],
  };
}

/** From words such as brightness=140, zoom_absolute+=10 and a=1,b=2. Throws Refusal. */
export async function settingsOfWords(texts: readonly string[]): Promise<Setting[]> {
  const words = await readWords(texts);
  const [slip] = words.flatMap((word, at) => slipIn(word, words.slice(at + 1, at + 3)) ?? []);
  if (slip) throw new Refusal(slip);
  return settingsOf(words);
}

/** From data as under `controls` in a profile. Throws Refusal. */
export function settingsOfValues(values: Readonly<Record<string, unknown>>): Promise<Setting[]> {
  return settingsOf(
    Object.entries(values).map(([name, value]) => ({ key: scalar(name), operator: "=", value: fromData(value) })),
  );
}

/** What is wrong with a word on any device. A name by itself may be a button, which only the device can tell. */
function slipIn({ key, operator }: Word, [next, afterNext]: readonly Word[]): Diagnostic | undefined {
  const [name, place] = [shorten(key.text), placeOf(key)];
  if (key.text.trim() === "") return error("usage", "a setting has no name", EXAMPLE, place);
  if (operator) return undefined;
  const refuse = (fix: string): Diagnostic => error("usage", `${name} is not of the form name=value`, fix, place);
  if (/\.(?:ya?ml|json)$/i.test(key.text)) {
    return refuse(`To save into that profile, write --save ${name}. To apply it, run camstate apply ${name}.`);
  }
  if (/^(?:\/dev\/|\d{1,3}$)/.test(key.text)) return refuse(`To name a device, write -d ${name}. ${EXAMPLE}`);
  if (next?.operator && next.key.text === "") {
    const value = (isBlank(next.value) ? afterNext?.key : next.value) ?? scalar("VALUE");
    return refuse(
      `Leave out the spaces: ${name}${next.operator}${value.kind === "scalar" ? shorten(value.text) : "VALUE"}`,
    );
  }
  if (next && !next.operator && /^(?:[-+]?\d[\d.x]*%?|on|off|true|false|auto|manual)$/i.test(next.key.text)) {
    return refuse(`Did you mean ${name.replace(/:$/, "")}=${next.key.text}?`);
  }
  return key.text.includes(":") ? refuse(`Did you mean ${name.replace(/:\s*/, "=")}?`) : undefined;
}

async function settingsOf(words: readonly Word[]): Promise<Setting[]> {
  if (words.length === 0) throw new Refusal(error("usage", "there is nothing to set", EXAMPLE));
  const diagnostics: Diagnostic[] = [];
  const settings: Setting[] = [];
  for (const word of words) {
    const move = word.operator && DIRECTIONS[word.operator];
    for (const setting of await readOne(word, diagnostics)) {
      settings.push({ ...setting, direct: true, ...(move && { move }) });
    }
  }
  if (hasErrors(diagnostics)) throw new Refusal(...diagnostics);
  return settings;
}

async function readOne({ key, operator, value: node }: Word, diagnostics: Diagnostic[]): Promise<Setting[]> {
  if (!operator) return [{ key, value: node, optional: false, tolerance: 0n, verify: true, trigger: false }];
  if (isBlank(node)) {
    const fix = `Write it right after the ${operator}, with no space. For empty text, write ${shorten(key.text)}='""'.`;
    diagnostics.push(error("invalid-setting", `${shorten(key.text)} has no value`, fix, placeOf(key)));
    return [];
  }
  // There is nothing for null to drop, so it is a word like any other.
  const value = node.kind === "scalar" && isNull(node) ? { ...node, quoted: true } : node;
  const controls = sectionOf({ key, value });
  if (value.kind !== "scalar") {
    const { checkStructure } = await import("./structure.ts");
    diagnostics.push(...(await checkStructure(sectionOf({ key: scalar("controls"), value: controls }))));
  }
  return readSettings(controls, diagnostics);
}

function sectionOf(pair: Pair): Node {
  return { kind: "mapping", pairs: [pair] };
}
