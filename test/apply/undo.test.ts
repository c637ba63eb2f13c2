// Undo, and a rollback, take back what the apply changed and nothing else, and say so when they cannot.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { renderRun } from "../../cli/render/run.ts";
import { altered, SENSOR, WEBCAM } from "../support/cameras.ts";
import { fileWith } from "../support/files.ts";
import { FakeMachine, machineWith } from "../support/machine.ts";
import { codes, hasStatus, messages } from "../support/reports.ts";

const [MODE, EXPOSURE] = ["Auto Exposure", "Exposure Time, Absolute"];
const set = (firmware, values) =>
  Object.entries(values).forEach(([name, value]) => (firmware.named(name).value = value));
const valuesOf = (firmware, ...names) => names.map((name) => firmware.values[name]);
const differing = (report) => report.results[0].devices[0].differences.map(({ control }) => control);

function markInterrupted(machine) {
  const path = join(machine.state, readdirSync(machine.state)[0]);
  writeFileSync(path, readFileSync(path, "utf8").replace('"finished"', '"started"'));
}

test("a control that --rewrite wrote and did not change is not undone", async () => {
  const { machine, firmware } = machineWith();
  await machine.apply({ controls: { brightness: 9, contrast: 128 } }, { rewrite: true });
  set(firmware, { Contrast: 3 });
  hasStatus(await machine.undo(), 0);
  assert.equal(valuesOf(firmware, "Brightness", "Contrast"), [128, 3]);
});

test("an exposure that moved by itself during the apply is not undone, nor is its mode", async () => {
  const { machine, firmware } = machineWith({ usb: undefined });
  firmware.onWrite = () => void set(firmware, { [EXPOSURE]: 300 });
  await machine.apply({ controls: { brightness: 9 } });
  firmware.onWrite = () => undefined;
  set(firmware, { [MODE]: 1, [EXPOSURE]: 50 });
  hasStatus(await machine.undo(), 0);
  assert.equal(valuesOf(firmware, "Brightness", MODE, EXPOSURE), [128, 1, 50]);
});

test("a mode that someone else made automatic stays so, and the value under it is undone", async () => {
  const { machine, firmware } = machineWith({ controls: altered(WEBCAM, { [MODE]: { initial: 1 } }) });
  await machine.apply({ controls: { exposure_time_absolute: 50 } });
  set(firmware, { [MODE]: 3 });
  hasStatus(await machine.undo(), 0);
  assert.equal(valuesOf(firmware, MODE, EXPOSURE), [3, 250]);
});

test("a manual value that the apply gave to an automatic mode comes back, and so does a side effect", async () => {
  const { machine, firmware } = machineWith({ controls: altered(WEBCAM, { [MODE]: { initial: 1 } }) });
  await machine.apply({ controls: { auto_exposure: 3 } });
  set(firmware, { [EXPOSURE]: 999 });
  assert.equal(hasStatus(await machine.undo(), 0).diagnostics, []);
  assert.equal(valuesOf(firmware, MODE, EXPOSURE), [1, 250]);
  const sensor = machineWith({ usb: undefined, controls: altered(SENSOR, { Exposure: { initial: 1400 } }) });
  await sensor.machine.apply({ controls: { vertical_blanking: 100 } });
  hasStatus(await sensor.machine.undo(), 0);
  assert.is(sensor.firmware.values.Exposure, 1400);
});

test("undo gives 5 for a control that could not be read before, and takes back the rest", async () => {
  const { machine, firmware } = machineWith({ controls: altered(WEBCAM, { Contrast: { unreadable: "EPIPE" } }) });
  hasStatus(await machine.apply({ controls: { brightness: 9, contrast: { value: 9, verify: false } } }), 0);
  assert.equal(differing(hasStatus(await machine.undo(), 5)), ["contrast"]);
  assert.is(firmware.values.Brightness, 128);
});

test("a manual value that could not be read, and was given to its automatic mode, gives 5", async () => {
  const controls = altered(WEBCAM, { [MODE]: { initial: 1 }, [EXPOSURE]: { unreadable: "EPIPE" } });
  const { machine } = machineWith({ controls });
  const profile = { controls: { auto_exposure: 3 } };
  assert.equal(differing(hasStatus(await machine.apply(profile, { confirm: async () => false }), 5)), [
    "exposure_time_absolute",
  ]);
  hasStatus(await machine.apply(profile), 0);
  assert.equal(differing(hasStatus(await machine.undo(), 5)), ["exposure_time_absolute"]);
  const refusing = machineWith({ controls });
  refusing.firmware.onWrite = (number) => (number === 1 ? "EPIPE" : undefined);
  hasStatus(await refusing.machine.apply(profile), 4);
});

