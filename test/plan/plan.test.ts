import { test } from "uvu";
import * as assert from "uvu/assert";
import { altered, SENSOR, WEBCAM } from "../support/cameras.ts";
import { fileWith } from "../support/files.ts";
import * as K from "../support/firmware.ts";
import { machineWith } from "../support/machine.ts";
import { changes, codes, hasStatus, messages } from "../support/reports.ts";

const OLD_NAMES = {
  "Auto Exposure": { name: "Exposure, Auto" },
  "Exposure Time, Absolute": { name: "Exposure (Absolute)" },
};
const planOn = (controls, settings, options) =>
  machineWith({ controls, ...options }).machine.plan({ controls: settings });
const flagged = (flags, more) => [{ id: 0x0098f900, name: "Thing", initial: 5, flags, ...more }];

test("every spelling of a key works on either kernel, and the plan uses the device's", async () => {
  const keys = [
    "auto_exposure",
    "exposure_auto",
    "Auto Exposure",
    "Exposure, Auto",
    "EXPOSURE-AUTO",
    "V4L2_CID_EXPOSURE_AUTO",
    "0x009A0901",
    "10094849",
  ];
  for (const key of keys) {
    assert.equal(changes(await planOn(WEBCAM, { [key]: "manual" })), [
      "auto_exposure Aperture Priority Mode -> Manual Mode",
    ]);
    assert.equal(changes(await planOn(altered(WEBCAM, OLD_NAMES), { [key]: 1 })), [
      "exposure_auto Aperture Priority Mode -> Manual Mode",
    ]);
  }
});

test("the device's own name wins over a standard one", async () => {
  const controls = [
    { id: 0x00980913, name: "Digital" },
    { id: 0x009a2009, name: "Gain" },
  ];
  assert.is(
    (await planOn(controls, { gain: 1 }, { usb: undefined })).results[0].devices[0].changes[0].id,
    "0x009a2009",
  );
});

