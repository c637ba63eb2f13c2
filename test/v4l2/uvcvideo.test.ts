// What uvcvideo does on kernels that the rig does not boot, as read from their source.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { altered, WEBCAM } from "../support/cameras.ts";
import { fileWith } from "../support/files.ts";
import { DISABLED } from "../support/firmware.ts";
import { machineWith } from "../support/machine.ts";
import { codes, hasStatus, messages } from "../support/reports.ts";
import { camstate } from "../support/cli.ts";

const controls = altered(WEBCAM, { Contrast: { flags: DISABLED }, "Power Line Frequency": { flags: DISABLED } });

test("a control that is flagged disabled after a failed range query is set, checked, shown and captured", async () => {
  const { machine, firmware } = machineWith({ controls });
  const report = hasStatus(await machine.apply({ controls: { contrast: 9, power_line_frequency: "50 Hz" } }), 0);
  assert.match(messages(report), /could not check the range of contrast\n.*replug/);
  assert.equal([firmware.values.Contrast, firmware.values["Power Line Frequency"]], [9, 1]);
  assert.equal(codes(hasStatus(await machine.apply({ controls: { contrast: 999 } }), 4)), ["read-back"]);
  assert.match((await machine.capture()).text, "  contrast: 9\n");
  const snapshot = fileWith(JSON.stringify(await machine.show()), "snapshot.json");
  assert.match((await camstate(["show", "-d", snapshot])).stdout, /contrast +9\n +the driver failed to read its range/);
});

test("another driver's disabled control is still refused", async () => {
  const { machine } = machineWith({ controls, usb: undefined });
  assert.equal(codes(hasStatus(await machine.apply({ controls: { contrast: 9 } }), 1)), ["disabled"]);
});

test("a lack of power is named, with its cure", async () => {
  const { machine, firmware } = machineWith();
  firmware.onWrite = (number) => (number === 1 ? "EREMOTE" : undefined);
  assert.match(messages(await machine.apply({ controls: { contrast: 9 } })), /\(EREMOTE\)\n.*powered hub/);
});

test("before Linux 5.16, the first control of a failed write is not blamed", async () => {
  for (const [version, blame] of [
    [0x050f63, "refused one of brightness and contrast"],
    [0x051000, "refused brightness = 9"],
  ]) {
    const { machine, firmware } = machineWith({ version });
    firmware.onWrite = (number) => (number === 1 ? "EPIPE" : undefined);
    assert.match(messages(await machine.apply({ controls: { brightness: 9, contrast: 9 } })), blame);
  }
});

test("a value whose mode cannot be read is refused, unless the profile writes both unchecked", async () => {
  const { machine, firmware } = machineWith({ controls: altered(WEBCAM, { "Auto Exposure": { unreadable: "EIO" } }) });
  for (const exposure_time_absolute of [250, 400]) {
    assert.match(
      messages(hasStatus(await machine.apply({ controls: { exposure_time_absolute } }), 1)),
      "its mode auto_exposure cannot be read",
    );
  }
  assert.equal(firmware.writes, []);
  const unchecked = (value) => ({ value, verify: false });
  hasStatus(
    await machine.apply({ controls: { auto_exposure: unchecked(1), exposure_time_absolute: unchecked(400) } }),
    0,
  );
  assert.is(firmware.values["Exposure Time, Absolute"], 400);
});

test.run();
