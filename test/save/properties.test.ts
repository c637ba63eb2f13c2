// The rule: a saved file means the old one plus the change, and every line that holds no changed setting keeps its bytes.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatId } from "../../src/control/control.ts";
import { keyOf } from "../../src/control/names.ts";
import { planDevice } from "../../src/plan/plan.ts";
import { loadProfiles } from "../../src/profile/load.ts";
import { fileWith } from "../support/files.ts";
import { changesOf, CONTROLS, editAt } from "./support.ts";

const check = (property) =>
  fc.assert(property, {
    seed: Number(process.env.SEED ?? 20261223),
    numRuns: Number(process.env.RUNS ?? 300),
    includeErrorInReport: true,
  });

const KEYS = ["brightness", "contrast", "saturation", "gain", "sharpness"];
const byte = fc.integer({ min: 0, max: 255 });
const remark = fc.constantFrom("", "", "", "café, {x}: 1", "gain: 5", '"quoted" & *starred');

const setting = (key) => {
  const { id, name } = CONTROLS.find((control) => keyOf(control) === key);
  return fc.record({
    key: fc.constant(key),
    spelling: fc.constantFrom(key, name, `V4L2_CID_${key.toUpperCase()}`, formatId(id)),
    value: byte,
    form: fc.constantFrom("plain", "plain", "quoted", "long", "tall"),
    above: remark,
    beside: remark,
  });
};
const section = fc.shuffledSubarray(KEYS).chain((keys) => fc.tuple(...keys.map(setting)));
const change = fc.dictionary(fc.constantFrom(...KEYS), byte, { minKeys: 1 });

/** The lines of one `controls` section, as [text, key]. A line with a key holds that setting's value. */
function sectionLines(settings, { language, step, trailingComma }) {
  const mark = language === "json" ? "//" : "#";
  const name = (text) => (language === "json" ? `"${text}"` : text);
  return settings.flatMap(({ key, spelling, value, form, above, beside }, at) => {
    const comma = language !== "block" && (trailingComma || at < settings.length - 1) ? "," : "";
    const end = comma + (beside && ` ${mark} ${beside}`);
    const start = `${step}${name(spelling)}:`;
    const comments = above ? [[""], [`${step}${mark} ${above}`]] : [];
    if (form === "tall" && language === "block") {
      return [...comments, [start], [`${step}${step}value: ${value}${end}`, key], [`${step}${step}verify: no`]];
    }
    const long = `{ ${name("optional")}: true, ${name("value")}: ${value} }`;
    return [...comments, [`${start} ${{ plain: value, quoted: `"${value}"` }[form] ?? long}${end}`, key]];
  });
}

function fileLines(sections, chosen, look) {
  const { language, listed } = look;
  const entry = (settings, at) => {
    const own = sectionLines(settings, look).map(([text, key]) => [text, at === chosen ? key : undefined]);
    if (language === "block") return [[`match: { serial: S${at} }`], ["controls:"], ...own];
    const inner = [[`"match": { "serial": "S${at}" },`], ['"controls": {'], ...own, ["}"]];
    return [["{"], ...inner.map(([text, key]) => [` ${text}`, key]), ["}"]];
  };
  const head = language === "json" ? [["/* Désk */"]] : [["# Désk"]];
  if (!listed) return [...head, ...entry(sections[chosen], chosen)];
  const items = sections.map(entry);
  if (language === "block") {
    const dashed = items.flatMap((lines) => lines.map(([text, key], at) => [(at ? "  " : "- ") + text, key]));
    return [...head, ["devices:"], ...dashed];
  }
  return [...head, ['{ "devices": ['], ...items.flatMap((lines) => [...lines, [","]]), ["] }"]];
}

const ENCODINGS = {
  utf8: { mark: "", as: "utf8" },
  marked: { mark: "\ufeff", as: "utf8" },
  latin1: { mark: "", as: "latin1" },
  little: { mark: "\ufeff", as: "utf16le" },
  big: { mark: "\ufeff", as: "utf16le", swap: true },
};
const swapped = (bytes, { swap }) => (swap ? Buffer.from(bytes).swap16() : bytes);