test("two keys for one control, and one name for two, are errors that give the IDs", async () => {
  assert.match(
    messages(hasStatus(await planOn(WEBCAM, { focus_auto: 0, "0x009a090c": 0 }), 1)),
    "same control, 0x009a090c",
  );
  const twins = [0x0098c901, 0x0098c902].map((id) => ({ id, name: "Cut Name" }));
  assert.match(messages(hasStatus(await planOn(twins, { cut_name: 1 }), 1)), "0x0098c901 or 0x0098c902");
  assert.match((await machineWith({ controls: twins }).machine.capture()).text, /0x0098c901: 0 +# cut_name/);
});

test("every problem is reported at once, in order, with its place", async () => {
  const profile = fileWith(
    "controls:\n  saturation:\n  focus_absolute: 33\n  brigthness: 1\n  contrast: { valeu: 1 }\n  exposure_absolute: 250\n",
  );
  const { machine, firmware } = machineWith();
  const report = hasStatus(await machine.apply(profile), 1);
  assert.equal(report.diagnostics.map(({ code, source }) => `${code} ${source.line}:${source.column}`).toSorted(), [
    "invalid-setting 2:3",
    "invalid-setting 5:15",
    "out-of-range 3:19",
    "under-automatic 6:3",
    "unknown-control 4:3",
  ]);
  assert.match(messages(report), "Did you mean brightness?");
  assert.match(messages(report), "Add this line to the profile:\nauto_exposure: Manual Mode");
  assert.equal(firmware.writes, []);
});

test("a value under a mode that the profile turns on is skipped with a warning", async () => {
  const report = hasStatus(await planOn(WEBCAM, { focus_auto: true, focus_absolute: 30 }), 0);
  assert.equal([codes(report, "warning"), changes(report)], [["under-automatic"], []]);
});

test("a value that the driver does not flag as inactive is written under its mode, with a warning", async () => {
  const report = hasStatus(
    await planOn(altered(WEBCAM, { "Focus, Absolute": { mode: undefined } }), { focus_absolute: 30 }),
    0,
  );
  assert.equal([codes(report, "warning"), changes(report).length], [["under-automatic"], 1]);
});

test("shutter priority holds the exposure time on uvcvideo only", async () => {
  const controls = altered(WEBCAM, {
    "Auto Exposure": { items: { 1: "Manual Mode", 2: "Shutter Priority Mode", 3: "Aperture Priority Mode" } },
  });
  const settings = { auto_exposure: "shutter", exposure_absolute: 9 };
  assert.is(changes(await planOn(controls, settings)).length, 1);
  assert.is(changes(await planOn(controls, settings, { usb: undefined })).length, 2);
});

test("each flag has its effect", async () => {
  for (const [flags, code] of [
    [K.DISABLED, "disabled"],
    [K.GRABBED, "grabbed"],
    [K.READ_ONLY, "read-only"],
    [K.VOLATILE, "volatile"],
    [K.WRITE_ONLY, "needs-trigger"],
  ]) {
    assert.equal(codes(hasStatus(await planOn(flagged(flags), { thing: 6 }, { usb: undefined }), 1)), [code]);
  }
  assert.equal(codes(hasStatus(await planOn(flagged(K.INACTIVE), { thing: 6 }), 0), "warning"), ["inactive"]);
  assert.equal(codes(hasStatus(await planOn(flagged(K.MODIFY_LAYOUT), { thing: 6 }), 0), "note"), ["modify-layout"]);
  hasStatus(await planOn(flagged(K.VOLATILE | K.EXECUTE_ON_WRITE), { thing: 6 }), 0);
  hasStatus(await planOn(flagged(K.EXECUTE_ON_WRITE), { thing: { value: 5, trigger: true } }), 0);
  assert.equal(codes(await planOn(flagged(0), { thing: { value: 6, trigger: true } })), ["not-an-action"]);
});

test("a value that the control has is no error, and --rewrite leaves it alone", async () => {
  for (const control of [flagged(K.GRABBED), flagged(K.READ_ONLY), flagged(K.VOLATILE), flagged(0, { max: 3 })]) {
    const { machine, firmware } = machineWith({ controls: control });

    hasStatus(await machine.apply({ controls: { thing: 5 } }, { rewrite: true }), 0);
    assert.equal(firmware.writes, []);
  }
});

test("optional skips a control that is missing, disabled or broken, but not a wrong value", async () => {
  const optional = { thing: { value: 6, optional: true } };
  for (const controls of [WEBCAM, flagged(K.DISABLED), flagged(0, { min: 9, max: 1 })]) {
    assert.equal(codes(hasStatus(await planOn(controls, optional, { usb: undefined }), 0), "note"), ["skipped"]);
  }
  hasStatus(await planOn(flagged(0, { max: 5 }), optional), 1);
});

test("an unreadable control is the device's fault, and needs verify: false", async () => {
  const controls = flagged(0, { unreadable: "EIO" });
  assert.match(messages(hasStatus(await planOn(controls, { thing: 6 }), 1)), "device is at fault");
  assert.equal(changes(await planOn(controls, { thing: { value: 6, verify: false } })), ["thing (unknown) -> 6"]);
});

test("a limit that another write moves is checked during apply", async () => {
  const sensor = { usb: undefined };
  const report = hasStatus(
    await planOn(SENSOR, { exposure: 3000, vertical_blanking: 4000, analogue_gain: 1 }, sensor),
    0,
  );
  assert.equal(
    report.results[0].devices[0].changes.map(({ control, checkedDuringApply }) => [control, checkedDuringApply]),
    [
      ["vertical_blanking", undefined],
      ["exposure", true],
      ["analogue_gain", undefined],
    ],
  );
  hasStatus(await planOn(SENSOR, { exposure: 3000, vertical_blanking: 500 }, sensor), 1);
  hasStatus(await planOn(SENSOR, { gain_automatic: false, gain: 999 }, sensor), 1);
});

test("an action is no difference", async () => {
  const { machine } = machineWith({ controls: flagged(K.WRITE_ONLY, { type: K.BUTTON }) });
  const report = hasStatus(
    await machine.plan({ controls: { thing: { trigger: true } } }, { detailedExitCode: true }),
    0,
  );
  assert.equal([report.changed, changes(report)], [false, ["thing  -> press"]]);
});

test("nonsense is not put off until the apply", async () => {
  const controls = altered(WEBCAM, { Contrast: { flags: K.UPDATE }, "White Balance Temperature": { flags: K.UPDATE } });
  hasStatus(await planOn(controls, { contrast: 1, power_line_frequency: "bananas" }), 1);
  hasStatus(
    await planOn(controls, { white_balance_automatic: true, white_balance_temperature: 5000, brightness: 999 }),
    1,
  );
  hasStatus(await planOn(SENSOR, { vertical_blanking: 100, exposure: -5 }, { usb: undefined }), 1);
});

test.run();
