import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { valueChoices, wordFor } from "../../src/capture/words.ts";
import { resolveValue } from "../../src/plan/values/resolve.ts";
import { settingsOfWords } from "../../src/profile/direct.ts";
import { altered, WEBCAM } from "../support/cameras.ts";
import { camstate } from "../support/cli.ts";
import { RECORDED_WEBCAM } from "../support/files.ts";
import { BUTTON, WRITE_ONLY } from "../support/firmware.ts";
import { machineWith } from "../support/machine.ts";
import { codes, hasStatus, messages, schemaValidator } from "../support/reports.ts";

const DEVICE = ["-d", RECORDED_WEBCAM];

test("get prints one bare value a line, in the order of the names", async () => {
  const names = ["power_line_frequency,brightness", "White Balance, Automatic", "brightness"];
  assert.equal(await camstate(["get", ...names, ...DEVICE]), {
    status: 0,
    stdout: "60 Hz\n128\ntrue\n128\n",
    stderr: "",
  });
});

test("--json fits the schema, on failure too", async () => {
  const fitsSchema = await schemaValidator("report");
  const json = async (line, status) => {
    const report = hasStatus(JSON.parse((await camstate([...line.split(" "), ...DEVICE, "--json"])).stdout), status);
    assert.ok(fitsSchema(report), line);
    return report;
  };
  assert.equal((await json("get exposure_auto", 0)).values, [
    { name: "exposure_auto", id: "0x009a0901", control: "auto_exposure", value: 3, text: "Aperture Priority Mode" },
  ]);
  for (const line of ["get nothing", "set brightness", "set brightness=999", "set"]) await json(line, 1);
  assert.is((await json("set brightness=1", 0)).results[0].devices[0].changes[0].to, 1);
});

test("one name that has no value leaves no values at all", async () => {
  const button = { id: 0x009a0906, name: "Pan, Reset", type: BUTTON, flags: WRITE_ONLY };
  const { machine } = machineWith({ controls: [...altered(WEBCAM, { Contrast: { unreadable: true } }), button] });
  for (const [name, code, fix] of [
    ["brightnes", "unknown-control", "Did you mean brightness?"],
    ["pan_reset", "no-value", "camstate set pan_reset"],
    ["contrast", "no-value", "cannot be read"],
    ["contrast=5", "usage", "camstate set contrast=5"],
    ["0", "usage", "-d 0"],
  ]) {
    const report = hasStatus(await machine.get(["brightness", name]), 1);
    assert.equal([codes(report), report.values], [[code], undefined]);
    assert.match(messages(report), fix);
  }
});

const awkward = fc.string({
  unit: fc.constantFrom(..." ,=\"'[]{}#:\\-a1é\n\u001b\u00a0", "default", "null", "on", "b=", "50 Hz"),
  maxLength: 6,
});
const menu = (labels) => ({
  type: "menu",
  min: 0n,
  max: BigInt(labels.length - 1),
  items: labels.map((label, index) => ({ index, label })),
});
const whole = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
const side = fc.integer({ min: 1, max: 9999 });
const CONTROL = { id: 0x00981900, name: "x", flags: [] };
const SEEDED = { seed: 20261223, numRuns: 600, includeErrorInReport: true };

async function meaningOf(control, word) {
  const [setting, next] = await settingsOfWords([`x=${word},y=1`]);
  assert.is(next.key.text, "y");
  return resolveValue(control, setting.value);
}

test("set reads whatever get prints as the same value", () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(
        awkward.map((text) => [{ type: "string", min: 0n, max: 99n }, text]),
        fc.tuple(awkward, awkward, fc.nat(1)).map(([a, b, index]) => [menu([a, b]), BigInt(index)]),
        whole.map((number) => [{ type: "integer64" }, number]),
        fc.bigInt(0n, 0xffffffffn).map((mask) => [{ type: "bitmask" }, mask]),
        fc.tuple(whole, whole, whole, whole).map((elements) => [{ type: "integer64", dims: [2, 2] }, elements]),
        fc.tuple(side, side).map(([width, height]) => [{ type: "area" }, { width, height }]),
      ),
      async ([description, value]) => {
        const control = { ...CONTROL, ...description };
        const word = wordFor(control, value);
        assert.not.match(word, /\p{Cc}/u);
        assert.equal(await meaningOf(control, word), value);
      },
    ),
    SEEDED,
  ));

test("each word that completion offers for a menu means its item", () =>
  fc.assert(
    fc.asyncProperty(fc.uniqueArray(awkward, { minLength: 1, maxLength: 3 }), async (labels) => {
      const control = { ...CONTROL, ...menu(labels) };
      for (const [word, label] of valueChoices(control)) {
        assert.is(await meaningOf(control, word), BigInt(labels.indexOf(label)));
      }
    }),
    SEEDED,
  ));

test("completion offers a device's names and values, however the shell splits the word", async () => {
  for (const [line, expected] of [
    ["get bri", "brightness"],
    ["get gain,bri", "gain,brightness"],
    ["set gain=1 bri", "brightness="],
    ["set pix", "pixel_format="],
    [
      "set power_line_frequency=",
      "power_line_frequency=disabled power_line_frequency=50_hz power_line_frequency=60_hz",
    ],
    ["set power_line_frequency =", "disabled 50_hz 60_hz"],
    ["set gain = 1,auto_exposure = m", "manual_mode"],
    ["set gain = 1,bri", "1,brightness="],
    ["set white_balance_automatic = f", "false"],
    ["set gain = m", "min max"],
    ["set gain+ =", ""],
    ["set --save ", ""],
    ["set --sa", "--save"],
  ]) {
    const [command, ...words] = line.split(" ");
    const { stdout, stderr } = await camstate(["--complete", command, ...DEVICE, ...words]);
    assert.is(stderr + stdout.replace(/:.*/g, "").trim().replaceAll("\n", " "), expected, line);
  }
  assert.equal(await camstate(["--complete", "set", "-d", "no-such-file", "b"]), { status: 0, stdout: "", stderr: "" });
});

test.run();
