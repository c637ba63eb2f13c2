import { test } from "uvu";
import * as assert from "uvu/assert";
import { writeProfile } from "../../src/profile/write.ts";
import { LIMITS } from "../../src/text/limits.ts";
import { SAMPLES, SCRIPT } from "./samples.ts";
import { imported, lines, refusal } from "./support.ts";

const SET = "v4l2-ctl -d /dev/cam -c";
const LISTED = "  gain 0x00980913 (int)    : min=0 max=9 step=1 default=1 value=2";

test("detects each format", async () => {
  for (const [text, format] of SAMPLES) assert.is((await imported(text)).format, format);
});

test("a listing in a script's comments does not make it a listing", async () => {
  assert.is((await imported(lines(`#${LISTED}`, `${SET} gain=2`))).format, "v4l2-ctl");
});

test("says what a file is when it is not settings", async () => {
  const listing = lines("$ v4l2-ctl -l", LISTED);
  assert.match(refusal(listing)[0]?.detail ?? "", "camstate capture -d old");
  assert.is(refusal(listing, "guvcview")[0]?.code, "recorded-device");
  assert.is(refusal('{ "version": 1, "controls": [] }')[0]?.code, "recorded-device");
  const { draft } = await imported(SCRIPT);
  assert.is(refusal(writeProfile(draft, "yaml"))[0]?.code, "already-profile");
  assert.is(refusal(writeProfile(draft, "json"))[0]?.code, "already-profile");
  assert.is(refusal(writeProfile(draft, "yaml"), "list")[0]?.code, "already-profile");
  assert.is(refusal(lines("<<<<<<< HEAD", "gain=1", "=======", "gain=2", ">>>>>>> b"))[0]?.code, "merge-conflict");
  assert.is(refusal("# nothing\n")[0]?.code, "empty");
  assert.is(refusal("colour=red\n")[0]?.code, "unknown-format");
});

test("when nothing is left, the refusal gives the reasons", () => {
  assert.equal(
    refusal(`${SET} gain=$1`).map(({ code }) => code),
    ["nothing-to-import", "unknown-value"],
  );
});

test("a menu number stays an index wherever it could pass for a label", async () => {
  const { controls } = await imported(
    `${SET} scene_mode=8,power_line_frequency=50,iso_sensitivity=1,h264_level=4,lamp=4`,
  );
  assert.equal(controls, [
    [
      "scene_mode: 8",
      "power_line_frequency: { index: 50 }",
      "iso_sensitivity: { index: 1 }",
      "h264_level: { index: 4 }",
      "lamp: 4",
    ],
  ]);
});

test("an action in a command is a trigger", async () => {
  const { controls } = await imported(`${SET} pan_reset=1,tilt_relative=-64`);
  assert.equal(controls, [["pan_reset: { value: 1, trigger: true }", "tilt_relative: { value: -64, trigger: true }"]]);
});

test("values under an automatic mode are commented out, in any order and spelling", async () => {
  const { controls } = await imported(
    lines(
      "focus_absolute=5",
      "focus_auto=yes",
      "exposure_absolute=6",
      "exposure_auto=auto",
      "gain=7",
      "gain_automatic=1",
      "hue=8",
      "hue_auto=0",
    ),
  );
  assert.equal(
    controls[0]?.filter((line) => line.startsWith("#")),
    ["# focus_absolute: 5", "# exposure_time_absolute: 6", "# gain: 7"],
  );
});

test("a manual value with no mode is kept, with the line to add", async () => {
  const { controls, diagnostics } = await imported(
    lines("exposure_absolute=6", "white_balance_temperature=4000", "brightness=1"),
  );
  assert.is(controls[0]?.length, 3);
  assert.equal(
    diagnostics.map(({ detail }) => detail?.split("\n")[1]),
    ["auto_exposure: manual", "white_balance_automatic: false"],
  );
});

test("__proto__ is only a name", async () => {
  const { controls } = await imported(`__proto__=3; ${SET} __proto__=$__proto__,constructor=2`);
  assert.equal(controls, [["proto: 3", "constructor: 2"]]);
});

test("too many settings or devices are refused", () => {
  assert.is(refusal("gain=1\n".repeat(LIMITS.controls + 1))[0]?.code, "too-large");
  const commands = Array.from({ length: LIMITS.devices + 1 }, (_, node) => `v4l2-ctl -d ${node} -c gain=1`);
  assert.is(refusal(lines(...commands))[0]?.code, "too-large");
});

test.run();
