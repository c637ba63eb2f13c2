import { test } from "uvu";
import * as assert from "uvu/assert";
import { REAL_CLOCK } from "../../src/apply/context.ts";
import { altered, SENSOR, WEBCAM } from "../support/cameras.ts";
import * as K from "../support/firmware.ts";
import { FakeMachine, machineWith } from "../support/machine.ts";
import { codes, hasStatus, messages } from "../support/reports.ts";

const MANUAL = {
  controls: { focus_absolute: 30, focus_auto: false, exposure_absolute: 250, auto_exposure: "manual", brightness: 9 },
};
const BUTTON = { id: 0x009a091c, name: "Auto Focus, Start", type: K.BUTTON, flags: K.WRITE_ONLY };
const webcamWith = (changes) => machineWith({ controls: altered(WEBCAM, changes) });
const PORTS = ["1-1", "1-2"];
const rig = (ports, brightness) => ({ devices: ports.map((port) => ({ match: { port }, controls: { brightness } })) });

function twoCameras() {
  const machine = new FakeMachine();
  return { machine, cameras: PORTS.map((port, at) => machine.plug(`video${2 * at}`, { port })) };
}
const differences = (report) =>
  report.results[0].devices
    .flatMap((device) => device.differences ?? [])
    .map(({ control, before, now }) => `${control} ${before} ${now}`);

test("modes go to manual first, a released value is written though it reads right, and actions come last", async () => {
  const { machine, firmware } = machineWith({
    controls: [...altered(WEBCAM, { "White Balance, Automatic": { initial: 0 } }), BUTTON],
  });
  hasStatus(
    await machine.apply({
      controls: {
        auto_focus_start: { trigger: true },
        white_balance_automatic: true,
        ...MANUAL.controls,
        contrast: 128,
      },
    }),
    0,
  );
  assert.equal(
    firmware.writes.map(([name]) => name),
    [
      "Auto Exposure",
      "Focus, Automatic Continuous",
      "Brightness",
      "Exposure Time, Absolute",
      "Focus, Absolute",
      "White Balance, Automatic",
      "Auto Focus, Start",
    ],
  );
});

test("--rewrite writes what reads right, and is no change", async () => {
  const { machine, firmware } = machineWith();
  assert.is((await machine.apply({ controls: { brightness: 128 } }, { rewrite: true })).changed, false);
  assert.equal(firmware.writes, [["Brightness", 128]]);
});

test("pan takes a named tilt along", async () => {
  const { machine, firmware } = machineWith();
  await machine.apply({ controls: { pan_absolute: 3600, tilt_absolute: 0 } });
  assert.equal(firmware.writes, [
    ["Pan, Absolute", 3600],
    ["Tilt, Absolute", 0],
  ]);
});

test("a refusal names the control, and everything returns", async () => {
  const { machine, firmware } = machineWith();
  const before = firmware.values;
  firmware.onWrite = (_, { name }) => (name === "Focus, Absolute" ? "EPIPE" : undefined);
  assert.match(messages(hasStatus(await machine.apply(MANUAL), 4)), "refused focus_absolute = 30 (EPIPE)");
  assert.equal(firmware.values, before);
});

test("not ready is retried, a bounded number of times", async () => {
  const { machine, firmware } = machineWith();
  firmware.onWrite = (number) => (number <= 3 ? "EBUSY" : undefined);
  hasStatus(await machine.apply({ controls: { brightness: 1 } }), 0);
  firmware.onWrite = () => "EBUSY";
  assert.match(messages(hasStatus(await machine.apply({ controls: { brightness: 2 } }), 4)), "stayed busy");
  assert.ok(firmware.writes.length < 30);
});

test("a control that a stream grabs after the plan is named as such", async () => {
  const { machine, firmware } = machineWith();
  firmware.onWrite = () => void (firmware.named("Brightness").flags |= K.GRABBED);
  assert.equal(codes(hasStatus(await machine.apply(MANUAL), 4)), ["grabbed"]);
});

