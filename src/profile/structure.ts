// Checks a profile against its schema, and words the errors for the person who typed it.
import schema from "../../schema/profile.schema.json" with { type: "json" };
import { formatId } from "../control/control.ts";
import { standardNamed } from "../control/standard.ts";
import { field, isBlank, isNull, pairsOf, placeOf, type Node, type Scalar } from "../document/node.ts";
import { nodeAt, stepsOf, type SchemaError } from "../document/schema.ts";
import { validate } from "../generated/validate-profile.js";
import { moveToStream, streamKeyFor } from "../stream/advice.ts";
import { error, type Diagnostic } from "../text/diagnostic.ts";
import { parseSwitch, parseWhole } from "../text/scalars.ts";
import { listOf, nearest, shorten } from "../text/words.ts";

const VERSION = 1n;
const SWITCHES = ["optional", "verify", "trigger"];
const MOST_ERRORS = 100;
export const SETTING_KEYS = Object.keys(schema.definitions.ProfileSetting.properties);
const SECTIONS = {
  section: Object.keys(schema.properties).filter((key) => key !== "$schema"),
  "key in a device entry": Object.keys(schema.definitions.ProfileEntry.properties),
  "match key": Object.keys(schema.definitions.ProfileMatch.properties),
  "key of the stream": Object.keys(schema.definitions.ProfileStream.properties),
  "key in a setting": SETTING_KEYS,
};
const SHAPES: [RegExp, string][] = [
  [/^$/, "a profile is a set of keys. For example:\ncontrols:\n  brightness: 140"],
  [/^(?:devices\/\d+\/)?controls$/, "write one setting a line, with no dash:\ncontrols:\n  brightness: 140"],
  [/^(?:devices\/\d+\/)?stream$/, "write one key a line:\nstream:\n  pixel_format: MJPG\n  size: 1280x720\n  fps: 30"],
  [/stream\/size$/, "write the width and the height in pixels, such as 1280x720."],
  [/^(?:devices\/\d+\/)?match$/, "write the keys that the device must fit:\nmatch:\n  usb: 046d:082d"],
  [
    /^devices(?:\/\d+)?$/,
    "write a list with at least one entry:\ndevices:\n  - match: { serial: A1B2C3D4 }\n    controls: { brightness: 140 }",
  ],
  [/extends(?:\/\d+)?$/, "write a path, or a list of paths."],
  [/(?:optional|verify|trigger)$/, "write true or false."],
  [/\/value$/, "give it a value."],
];

export async function checkStructure(root: Node, onWrongSetting = (): void => {}): Promise<Diagnostic[]> {
  const version = field(root, "version");
  const number = version?.kind === "scalar" ? parseWhole(version.text) : undefined;
  if (version && number !== undefined && number > VERSION) {
    const summary = `this profile has version ${number}, and this camstate reads version ${VERSION}`;
    return [error("newer-version", summary, "Upgrade camstate.", placeOf(version))];
  }
  const problems = (await validate(dataOf(root, ""))).slice(0, MOST_ERRORS);
  return [
    ...repeatedKeys(root),
    ...(await Promise.all(problems.map((problem) => explain(problem, root, onWrongSetting)))),
  ];
}

/** A scalar is text, except under the few keys whose type the schema fixes. */
function dataOf(node: Node, key: string): unknown {
  if (node.kind === "list") return node.items.map((item) => dataOf(item, ""));
  if (node.kind === "mapping") {
    return Object.fromEntries(node.pairs.map((pair) => [pair.key.text, dataOf(pair.value, pair.key.text)]));
  }
  if (isNull(node) || isBlank(node)) return null;
  if (key === "version" && parseWhole(node.text) === VERSION) return Number(VERSION);
  return SWITCHES.includes(key) ? (parseSwitch(node.text) ?? node.text) : node.text;
}

function repeatedKeys(node: Node): Diagnostic[] {
  if (node.kind === "list") return node.items.flatMap(repeatedKeys);
  const seen = new Map<string, Scalar>();
  return pairsOf(node).flatMap(({ key, value }) => {
    const first = seen.get(key.text);
    if (first) return [repeatedKey(first, key)];
    seen.set(key.text, key);
    return repeatedKeys(value);
  });
}

function repeatedKey(first: Scalar, again: Scalar): Diagnostic {
  const id = standardNamed(again.text)?.id;
  const which = id === undefined ? "" : ` (${formatId(id)})`;
  const fix = `It is also on line ${placeOf(first)?.line}. Keep one of them.`;
  return error("duplicate-key", `${shorten(again.text)}${which} is given twice`, fix, placeOf(again));
}

async function explain(problem: SchemaError, root: Node, onWrongSetting: () => void): Promise<Diagnostic> {
  const steps = stepsOf(problem);
  const node = nodeAt(root, steps);
  if (problem.keyword === "additionalProperties") {
    const key = pairsOf(node).find((pair) => pair.key.text === problem.params["additionalProperty"])?.key;
    if (key) return unknownKey(key, steps, onWrongSetting);
  }
  const slip = node.kind === "scalar" ? (await import("../document/yaml.ts")).separatorSlip(node.text) : undefined;
  if (slip) return error("syntax", slip.summary, slip.fix, placeOf(node));
  const path = steps.join("/");
  if (path === "version") {
    return error("schema", "the version is not valid", "Write version: 1, or leave it out.", placeOf(node));
  }
  const shape = SHAPES.find(([pattern]) => pattern.test(path))?.[1] ?? "write a single value.";
  const summary = `${shorten(steps.findLast((step) => !/^\d+$/.test(step)) ?? "the file")} has the wrong form`;
  return error("schema", summary, shape.charAt(0).toUpperCase() + shape.slice(1), placeOf(node));
}

function unknownKey(key: Scalar, steps: readonly string[], onWrongSetting: () => void): Diagnostic {
  const inner = steps[0] === "devices" ? steps.slice(2) : steps;
  const kind =
    inner[0] === "stream"
      ? "key of the stream"
      : inner[0] === "match"
        ? "match key"
        : inner[0]
          ? "key in a setting"
          : steps[0]
            ? "key in a device entry"
            : "section";
  const [name, known, place] = [shorten(key.text), SECTIONS[kind], placeOf(key)];
  if (inner.length === 0 && standardNamed(key.text)) {
    return error(
      "schema",
      `the control ${name} is at the top level`,
      `Indent it under controls:\ncontrols:\n  ${name}: ...`,
      place,
    );
  }
  if (inner.length === 0 && SECTIONS["match key"].includes(key.text)) {
    return error(
      "schema",
      `the match key ${name} is at the top level`,
      `Indent it under match:\nmatch:\n  ${name}: ...`,
      place,
    );
  }
  const streamKey = streamKeyFor(key.text);
  if (inner.length === 0 && streamKey) {
    return error("schema", `${name} is at the top level`, moveToStream(streamKey), place);
  }
  const suggestion = (inner[0] === "stream" && streamKey) || nearest(key.text, known);
  if (kind === "key in a setting") onWrongSetting();
  const others = inner.length === 0 ? " Controls go under controls:." : "";
  const fix = suggestion ? `Did you mean ${suggestion}?` : `Use ${listOf(known, "or")}.${others}`;
  return error(
    kind === "key in a setting" ? "invalid-setting" : "schema",
    `${name} is not a known ${kind}`,
    fix,
    place,
  );
}
