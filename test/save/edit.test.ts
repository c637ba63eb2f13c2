import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scalar } from "../../src/document/node.ts";
import { editProfile } from "../../src/save/index.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { CAMERA, changesOf, editAt, refusalOf, saved } from "./support.ts";

const LEFT = { identity: { serial: "L" } };
const pair = (left, right) => `devices:\n  - match: { serial: L }\n${left}\n  - match: { serial: R }\n${right}\n`;

for (const [title, before, values, after, options] of [
  [
    "a comment and another spelling of the key",
    "controls:\n  V4L2_CID_BRIGHTNESS:   1  # dim\n",
    { brightness: 140 },
    "controls:\n  V4L2_CID_BRIGHTNESS:   140  # dim\n",
  ],
  [
    "capture's column of comments",
    `controls:\n${"  brightness: 128".padEnd(44)}# 0 to 255\n`,
    { brightness: 9 },
    `controls:\n${"  brightness: 9".padEnd(44)}# 0 to 255\n`,
  ],
  [
    "a value that means it already",
    "controls: { brightness: max }",
    { brightness: 255 },
    "controls: { brightness: max }",
  ],
  [
    "quotes",
    "controls: { gain: '1', contrast: \"1\" }",
    { gain: 2, contrast: 3 },
    "controls: { gain: '2', contrast: \"3\" }",
  ],
  ["no final newline", "controls:\n    gain: 1", { contrast: 2 }, "controls:\n    gain: 1\n    contrast: 2"],
  ["an empty section", "controls: # soon\nversion: 1\n", { gain: 2 }, "controls: # soon\n  gain: 2\nversion: 1\n"],
  ["a section that is null", "controls: ~\n", { gain: 2 }, "controls: { gain: 2 }\n"],
  ["empty braces", "controls: {}\n", { gain: 2, contrast: 3 }, "controls: { gain: 2, contrast: 3 }\n"],
  [
    "no section, and a marked end",
    "---\nmatch:\n    driver: uvcvideo\n    # port: 1-1\n...\n",
    { gain: 2 },
    "---\nmatch:\n    driver: uvcvideo\n    # port: 1-1\ncontrols:\n    gain: 2\n...\n",
  ],
  ["a dropped setting", "controls:\n  gain: null # off\n", { gain: 2 }, "controls:\n  gain: 2 # off\n"],
  [
    "the long form",
    "controls:\n  gain:\n    tolerance: 0x2 # loose\n    value: 1\n",
    { gain: 9 },
    "controls:\n  gain:\n    tolerance: 0x2 # loose\n    value: 9\n",
  ],
  [
    "an index with options",
    "controls:\n  power_line_frequency: { index: 0, optional: yes }\n",
    { power_line_frequency: 1 },
    "controls:\n  power_line_frequency: { value: 50 Hz, optional: yes }\n",
  ],
  [
    "an index on a line of its own",
    "controls:\n  power_line_frequency: # mains\n    index: 0\n  gain: 1\n",
    { power_line_frequency: 1 },
    "controls:\n  power_line_frequency: 50 Hz # mains\n  gain: 1\n",
  ],
  [
    "JSON with comments",
    '{\n\t"controls": {\n\t\t"gain": 1, // low\n\t\t/* a, b */\n\t\t"contrast": 1 // last\n\t}\n}',
    { gain: 2, power_line_frequency: 1 },
    '{\n\t"controls": {\n\t\t"gain": 2, // low\n\t\t"power_line_frequency": "50 Hz",\n\t\t/* a, b */\n\t\t"contrast": 1 // last\n\t}\n}',
  ],
  ["JSON on one line", '{"match":{"driver":"*"}}', { gain: 2 }, '{"match":{"driver":"*"}, "controls": { "gain": 2 }}'],
  ["an alias", "controls: { gain: &n 1, contrast: *n }", { contrast: 2 }, "controls: { gain: &n 1, contrast: 2 }"],
  [
    "an anchor that others use",
    "controls:\n  gain: &n 1\n  contrast: *n\n  sharpness: *n\n",
    { gain: 2 },
    "controls:\n  gain: 2\n  contrast: &n 1\n  sharpness: *n\n",
  ],
  [
    "an anchor whose users change alike",
    "controls: { gain: &n 1, contrast: *n }",
    { gain: 2, contrast: 2 },
    "controls: { gain: &n 2, contrast: *n }",
  ],
  [
    "a section that another entry shares",
    pair("    controls: &both\n      gain: 1", "    controls: *both"),
    { gain: 2 },
    pair("    controls:\n      gain: 2", "    controls: { gain: 1 }"),
    LEFT,
  ],
  [
    "a section that is an alias",
    pair("    controls: &both\n      Gain: 1", "    controls: *both"),
    { gain: 2 },
    pair("    controls: &both\n      Gain: 1", "    controls: { <<: *both, Gain: 2 }"),
    { identity: { serial: "R" } },
  ],
  [
    "the most specific entry",
    "devices:\n- match: { driver: uvcvideo }\n- match: { serial: L }\n- match: { serial: R }\n",
    { gain: 2 },
    "devices:\n- match: { driver: uvcvideo }\n- match: { serial: L }\n  controls:\n    gain: 2\n- match: { serial: R }\n",
    LEFT,
  ],
  [
    "a manual value whose mode the file has on",
    "controls:\n  exposure_auto: auto\n",
    { exposure_time_absolute: 99 },
    "controls:\n  exposure_auto: Manual Mode\n  exposure_time_absolute: 99\n",
    { state: { auto_exposure: 1 } },
  ],
  [
    "a manual value whose mode the file lacks",
    "controls:\n",
    { focus_absolute: 30 },
    "controls:\n  focus_automatic_continuous: false\n  focus_absolute: 30\n",
    { state: { focus_automatic_continuous: 0 } },
  ],
  ["a wrong value that the change mends", "controls: { gain: 9999 }", { gain: 2 }, "controls: { gain: 2 }"],
]) {
  test(`saves into a file with ${title}`, async () => assert.is(await saved(before, values, options), after));
}

