import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatValue } from "../../src/control/format.ts";
import { scalar } from "../../src/document/node.ts";
import { resolveMove } from "../../src/plan/values/move.ts";
import { knownVendorControls } from "../../src/vendor/table.ts";
import { altered, WEBCAM } from "../support/cameras.ts";
import { BUTTON, INTEGER64, WRITE_ONLY } from "../support/firmware.ts";
import { machineWith } from "../support/machine.ts";
import { changes, codes, hasStatus, messages } from "../support/reports.ts";

const WITH_ACTIONS = [
  ...WEBCAM,
  { id: 0x009a0904, name: "Pan, Relative", min: -100, max: 100, flags: WRITE_ONLY },
  { id: 0x009a0906, name: "Pan, Reset", type: BUTTON, flags: WRITE_ONLY },
  { id: 0x009a1900, name: "Glow" },
];

test("words, a list with commas and data all set the same, and undo takes it back", async () => {
  for (const settings of [
    ["exposure_time_absolute=400", "auto_exposure=manual", "brightness=100%"],
    "Exposure Time, Absolute=400,exposure_auto=1, V4L2_CID_BRIGHTNESS={ value: max, tolerance: 1 },",
    { exposure_time_absolute: 400, "0x009a0901": { index: 1 }, brightness: 255 },
  ]) {
    const { machine, firmware } = machineWith();
    const before = firmware.values;
    const { kind, changed } = hasStatus(await machine.set(settings), 0);
    assert.equal([kind, changed], ["set", true]);
    assert.equal(firmware.values, { ...before, "Exposure Time, Absolute": 400, "Auto Exposure": 1, Brightness: 255 });
    hasStatus(await machine.undo(), 0);
    assert.equal(firmware.values, before);
  }
});

test("a write that is refused rolls the others back", async () => {
  const { machine, firmware } = machineWith();
  const before = firmware.values;
  firmware.onWrite = (_, { name }) => (name === "Saturation" ? "EIO" : undefined);
  hasStatus(await machine.set("brightness=1,contrast=2,saturation=3"), 4);
  assert.ok(firmware.writes.length > 0);
  assert.equal(firmware.values, before);
});

test("naming an action triggers it, and a button needs no value", async () => {
  for (const [word, expected] of [
    ["pan_reset", "pan_reset  -> press"],
    ["pan_reset=1", "pan_reset  -> press"],
    ["pan_relative=-5", "pan_relative  -> -5"],
  ]) {
    const { machine, firmware } = machineWith({ controls: WITH_ACTIONS });
    assert.equal(changes(hasStatus(await machine.set(word), 0)), [expected]);
    assert.is(firmware.writes.length, 1);
  }
});

for (const [name, from, word, to] of [
  ["Brightness", 128, "brightness+=10", 138],
  ["Brightness", 128, "brightness-=10", 118],
  ["Brightness", 128, "brightness+=-10", 118],
  ["Brightness", 128, "brightness+=0", 128],
  ["Brightness", 128, "brightness+=10%", 154],
  ["Brightness", 128, "brightness-=0.01%", 127],
  ["Brightness", 250, "brightness+=10", 255],
  ["Brightness", 255, "brightness+=10", 255],
  ["Brightness", 5, "brightness-=1e30", 0],
  ["Pan, Absolute", 0, "pan_absolute+=1", 3600],
  ["Pan, Absolute", 0, "pan_absolute-=7200", -7200],
  ["Pan, Absolute", 0, "pan_absolute+=5000", 3600],
  ["Pan, Absolute", 0, "pan_absolute+=6000", 7200],
  ["Pan, Absolute", 100, "pan_absolute+=3600", 3600],
  ["Pan, Absolute", 100, "pan_absolute-=3600", 0],
  ["Auto Exposure", 2, "auto_exposure+=1", 3],
  ["Auto Exposure", 2, "auto_exposure-=1", 1],
  ["Auto Exposure", 3, "auto_exposure-=1", 1],
  ["Power Line Frequency", 0, "power_line_frequency+=1", 1],
  ["Power Line Frequency", 1, "power_line_frequency+=9", 2],
  ["White Balance, Automatic", 1, "white_balance_automatic-=1", 0],
  ["Focus, Absolute", 20, "focus_automatic_continuous=off,focus_absolute+=10", 30],
]) {
  test(`${word} moves ${from} to ${to}`, async () => {
    const { machine, firmware } = machineWith({ controls: altered(WEBCAM, { [name]: { value: from } }) });
    assert.is(hasStatus(await machine.set(word), 0).changed, from !== to);
    assert.is(firmware.values[name], to);
  });
}