const look = fc.record({
  language: fc.constantFrom("block", "block", "flow", "json"),
  listed: fc.boolean(),
  step: fc.constantFrom("  ", "    ", "\u00a0\u00a0"),
  trailingComma: fc.boolean(),
  ending: fc.constantFrom("\n", "\r\n", "\r"),
  finalEnding: fc.boolean(),
  encoding: fc.constantFrom(...Object.values(ENCODINGS)),
});

/** For each entry, by serial, each control's value and options, as an apply would read them. */
async function meaningOf(file) {
  const [{ profile, diagnostics }] = await loadProfiles([file]);
  assert.equal(diagnostics, []);
  const entries = profile.entries.map(({ match, layers }) => {
    const plan = planDevice({ layers, label: "" }, CONTROLS);
    assert.equal(plan.diagnostics, []);
    const settings = plan.goals.map(({ control, value, setting: { optional, verify } }) => [
      keyOf(control),
      { value: Number(value), optional, verify },
    ]);
    return [match.serial, Object.fromEntries(settings)];
  });
  return Object.fromEntries(entries);
}

async function saveAndCompare(bytes, serial, values) {
  const file = fileWith(bytes);
  const { after } = await editAt(file, changesOf(values, { identity: { serial } }));
  const expected = await meaningOf(file);
  for (const [key, value] of Object.entries(values)) {
    expected[serial][key] = { optional: false, verify: true, ...expected[serial][key], value };
  }
  const again = fileWith(after);
  assert.equal(await meaningOf(again), expected);
  assert.equal((await editAt(again, changesOf(values, { identity: { serial } }))).after, after);
  return after;
}

test("in any layout and encoding, only the changed settings' lines change", () =>
  check(
    fc.asyncProperty(fc.tuple(section, section), fc.nat(1), look, change, async (sections, chosen, style, values) => {
      const { ending, finalEnding, encoding } = style;
      const lines = fileLines(sections, chosen, style);
      const text = encoding.mark + lines.map(([line]) => line).join(ending) + (finalEnding ? ending : "");
      const after = await saveAndCompare(swapped(Buffer.from(text, encoding.as), encoding), `S${chosen}`, values);

      const fresh = Object.keys(values).filter((key) => !lines.some(([, held]) => held === key));
      const isNew = (line) => fresh.some((key) => new RegExp(`^\\s*"?${key}"?: ${values[key]},?$`).test(line));
      const expected = text.split(ending).map((line, at) => {
        const key = lines[at]?.[1];
        return key in values ? line.replace(/(?<=: "?)\d+/, values[key]) : line;
      });
      const got = swapped(after, encoding).toString(encoding.as).split(ending);
      assert.is(got.length, expected.length + fresh.length);
      assert.equal(
        got.filter((line) => !isNew(line)),
        expected.filter((line) => !isNew(line)),
      );
    }),
  ));

test("with anchors, aliases and merge keys, no other setting and no other device changes", () => {
  const sharing = fc.constantFrom(
    "controls: *all",
    "controls:\n      <<: *all",
    "controls: { <<: [*all], gain: *one }",
    "controls:\n      gain: *long\n      Sharpness: *one",
    "<<: *entry",
    "controls: { gain: 3 }",
  );
  const first =
    "devices:\n  - &entry\n    match: { serial: S0 }\n    controls: &all # shared\n      brightness: &one 1\n" +
    "      contrast: &long { value: *one, optional: true }\n      saturation: *long\n";
  return check(
    fc.asyncProperty(fc.tuple(sharing, sharing), fc.nat(2), change, async (others, chosen, values) => {
      const text = first + others.map((body, at) => `  - match: { serial: S${at + 1} }\n    ${body}\n`).join("");
      assert.match(String(await saveAndCompare(text, `S${chosen}`, values)), "# shared\n");
    }),
  );
});

test.run();