test("undo names its apply's file and time, and warns of what another journal's apply has moved", async () => {
  const { machine } = machineWith();
  const [mine, file] = [machine.state, fileWith("controls: { brightness: 9, contrast: 9 }")];
  await machine.apply(file);
  machine.state = `${mine}-root`;
  await machine.apply({ controls: { brightness: 50 } });
  machine.state = mine;
  const report = hasStatus(await machine.undo(), 0);
  assert.equal(codes(report, "warning"), ["moved-since"]);
  assert.match(messages(report), `brightness has moved from 9 to 50 since ${file} was applied`);
  assert.match(renderRun(report, { colour: false }), /desk\.yaml, applied \d{4}-\d\d-\d\d \d\d:\d\d:\d\d\n/);
});

test("an absent camera gives 3 and holds up no other file, and is undone when it is back", async () => {
  const machine = new FakeMachine();
  const [a, b] = ["A", "B"].map((serial, at) => machine.plug(`video${at}`, { serial, port: `1-${at}` }));
  await machine.apply(["A", "B"].map((serial) => ({ match: { serial }, controls: { brightness: 9 } })));
  machine.unplug(b);
  hasStatus(await machine.undo(), 3);
  assert.is(a.firmware.values.Brightness, 128);
  const back = machine.plug("video1", {
    serial: "B",
    port: "1-1",
    controls: altered(WEBCAM, { Brightness: { value: 9 } }),
  });
  hasStatus(await machine.undo(), 0);
  assert.is(back.firmware.values.Brightness, 128);
});

test("a rollback after the wait for a confirmation leaves what another program changed meanwhile", async () => {
  for (const [usb, isConfirmed] of [
    [undefined, false],
    [undefined, true],
    ["1209:0001", false],
  ]) {
    const { machine, firmware } = machineWith({ usb });
    const confirm = async () => (set(firmware, { Contrast: 3, Saturation: 3 }), isConfirmed);
    hasStatus(await machine.apply({ controls: { brightness: 9, saturation: 128 } }, { confirm, rewrite: true }), 4);
    assert.equal(valuesOf(firmware, "Brightness", "Contrast", "Saturation"), [128, 3, 3]);
  }
});

test("a re-apply that finds nothing to change ends the warning of an interruption, and keeps the way back", async () => {
  const { machine, firmware } = machineWith();
  const profile = { controls: { brightness: 9 } };
  await machine.apply(profile);
  markInterrupted(machine);
  assert.equal(codes(await machine.plan(profile), "warning"), ["was-interrupted"]);
  hasStatus(await machine.apply(profile), 0);
  assert.equal((await machine.plan(profile)).diagnostics, []);
  hasStatus(await machine.undo(), 0);
  assert.is(firmware.values.Brightness, 128);
});

test("the undo of an interrupted apply leaves the controls that it could not have reached", async () => {
  const { machine, firmware } = machineWith({ usb: undefined });
  firmware.onWrite = () => void cpSync(machine.state, `${machine.state}.then`, { recursive: true });
  await machine.apply({ controls: { brightness: 9 } });
  firmware.onWrite = () => undefined;
  machine.state = `${machine.state}.then`;
  set(firmware, { Contrast: 3 });
  hasStatus(await machine.undo(), 0);
  assert.equal(valuesOf(firmware, "Brightness", "Contrast"), [128, 3]);
});

test("an undo that waited for an apply takes back that apply, and names it", async () => {
  const { machine, driver, firmware } = machineWith();
  await machine.apply({ controls: { brightness: 9 } });
  const [later, { sleep }] = [fileWith("controls: { contrast: 9 }", "later.yaml"), machine.clock];
  driver.lockedBy = "another camstate";
  machine.clock.sleep = async () => {
    [machine.clock.sleep, driver.lockedBy] = [sleep, undefined];
    await machine.apply(later);
  };
  assert.is(hasStatus(await machine.undo(), 0).results[0].file, later);
  assert.equal(valuesOf(firmware, "Brightness", "Contrast"), [9, 128]);
});

test("an onWait that throws changes nothing, and leaves nothing open or locked", async () => {
  const { machine, driver } = machineWith({ controls: altered(WEBCAM, { Brightness: { lateMs: 1000 } }) });
  const options = { onWait: () => assert.unreachable("from the listener") };
  hasStatus(await machine.apply({ controls: { brightness: 9 } }, options), 0);
  driver.lockedBy = "another camstate";
  assert.equal(codes(hasStatus(await machine.undo(options), 1)), ["locked"]);
  assert.is(driver.openCount, 0);
});

test("when one device fails, the others of its file make no further write", async () => {
  const machine = new FakeMachine();
  const [failing, slow] = [0, 1].map((at) => machine.plug(`video${at}`, { port: `1-${at}` }));
  failing.firmware.onWrite = (number) => (number === 1 ? "EPIPE" : undefined);
  slow.firmware.onWrite = (number) => (number <= 3 ? "EBUSY" : undefined);
  const devices = [
    { match: { port: "1-0" }, controls: { brightness: 9 } },
    { match: { port: "1-1" }, controls: { auto_exposure: 1, brightness: 9 } },
  ];
  hasStatus(await machine.apply({ devices }), 4);
  assert.equal(
    slow.firmware.writes.filter(([name]) => name === "Brightness"),
    [],
  );
});

test.run();
