import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { plan, validate } from "../../src/index.ts";
import { readProfile } from "../../src/profile/read.ts";
import { decode } from "../../src/text/decode.ts";
import { Source } from "../../src/text/source.ts";
import { fileWith, folderWith, RECORDED_WEBCAM } from "../support/files.ts";
import { changes, codes, hasStatus, messages } from "../support/reports.ts";

const planOf = (path) => plan({ profiles: [path], device: RECORDED_WEBCAM });
const CLEAN =
  "# Café\nmatch:\n  usb: 1209:0001\ncontrols:\n  brightness: 90\n  power_line_frequency: 50 Hz\n  focus_automatic_continuous: false\n  focus_absolute: 30\n";
const JSON_TEXT =
  '{ // desk\n\t"controls": { "brightness": "90", /* mains */ "power_line_frequency": "50 Hz",\n"focus_auto": false, "focus_absolute": 30.0, },\n}';
const PLAN = [
  "focus_automatic_continuous true -> false",
  "brightness 128 -> 90",
  "power_line_frequency 60 Hz -> 50 Hz",
  "focus_absolute (automatic) -> 30",
];

const VARIANTS = {
  clean: CLEAN,
  "a byte-order mark": `\ufeff${CLEAN}`,
  "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
  "UTF-16, big-endian with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
  "Latin-1 with non-breaking spaces": Buffer.from(CLEAN.replaceAll(" ", "\u00a0"), "latin1"),
  CRLF: CLEAN.replaceAll("\n", "\r\n"),
  CR: CLEAN.replaceAll("\n", "\r"),
  "document markers": `%YAML 1.1\n---\n${CLEAN}...\n---\n`,
  "non-breaking spaces": CLEAN.replaceAll(" ", "\u00a0"),
  "loose spellings":
    'controls:\n  Brightness: "90"\n  power-line-frequency: 50hz\n  Focus, Auto: No\n  focus-absolute: 30.0',
  "flow style": "{ controls: { brightness: 90, power_line_frequency: 1, focus_auto: 0, focus_absolute: 0x1e } }",
  "anchors and merge keys":
    "controls:\n  <<: &a { brightness: 1, focus_auto: off }\n  brightness: 90\n  power_line_frequency: 1\n  focus_absolute: 30",
  "JSON with comments and trailing commas": JSON_TEXT,
};

for (const [name, content] of Object.entries(VARIANTS)) {
  test(`the same plan from ${name}`, async () => {
    const report = hasStatus(await planOf(fileWith(content, content === JSON_TEXT ? "desk.json" : "DESK.YML")), 0);
    assert.equal([changes(report), report.diagnostics], [PLAN, []]);
  });
}

const UNCLEAR = [
  ["controls:\n\tbrightness: 90", /tab is used as indentation/, 2],
  ["controls:\n  brightness=90", /= instead of a colon[^]*brightness: 90/, 2],
  ["controls:\n  gain: 1\n  brightness:90\n  contrast: 1", /space is missing/, 3],
  ["brightness: 90", /at the top level[^]*under controls/, 1],
  ["usb: 1209:0001\ncontrols: {}", /under match/, 1],
  ["contols:\n  brightness: 90", /Did you mean controls/, 1],
  ["match:\n  seriall: 1\ncontrols: {}", /Did you mean serial/, 2],
  ["match:\n  usb: 46d:82d\ncontrols: {}", /four hex digits/, 2],
  ["match:\n  serial:\ncontrols: {}", /Give it a value/, 2],
  ["match:\ncontrols: {}", /match has the wrong form/, 1],
  ["controls:\n  - brightness: 90", /with no dash/, 2],
  ["controls:\n  brightness: 010", /leading zero/, 2],
  ["controls:\n  gain: 1\n  gain: 2", /given twice[^]*line 2/, 3],
  ["controls:\n  gain: { value: 1, tolerance: -1 }", /tolerance/, 2],
  ["controls:\n  gain: { value: 1, optional: maybe }", /true or false/, 2],
  ["controls:\n  __proto__: 1", /has no control __proto__/, 2],
  ["controls:\n<<<<<<< HEAD\n  gain: 1\n=======\n  gain: 2\n>>>>>>> other\n", /merge-conflict/, 2],
  ["```yaml\ncontrols: {}\n```", /code fence/, 1],
  ["match:\n  serial: null\ncontrols: {}", /extends none/, 2],
  ["controls:\n  auto_exposure: { value: manual, tolerance: 2 }", /Remove the tolerance/, 2],
  ["controls:\n  focus_absolute: auto", /focus_automatic_continuous: true/, 2],
  ["  gain 0x00980913 (int) : min=0 max=9 step=1 default=0 value=0", /listing, not a profile/],
  ["version: 2\nwhatever: 1", /version 2/, 1],
  ["controls: {}\ndevices:\n  - controls: {}", /cannot stand beside devices/, 1],
  ["controls: {}\n---\ncontrols: {}", /more than one document/, 2],
  ['{\n"controls": {\n"gain": 1 // no comma\n"contrast": 1 } }', /comma is missing/, 4],
  ["", /is empty/],
  ["# only a comment\n---\n", /is empty/],
  [Buffer.from([0x7f, 0x45, 0, 0, 0]), /not a text file/],
];