test("a rounded write shows both values and offers a tolerance, which then holds", async () => {
  const { machine, firmware } = webcamWith({ Brightness: { roundTo: 8 } });
  assert.match(
    messages(hasStatus(await machine.apply({ controls: { brightness: 13 } }), 4)),
    /reads 8 .* after 13[^]*tolerance: 5/,
  );
  assert.is(firmware.values.Brightness, 128);
  const tolerant = { controls: { brightness: { value: 13, tolerance: 5 } } };
  hasStatus(await machine.apply(tolerant), 0);
  assert.is((await machine.apply(tolerant)).changed, false);
  hasStatus(await machine.apply({ controls: { brightness: { value: 23, verify: false } } }), 0);
});

test("a slow motor is waited for, visibly; an ignored write is not waited for for ever", async () => {
  const { machine } = webcamWith({ "Pan, Absolute": { lateMs: 3000 }, Contrast: { ignores: true } });
  const waits = [];
  hasStatus(await machine.apply({ controls: { pan_absolute: 3600 } }, { onWait: (message) => waits.push(message) }), 0);
  assert.match(waits.join(), "pan_absolute");
  assert.equal(codes(hasStatus(await machine.apply({ controls: { contrast: 1 } }), 4)), ["read-back"]);
});

test("a motor that still reports its old position is sent back, or listed when it cannot be", async () => {
  for (const [lastRefused, status, position] of [
    [2, 4, 0],
    [Infinity, 5, 3600],
  ]) {
    const { machine, firmware } = webcamWith({
      "Pan, Absolute": { lateMs: 1200 },
      "Focus, Automatic Continuous": { initial: 0 },
    });
    firmware.onWrite = (number) => (number >= 2 && number <= lastRefused ? "EPIPE" : undefined);
    const report = hasStatus(await machine.apply({ controls: { pan_absolute: 3600, focus_auto: true } }), status);
    assert.is(firmware.values["Pan, Absolute"], position);
    assert.equal(differences(report), status === 5 ? ["pan_absolute 0 3600"] : []);
  }
});

test("a write that timed out cannot be called restored while the camera stays silent", async () => {
  const { machine, firmware } = machineWith();
  firmware.onWrite = () => "ETIMEDOUT";
  assert.equal(differences(hasStatus(await machine.apply({ controls: { brightness: 1 } }), 5)), [
    "brightness 128 (unknown)",
  ]);
});

test("an unplug gives status 5 and one sentence", async () => {
  const { machine, firmware } = machineWith();
  firmware.onWrite = (number) => (number === 2 ? "ESHUTDOWN" : undefined);
  const report = hasStatus(await machine.apply(MANUAL), 5);
  assert.equal([codes(report), report.changed], [["unplugged"], true]);
});

test("a sensor's exposure is checked against its new range, and comes back after a side effect", async () => {
  const { machine, firmware } = machineWith({ controls: SENSOR, usb: undefined });
  hasStatus(await machine.apply({ controls: { exposure: "max", vertical_blanking: 4000 } }), 0);
  assert.is(firmware.values.Exposure, 5000);
  assert.match(
    messages(hasStatus(await machine.apply({ controls: { exposure: 5000, vertical_blanking: 100 } }), 4)),
    "4 to 1100",
  );
  assert.equal([firmware.values.Exposure, firmware.values["Vertical Blanking"]], [5000, 4000]);
  assert.equal(codes(await machine.apply({ controls: { vertical_blanking: 100 } }), "note"), ["side-effect"]);
});

test("an action that fails rolls the state back, and is not repeated", async () => {
  const { machine, firmware } = machineWith({ controls: [...WEBCAM, BUTTON] });
  firmware.onWrite = (_, { type }) => (type === K.BUTTON ? "EPIPE" : undefined);
  hasStatus(await machine.apply({ controls: { brightness: 1, auto_focus_start: { trigger: true } } }), 4);
  assert.equal(firmware.writes, [
    ["Brightness", 1],
    ["Auto Focus, Start", 1],
    ["Brightness", 128],
  ]);
});

