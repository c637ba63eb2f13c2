// A profile that is made from names and values, with no file: what `set` and the panel apply.
import { isStandardButton, standardNamed } from "../control/standard.ts";
import { fromData, isBlank, isNull, placeOf, scalar, type Node, type Pair, type Scalar } from "../document/node.ts";
import { isStreamKey } from "../stream/stream.ts";
import { error, hasErrors, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import { shorten } from "../text/words.ts";
import type { LoadedFile } from "./load.ts";
import type { Entry, Setting } from "./profile.ts";
import { readSettings } from "./settings.ts";
import { withDeclarations } from "./vendor.ts";
import { readStream } from "./stream.ts";
import { readNames, readWords, type Word } from "./words.ts";

const ANY_DEVICE: Entry = { match: {}, matchNodes: {}, optional: false, layers: [] };
const DIRECTIONS = { "=": undefined, "+=": 1n, "-=": -1n };
const DEVICE_WORD = /^(?:\/dev\/|\d{1,3}$)/;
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

/** For reading: a name may hold several, with commas between them. Throws Refusal. */
export function settingsOfNames(texts: readonly string[]): Setting[] {
  const keys = readNames(texts);
  const slip = keys.find(({ text }) => text.includes("=") || DEVICE_WORD.test(text));
  if (slip) {
    const name = shorten(slip.text);
    const fix = name.includes("=") ? `To change it, run camstate set ${name}.` : `To name a device, write -d ${name}.`;
    throw new Refusal(error("usage", `${name} is not the name of a control`, fix, placeOf(slip)));
  }
  if (keys.length === 0) {
    throw new Refusal(error("usage", "no control is named", "For example: camstate get brightness"));
  }
  return keys.map((key) => ({ ...nameAlone(key, scalar("")), direct: true, stream: isStreamKey(key.text) }));
}

function nameAlone(key: Scalar, value: Node): Setting {
  return { key, value, optional: false, tolerance: 0n, verify: true, trigger: false };
}

/** What is wrong with a word on any device. A name by itself may be a button, which only the device can tell. */
function slipIn({ key, operator, value }: Word, [next, afterNext]: readonly Word[]): Diagnostic | undefined {
  const [name, place] = [shorten(key.text), placeOf(key)];
  if (key.text.trim() === "") return error("usage", "a setting has no name", EXAMPLE, place);
  if (operator) {
    const fix = `Write it right after the ${operator}, with no space. For empty text, write ${name}='""'.`;
    return isBlank(value) ? error("usage", `${name} has no value`, fix, place) : undefined;
  }
  const refuse = (fix: string): Diagnostic => error("usage", `${name} is not of the form name=value`, fix, place);
  if (/\.(?:ya?ml|json)$/i.test(key.text)) {
    return refuse(`To save into that profile, write --save ${name}. To apply it, run camstate apply ${name}.`);
  }
  if (DEVICE_WORD.test(key.text)) return refuse(`To name a device, write -d ${name}. ${EXAMPLE}`);
  if (next?.operator && next.key.text === "") {
    const meant = (isBlank(next.value) ? afterNext?.key : next.value) ?? scalar("VALUE");
    return refuse(
      `Leave out the spaces: ${name}${next.operator}${meant.kind === "scalar" ? shorten(meant.text) : "VALUE"}`,
    );
  }
  if (next && !next.operator && /^(?:[-+]?\d[\d.x]*%?|on|off|true|false|auto|manual)$/i.test(next.key.text)) {
    return refuse(`Did you mean ${name.replace(/:$/, "")}=${next.key.text}?`);
  }
  if (key.text.includes(":")) return refuse(`Did you mean ${name.replace(/:\s*/, "=")}?`);
  const standard = standardNamed(key.text);
  if (!standard || isStandardButton(standard)) return undefined;
  return refuse(`Write ${name}=VALUE. camstate get ${name} prints the value that it has now.`);
}

async function settingsOf(words: readonly Word[]): Promise<Setting[]> {
  if (words.length === 0) throw new Refusal(error("usage", "there is nothing to set", EXAMPLE));
  const diagnostics = words.flatMap(({ key }, at) =>
    words.findIndex((other) => other.key.text === key.text) < at
      ? [error("duplicate-key", `${shorten(key.text)} is given twice`, "Keep one of them.", placeOf(key))]
      : [],
  );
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
  if (isStreamKey(key.text) && (operator !== "=" || node.kind !== "scalar")) {
    const fix = `Write ${key.text}=VALUE, with one of the modes that camstate show lists.`;
    diagnostics.push(error("invalid-setting", `${key.text} takes one value, after a plain =`, fix, placeOf(key)));
    return [];
  }
  if (!operator) return [nameAlone(key, node)];
  // There is nothing for null to drop, so it is a word like any other.
  const value = node.kind === "scalar" && isNull(node) ? { ...node, quoted: true } : node;
  const section = sectionOf({ key, value });
  if (isStreamKey(key.text)) return readStream(section, diagnostics);
  if (value.kind !== "scalar") {
    const { checkStructure } = await import("./structure.ts");
    diagnostics.push(...(await checkStructure(sectionOf({ key: scalar("controls"), value: section }))));
  }
  return readSettings(section, diagnostics);
}

function sectionOf(pair: Pair): Node {
  return { kind: "mapping", pairs: [pair] };
}