test("where the meaning is unclear, the error names the cause and the line", async () => {
  for (const [content, cause, line] of UNCLEAR) {
    const report = hasStatus(await planOf(fileWith(content)), 1);
    assert.match(messages(report), cause, `${content}\n${messages(report)}`);
    assert.is(report.diagnostics[0].source?.line, line, String(content));
  }
});

test("text stays text in a match, in YAML and in JSON", async () => {
  const matchIn = async (text) => (await readProfile(new Source("t", text))).profile.entries[0].match;
  assert.equal(await matchIn("match: { serial: 00120034, usb: 1209:0001, card: 12E4, port: 1.10, driver: no }"), {
    serial: "00120034",
    usb: "1209:0001",
    card: "12E4",
    port: "1.10",
    driver: "no",
  });
  assert.equal(await matchIn("match: { serial: NULL }"), { serial: "NULL" });
  assert.equal(await matchIn('{ "match": { "serial": 9007199254740993 } }'), { serial: "9007199254740993" });
});

test("validate finds two spellings of one control, and a leading zero, with no device", async () => {
  assert.equal(codes(await validate({ profiles: [{ controls: { gain: "010", vendor_text: "010" } }] })), [
    "invalid-value",
  ]);
  assert.equal(codes(await validate({ profiles: [{ controls: { focus_auto: 0, focus_automatic_continuous: 0 } }] })), [
    "duplicate-key",
  ]);
});

test("a folder's hidden files, backups, leftovers and subfolders are ignored", async () => {
  const ignored = [
    ".desk.yaml",
    "desk.yaml~",
    "#desk.yaml#",
    ".#desk.yaml",
    "desk.yaml.bak",
    "desk.yaml.dpkg-old",
    "desk.yaml.rpmnew",
    "desk_BACKUP_123.yaml",
    "README.md",
    "old/desk.yaml",
  ];
  const report = hasStatus(
    await planOf(folderWith({ ...Object.fromEntries(ignored.map((name) => [name, "\t:"])), "desk.YML": CLEAN })),
    0,
  );
  assert.equal(changes(report), PLAN);
  assert.equal(codes(hasStatus(await planOf(folderWith()), 1)), ["no-profiles"]);
  assert.equal(codes(hasStatus(await planOf(join(folderWith(), "none.yaml")), 1)), ["unreadable"]);
  assert.match(messages(hasStatus(await planOf(RECORDED_WEBCAM), 1)), "with -d");
});

test("any bytes end in a profile or a diagnostic", async () => {
  const pieces = [
    ...CLEAN.split(/(?=[ :\n])/),
    ...JSON_TEXT.split(/(?=[ ",])/),
    ..."[]{}&*!|>%@`-?,'\"\t",
    "<<: ",
    "devices:",
    "&a ",
    "*a",
    "null",
    "value: ",
    "__proto__",
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 40 }).map((parts) => Buffer.from(parts.join("")));
  const edits = fc
    .tuple(fc.constantFrom(CLEAN, JSON_TEXT), fc.nat(150), fc.nat(6), fc.constantFrom(...pieces))
    .map(([text, at, cut, piece]) => Buffer.from(text.slice(0, at) + piece + text.slice(at + cut)));
  await fc.assert(
    fc.asyncProperty(fc.oneof(fc.uint8Array().map(Buffer.from), texts, edits), async (bytes) => {
      const { profile, diagnostics } = await readProfile(new Source("t.yaml", decode(bytes) ?? ""));
      assert.ok(profile !== undefined || diagnostics.some(({ severity }) => severity === "error"));
    }),
    { seed: 5, numRuns: 1500, includeErrorInReport: true },
  );
});

test.run();