test("one file is one transaction across its devices", async () => {
  const { machine, cameras } = twoCameras();
  const [left, right] = cameras;
  const before = left.firmware.values;
  right.firmware.onWrite = (number) => (number === 4 ? "EPIPE" : undefined);
  hasStatus(await machine.apply({ devices: PORTS.map((port) => ({ match: { port }, ...MANUAL })) }), 4);
  assert.ok(left.firmware.writes.length > 0);
  assert.equal([left.firmware.values, right.firmware.values], [before, before]);
});

test("a locked device is waited for, for a bounded time", async () => {
  const { machine, driver, firmware } = machineWith();
  const rival = driver.open();
  rival.tryLock();
  assert.equal(codes(hasStatus(await machine.apply(MANUAL), 1)), ["locked"]);
  assert.equal(firmware.writes, []);
  hasStatus(await machine.apply(MANUAL, { onWait: () => rival.unlock() }), 0);
});

test("devices are locked in one order, whichever the file names first", async () => {
  for (const ports of [PORTS, PORTS.toReversed()]) {
    const { machine, cameras } = twoCameras();
    const rival = cameras[1].open();
    rival.tryLock();
    const heldWhileWaiting = [];
    const onWait = () => (heldWhileWaiting.push(cameras[0].lockedBy !== undefined), rival.unlock());
    hasStatus(await machine.apply(rig(ports, 1), { onWait }), 0);
    assert.equal(heldWhileWaiting, [true]);
  }
});

test("rivals that name two devices in opposite orders both finish", async () => {
  const { machine, cameras } = twoCameras();
  // The holder reads real files, and a virtual clock would let the waiter's time run out meanwhile.
  machine.clock = REAL_CLOCK;
  for (const report of await Promise.all([machine.apply(rig(PORTS, 1)), machine.apply(rig(PORTS.toReversed(), 2))])) {
    hasStatus(report, 0);
  }
  assert.is(cameras[0].firmware.values.Brightness, cameras[1].firmware.values.Brightness);
});

test("a change is kept only when confirmed, and nobody is asked when nothing changes", async () => {
  const { machine, firmware } = machineWith();
  const profile = { controls: { brightness: 1 } };
  const seen = [];
  const answer = (kept) => async () => (seen.push(firmware.values.Brightness), kept);
  assert.equal(codes(hasStatus(await machine.apply(profile, { confirm: answer(false) }), 4)), ["not-confirmed"]);
  assert.is(firmware.values.Brightness, 128);
  hasStatus(await machine.apply(profile, { confirm: answer(true) }), 0);
  hasStatus(await machine.apply(profile, { confirm: answer(false) }), 0);
  assert.equal(seen, [1, 1]);
});

test("a hidden value that cannot be written back is listed", async () => {
  const { machine, firmware } = webcamWith({ "Exposure Time, Absolute": { value: 0 } });
  firmware.onWrite = (_, { name }) => (name === "Focus, Absolute" ? "EPIPE" : undefined);
  assert.equal(differences(hasStatus(await machine.apply(MANUAL), 5)), ["exposure_time_absolute 0 3"]);
});

test("a value that is lost while a motor is awaited, or before the confirmation, fails the apply", async () => {
  const { machine, firmware } = webcamWith({ "Pan, Absolute": { lateMs: 1200 } });
  const lose = () => (firmware.named("Brightness").value = 128);
  hasStatus(await machine.apply({ controls: { pan_absolute: 3600, brightness: 5 } }, { onWait: lose }), 4);
  hasStatus(await machine.apply({ controls: { brightness: 5 } }, { confirm: async () => Boolean(lose()) }), 4);
  hasStatus(
    await machine.apply({ controls: { brightness: 5 } }, { confirm: async () => (firmware.unplugged = true) }),
    5,
  );
});

test("an action waits for the confirmation, and is listed when the device goes during it", async () => {
  const { machine, firmware } = machineWith({ controls: [BUTTON] });
  const profile = { controls: { auto_focus_start: { trigger: true } } };
  hasStatus(await machine.apply(profile, { confirm: async () => false }), 4);
  assert.equal(firmware.writes, []);
  firmware.onWrite = () => "ESHUTDOWN";
  assert.equal(differences(hasStatus(await machine.apply(profile), 5)), ["auto_focus_start (unknown) (unknown)"]);
});

test.run();
