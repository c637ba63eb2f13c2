import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { capture, plan, schema, show } from "../../src/index.ts";
import { toJson } from "../../src/text/escape.ts";
import { altered, WEBCAM } from "../support/cameras.ts";
import { camstate } from "../support/cli.ts";
import { fileWith, RECORDED_WEBCAM } from "../support/files.ts";
import { machineWith } from "../support/machine.ts";
import { codes, hasStatus, messages } from "../support/reports.ts";

const snapshotOf = (device, controls) =>
  fileWith(toJson({ version: 1, kind: "snapshot", device, controls }), "device.json");
// oxlint-disable-next-line no-control-regex
const CONTROL_CHARACTER = /[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]/;

test("capture is the same after renumbering and while a value moves by itself", async () => {
  const { machine, driver } = machineWith({ serial: "00120034" });
  const { text } = await machine.capture();
  machine.unplug(driver);
  machine.plug("video6", {
    serial: "00120034",
    port: "1-3",
    controls: altered(WEBCAM, { "Exposure Time, Absolute": { value: 77 } }),
  });
  assert.is((await machine.capture()).text, text);
  assert.equal(parse(text).match, { usb: "1209:0001", serial: "00120034" });
  assert.match(text, /power_line_frequency: 60 Hz +# Disabled \(0\), 50 Hz \(1\) or 60 Hz \(2\)/);
});

test("--changed keeps what differs from the defaults, with the mode that a value needs", async () => {
  const changes = {
    Contrast: { value: 1 },
    "Focus, Automatic Continuous": { initial: 0 },
    "Focus, Absolute": { value: 5 },
  };
  const { text } = await machineWith({ controls: altered(WEBCAM, changes) }).machine.capture({ changed: true });
  assert.equal(parse(text).controls, { contrast: 1, focus_absolute: 5, focus_automatic_continuous: false });
});

test("whatever a device calls things, its capture names the same state and stays text", async () => {
  const text = fc.oneof(
    fc.string({ unit: "binary", maxLength: 8 }),
    fc.constantFrom(
      "null",
      "on",
      "default",
      "4",
      "010",
      "1.0",
      " a",
      "a: b",
      "#",
      "\n",
      "\u001b[2J",
      "\u009b",
      "\u00a0",
      "<<",
      "__proto__",
      "50 Hz",
      "50hz",
      "-",
      "0x00980900",
    ),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(text, { minLength: 7, maxLength: 7 }),
      fc.nat(2),
      fc.constantFrom("yaml", "json"),
      async ([card, name, other, string, ...labels], value, format) => {
        const items = labels.map((label, index) => ({ index, label }));
        const device = (index, content) =>
          snapshotOf({ card: card.replaceAll("\0", "") }, [
            { id: "0x0098f901", name, type: "menu", flags: [], min: 0, max: 2, items, value: index },
            { id: "0x0098f902", name: other, type: "string", flags: [], min: 0, max: 99, value: content },
          ]);
        const clean = string.replaceAll("\0", "");
        const captured = hasStatus(await capture({ device: device(value, clean), format }), 0).text;
        const [profile, scrambled] = [fileWith(captured, `p.${format}`), device((value + 1) % 3, `${clean}x`)];
        const report = hasStatus(await plan({ profiles: [profile], device: scrambled }), 0);
        assert.equal(
          report.results[0].devices[0].changes.map(({ to }) => to),
          [value, clean],
        );
        const printed = [await camstate(["show", "-d", scrambled]), await camstate(["plan", profile, "-d", scrambled])];
        assert.not.match(captured + printed.map(({ stdout, stderr }) => stdout + stderr).join(""), CONTROL_CHARACTER);
        assert.is(printed[1].stdout.split("\n").length, 5);
      },
    ),
    { seed: 11, numRuns: Number(process.env.RUNS ?? 120), includeErrorInReport: true },
  );
});

test("a 64-bit value is exact in both formats and in a snapshot", async () => {
  const device = snapshotOf({}, [
    { id: "0x0098f901", name: "Wide", type: "integer64", flags: [], value: "9007199254740993" },
  ]);
  assert.match((await capture({ device })).text, "wide: 9007199254740993");
  assert.match((await capture({ device, format: "json" })).text, '"wide": "9007199254740993"');
  assert.is((await show({ device })).controls[0].value, "9007199254740993");
});

test("a damaged snapshot is refused with its line, and a later version by name", async () => {
  const text = readFileSync(RECORDED_WEBCAM, "utf8");
  const damaged = hasStatus(await show({ device: fileWith(text.replace('"max": 255', '"max": "lots"'), "s.json") }), 1);
  assert.match(damaged.diagnostics[0].source.text, "lots");
  assert.match(
    messages(await show({ device: fileWith(text.replace('"version": 1', '"version": 7'), "s.json") })),
    "version 7",
  );
  assert.equal(codes(await show({ device: fileWith('{ "controls": {} }', "s.json") })), ["wrong-kind"]);
  hasStatus(await show({ device: fileWith(Buffer.from(`\ufeff// note\r\n${text}`, "utf16le"), "s.json") }), 0);
});

test("a device's schema knows its names, ranges and items", async () => {
  const accepts = new Ajv({ allowUnionTypes: true, strictTypes: false, strictRequired: false }).compile(
    JSON.parse((await schema({ device: RECORDED_WEBCAM })).text),
  );
  assert.ok(accepts(parse((await capture({ device: RECORDED_WEBCAM })).text)));
  const good = [
    { gain: "25%" },
    { auto_exposure: "manual" },
    { focus_absolute: { value: 30, optional: true } },
    { gain: null },
    { focus_auto: false },
  ];
  const bad = [
    { gain: 256 },
    { focus_absolute: 33 },
    { auto_exposure: 2 },
    { power_line_frequency: "70 Hz" },
    { gain: { value: -1 } },
  ];
  assert.equal(
    [...good, ...bad].map((controls) => accepts({ controls })),
    [...good.map(() => true), ...bad.map(() => false)],
  );
});

test.run();
