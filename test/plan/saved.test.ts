import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SENSOR } from "../support/cameras.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { machineWith } from "../support/machine.ts";
import { changes, codes, hasStatus, messages, schemaValidator } from "../support/reports.ts";

const PROFILE = "controls: { brightness: 50%, contrast: 1, focus_auto: off, focus_absolute: 30 }";

async function saved(options, text = PROFILE) {
  const rig = machineWith({ serial: "A", ...options });
  const [profile, out] = [fileWith(text), join(folderWith(), "desk.plan")];
  return { ...rig, profile, out, shown: hasStatus(await rig.machine.plan(profile, { out }), 0) };
}

test("a saved plan does what was shown, whatever became of the profile", async () => {
  const { machine, firmware, profile, out, shown } = await saved();
  assert.ok((await schemaValidator("saved-plan"))(JSON.parse(readFileSync(out, "utf8"))));
  writeFileSync(profile, "controls: { contrast: 2 }");
  assert.equal(changes(hasStatus(await machine.apply(out), 0)), changes(shown));
  assert.is(firmware.values.Contrast, 1);
});

test("it is stale when a value or a rule that it relied on has changed", async () => {
  for (const [name, change, reason] of [
    ["Contrast", { value: 5 }, "contrast was 128, and is now 5"],
    ["Brightness", { value: 5 }, "brightness was 128"],
    ["Focus, Absolute", { max: 100 }, "now takes 0 to 100"],
    ["Focus, Automatic Continuous", { value: 0 }, "was true"],
  ]) {
    const { machine, firmware, out } = await saved();
    Object.assign(firmware.named(name), change);
    const report = hasStatus(await machine.apply(out), 1);
    assert.equal([codes(report), firmware.writes], [["stale-plan"], []]);
    assert.match(messages(report), reason);
  }
});

test("a value that moves under its automatic mode, or that it does not name, is no staleness", async () => {
  const { machine, firmware, out } = await saved();
  firmware.named("Focus, Absolute").value = 30;
  firmware.named("Saturation").value = 1;
  hasStatus(await machine.apply(out), 0);
});

test("it follows its camera to another node, and is stale for another camera", async () => {
  const { machine, driver, out } = await saved();
  machine.unplug(driver);
  hasStatus(await machine.apply(out), 3);
  const stranger = machine.plug("video0", { serial: "B" });
  assert.equal(codes(hasStatus(await machine.apply(out), 1)), ["stale-plan"]);
  const moved = machine.plug("video4", { serial: "A", port: "1-4" });
  hasStatus(await machine.apply(out), 0);
  assert.equal([stranger.firmware.writes, moved.firmware.values.Contrast], [[], 1]);
});

test("a value that is checked during apply survives saving", async () => {
  const { machine, firmware, out } = await saved(
    { controls: SENSOR, usb: undefined },
    "controls: { exposure: max, vertical_blanking: 900 }",
  );
  hasStatus(await machine.apply(out), 0);
  assert.is(firmware.values.Exposure, 1900);
});

test("a damaged or edited plan is refused", async () => {
  for (const damage of [
    (text) => text.slice(0, 300),
    (text) => text.replace('"value": "1"', '"value": "2"'),
    (text) => text.replace('"basis"', '"b"'),
  ]) {
    const { machine, firmware, out } = await saved();
    writeFileSync(out, damage(readFileSync(out, "utf8")));
    hasStatus(await machine.apply(out), 1);
    assert.equal(firmware.writes, []);
  }
});

test("a plan with errors is not saved, and none overwrites its profile", async () => {
  const { machine } = machineWith();
  const out = join(folderWith(), "p");
  hasStatus(await machine.plan({ controls: { brightness: 999 } }, { out }), 1);
  assert.not(existsSync(out));
  const profile = fileWith(PROFILE);
  hasStatus(await machine.plan(profile, { out: profile, detailedExitCode: true }), 1);
  assert.is(readFileSync(profile, "utf8"), PROFILE);
});

test("a saved plan shares its device with no other file, and replaces no profile", async () => {
  const { machine, firmware, out } = await saved();
  const other = fileWith("controls: { contrast: 60 }");
  hasStatus(await machine.apply([out, other]), 1);
  assert.equal(firmware.writes, []);
  hasStatus(await machine.plan({ controls: {} }, { out: other }), 1);
  hasStatus(await machine.plan({ controls: {} }, { out }), 0);
});

test("--out replaces a profile in no form, valid or not, and does replace an earlier plan", async () => {
  const { machine } = machineWith();
  const yaml = "controls:\n  brightness: 1\n";
  const forms = [
    '{"devices": [{"extends": "base.yaml"}]}',
    '{"\\u0063ontrols": {}}',
    `{ extends: base.yaml }`,
    yaml.replace(/^/gm, "  "),
    `\ufeff${yaml}`,
    Buffer.from(`\ufeff${yaml}`, "utf16le"),
    "match: { serial: A }",
    "stream: { size: 640x480 }",
    "  'controls': [",
  ];
  for (const form of forms) {
    const out = fileWith(form, "desk.plan");
    hasStatus(await machine.plan({ controls: { brightness: 9 } }, { out }), 1);
    assert.equal(readFileSync(out), Buffer.from(form));
  }
  const out = fileWith("", "desk.plan");
  for (const brightness of [1, 2]) hasStatus(await machine.plan({ controls: { brightness } }, { out }), 0);
});

test.run();