test("a vendor setting moves in the order of its list, not of its bytes", () => {
  const [fov] = knownVendorControls("logitech_brio_fov");
  const from = BigInt(fov.items.find(({ label }) => label === "78").index);
  assert.is(formatValue(fov, resolveMove(fov, scalar("1"), 1n, from)), "90");
});

test("a move is exact past 2^53", async () => {
  const controls = [{ id: 0x00981900, name: "Wide", type: INTEGER64, max: 2n ** 62n, value: 2n ** 53n }];
  const { machine } = machineWith({ controls });
  assert.equal(changes(await machine.set("wide+=1")), ["wide 9007199254740992 -> 9007199254740993"]);
});

for (const [line, code, fix] of [
  ["brightness", "usage", "Write brightness=VALUE"],
  ["glow", "invalid-setting", "Write glow=VALUE. It takes 0 to 255"],
  ["brightness 140", "usage", "Did you mean brightness=140?"],
  ["brightness += 5", "usage", "Leave out the spaces: brightness+=5"],
  ["brightness:140", "usage", "Did you mean brightness=140?"],
  ["brightness= 140", "usage", "with no space"],
  ["brightness=", "usage", "with no space"],
  ["=5", "usage", "has no name"],
  ["contrast=1 desk.yaml", "usage", "--save desk.yaml"],
  ["/dev/video0 contrast=1", "usage", "-d /dev/video0"],
  ["contrast=1 brightness=999", "out-of-range", "The nearest value is 255"],
  ["brightness=1,5", "invalid-value", "A comma in a number"],
  ["brightness=null", "invalid-value", "Write a whole number"],
  ["brightness=[1", "syntax", "Close each bracket"],
  ["brightness={valeu:,}", "invalid-setting", "Did you mean value?"],
  ["brightnes=1", "unknown-control", "Did you mean brightness?"],
  ["resolution=640x480", "unknown-control", "Did you mean size?"],
  ["contrast=1,contrast+=2", "duplicate-key", "Keep one"],
  ["contrast=1 Contrast=2", "duplicate-key", "Keep one"],
  ["exposure_time_absolute+=10", "under-automatic", "\nauto_exposure='Manual Mode'"],
  ["focus_absolute=auto", "invalid-value", "\nfocus_automatic_continuous=true"],
  ["brightness+=max", "invalid-value", "how far to move it"],
  ["pan_relative+=1", "invalid-value", "Give it a value with ="],
  ["size=big", "invalid-setting", "1280x720"],
  ["fps+=5", "invalid-setting", "Write fps=VALUE"],
]) {
  test(`set ${line} says how to mend it, and writes nothing`, async () => {
    const { machine, firmware } = machineWith({ controls: WITH_ACTIONS });
    const report = hasStatus(await machine.set(line.split(" ")), 1);
    assert.equal([codes(report), firmware.writes], [[code], []]);
    assert.match(messages(report), fix);
  });
}

test("an error points at its word", async () => {
  const { diagnostics } = await machineWith().machine.set(["contrast=1", "saturation=2,brightness={ value: 999 }"]);
  const { text, column, length } = diagnostics[0].source;
  assert.is(text.slice(column - 1, column - 1 + length), "999");
});

test("with no -d it takes the only device, and with several it asks", async () => {
  const { machine, driver, firmware } = machineWith();
  const other = machine.plug("video1", { port: "1-2" });
  assert.equal(codes(hasStatus(await machine.set("contrast=1"), 1)), ["ambiguous-device"]);
  hasStatus(await machine.set("contrast=1", { device: other }), 0);
  assert.equal([firmware.values.Contrast, other.firmware.values.Contrast], [128, 1]);
  for (const each of [driver, other]) machine.unplug(each);
  hasStatus(await machine.set("contrast=1"), 3);
});

test.run();
