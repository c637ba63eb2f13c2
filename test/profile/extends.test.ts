import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { plan } from "../../src/index.ts";
import { loadProfiles } from "../../src/profile/load.ts";
import { folderWith, RECORDED_WEBCAM } from "../support/files.ts";
import { changes, codes, hasStatus, messages } from "../support/reports.ts";

const planIn = (files) => plan({ profiles: [join(folderWith(files), "child.yaml")], device: RECORDED_WEBCAM });
const entriesIn = async (files) => (await loadProfiles([join(folderWith(files), "child.yaml")]))[0].profile.entries;

test("the child wins however it spells the key, later bases beat earlier ones, and null drops", async () => {
  const report = await planIn({
    "lib/a.yaml": "controls: { brightness: 1, contrast: 1, gain: 1, focus_auto: on, sharpness: 1, vendor_knob: 1 }",
    "lib/b.json": '{ "extends": "a.yaml", "controls": { "contrast": 2 } }',
    "child.yaml":
      "extends: [lib/b.json, lib/a.yaml]\ncontrols: { 0x00980900: 3, Sharpness: null, Vendor Knob: ~, focus_automatic_continuous: off }",
  });
  assert.equal(changes(hasStatus(report, 0)), [
    "focus_automatic_continuous true -> false",
    "brightness 128 -> 3",
    "contrast 128 -> 2",
    "gain 0 -> 1",
  ]);
});

test("a null that drops nothing and names nothing gets a warning", async () => {
  assert.equal(codes(await planIn({ "child.yaml": "controls: { sharpnes: null, gain: null }" }), "warning"), [
    "drops-nothing",
  ]);
});

test("a diagnostic points into the file that set the value", async () => {
  const report = await planIn({
    "base.yaml": "controls:\n  gain: 999\n  contrast: 999",
    "child.yaml": "extends: base.yaml\ncontrols: { contrast: 1 }",
  });
  assert.equal(
    report.diagnostics.map(({ source }) => [source.file.split("/").at(-1), source.line]),
    [["base.yaml", 2]],
  );
});

test("a cycle is named as a cycle, and a missing base at the line that names it", async () => {
  assert.match(
    messages(await planIn({ "a.yaml": "extends: child.yaml", "child.yaml": "extends: a.yaml" })),
    /cycle: .*child.yaml -> .*a.yaml -> .*child.yaml/,
  );
  assert.is(hasStatus(await planIn({ "child.yaml": "\nextends: none.yaml" }), 1).diagnostics[0].source.line, 2);
});

test("a match is inherited key by key", async () => {
  const [{ match }] = await entriesIn({
    "base.yaml": "match: { usb: 1209:0001, serial: A }",
    "child.yaml": "extends: base.yaml\nmatch: { port: 1-2, serial: null }",
  });
  assert.equal(match, { usb: "1209:0001", port: "1-2" });
});

test("lists of devices inherit too", async () => {
  const summary = (entries) =>
    entries.map(
      ({ match, layers }) =>
        `${match.serial} ${layers
          .flat()
          .map(({ value }) => value.text)
          .join("")}`,
    );
  const rig =
    "extends: all.yaml\ndevices:\n- { match: { serial: L }, extends: one.yaml }\n- { match: { serial: R }, controls: { gain: 3 } }";
  const files = { "all.yaml": "controls: { gain: 1 }", "one.yaml": "controls: { gain: 2 }", "rig.yaml": rig };
  assert.equal(summary(await entriesIn({ ...files, "child.yaml": "extends: rig.yaml\ncontrols: { gain: 4 }" })), [
    "L 124",
    "R 134",
  ]);
  const child = "extends: rig.yaml\ndevices:\n- { match: { serial: R }, controls: { gain: 5 } }";
  assert.equal(summary(await entriesIn({ ...files, "child.yaml": child })), ["L 12", "R 135"]);
});

test("a profile linked into a folder finds its bases beside its real self", async () => {
  const [repository, etc] = [
    folderWith({ "base.yaml": "controls: { gain: 1 }", "desk.yaml": "extends: base.yaml" }),
    folderWith(),
  ];
  symlinkSync(join(repository, "desk.yaml"), join(etc, "desk.yaml"));
  assert.equal(changes(await plan({ profiles: [etc], device: RECORDED_WEBCAM })), ["gain 0 -> 1"]);
});

test.run();