test("the user's spelling is kept, unless it does not mean the value", async () => {
  const changes = changesOf({ gain: 255, contrast: 7 });
  changes.settings[0].spelling = scalar("100%");
  changes.settings[1].spelling = scalar("min");
  assert.is((await editAt(fileWith("controls:\n"), changes)).text, "controls:\n  gain: 100%\n  contrast: 7\n");
});

test("the changed lines are listed with their numbers", async () => {
  const { lines } = await editAt(fileWith("controls:\n  gain: 1\n  sharpness: 1"), changesOf({ gain: 2, contrast: 3 }));
  assert.equal(lines, [
    { kind: "removed", line: 2, text: "  gain: 1" },
    { kind: "added", line: 2, text: "  gain: 2" },
    { kind: "added", line: 4, text: "  contrast: 3" },
  ]);
});

test("a new file gets a match, in the format of its name, and one with only comments keeps them", async () => {
  const { usb, card } = CAMERA.identity;
  const fresh = async (file) => (await editProfile({ file }, [changesOf({ gain: 2, contrast: 3 })])).text;
  const body = `version: 1\nmatch:\n  usb: "${usb}"\ncontrols:\n  gain: 2\n  contrast: 3\n`;
  assert.is(await fresh("new.yaml"), `# ${card}\n${body}`);
  assert.equal(JSON.parse(await fresh("new.json")), { version: 1, match: { usb }, controls: { gain: 2, contrast: 3 } });
  assert.is(await saved("# mine", { gain: 2, contrast: 3 }), `# mine\n${body}`);
});

const extending = (base, child) => join(folderWith({ "base.yaml": base, "child.yaml": child }), "child.yaml");

test("an inherited setting is overridden with its options", async () => {
  const file = extending("controls:\n  gain: { value: 1, optional: true, tolerance: 2 }", "extends: base.yaml\n");
  const { text } = await editAt(file, changesOf({ gain: 9 }));
  assert.is(text, "extends: base.yaml\ncontrols:\n  gain: { value: 9, optional: true, tolerance: 2 }\n");
});

test("a stream that was dropped whole stays dropped, but for the new key", async () => {
  const file = extending("stream: { size: 640x480, fps: 30 }", "extends: base.yaml\nstream: null\n");
  const { text } = await editAt(file, changesOf({}, { stream: { fps: "15" } }));
  assert.is(text, "extends: base.yaml\nstream: { size: null, fps: 15 }\n");
});

test("a device that only the base lists gets an entry", async () => {
  const base = pair("    controls: { gain: 1 }", "    controls: { gain: 1 }");
  const entry = '  - match: { serial: "L" }\n    controls:\n      gain: 2\n';
  for (const [child, added] of [
    ["extends: base.yaml\n", `devices:\n${entry}`],
    ["extends: base.yaml\ndevices:\n  - match: { serial: R }\n", entry],
  ]) {
    assert.is((await editAt(extending(base, child), changesOf({ gain: 2 }, LEFT))).text, child + added);
  }
  const shared = extending(base, "extends: base.yaml\ncontrols: { gain: 3 }\n");
  assert.is((await refusalOf(() => editAt(shared, changesOf({ gain: 2 }, LEFT)))).code, "shared-setting");
});

test("twins under one entry must agree", async () => {
  const file = fileWith("controls: { gain: 1 }");
  const both = (right) => editAt(file, changesOf({ gain: 2 }, LEFT), changesOf({ gain: right }));
  assert.is((await both(2)).text, "controls: { gain: 2 }");
  assert.is((await refusalOf(() => both(3))).code, "shared-setting");
});

for (const [text, code, line] of [
  ["controls:\n  gain: [1\n", "syntax", 3],
  ["controls:\n  gian: 1\n", "unknown-control", 2],
  ["controls:\n  contrast: 999\n", "out-of-range", 2],
  ["match:\n  usb: dead:beef\n", "no-device", 2],
  ['{ "kind": "snapshot" }', "wrong-kind", undefined],
]) {
  test(`a file that would not apply is refused: ${code}`, async () => {
    const { code: found, source } = await refusalOf(() => saved(text, { gain: 2 }));
    assert.equal([found, source?.line], [code, line]);
  });
}

test.run();
