import { test } from "uvu";
import * as assert from "uvu/assert";
import { RETRY_DELAYS_MS } from "../../src/reconcile/retry.ts";
import { altered, WEBCAM } from "../support/cameras.ts";
import { Deployment, failWrites, LONG_MS, WITH_MOVES, writesTo } from "../support/deployment.ts";
import { GRABBED } from "../support/firmware.ts";
import { hasStatus, messages } from "../support/reports.ts";

const desk = (controls) => ({ match: { serial: "A" }, controls });
const PAN = { pan_relative: { value: 1, trigger: true } };

async function watching(controls, options) {
  const machine = new Deployment({ "desk.json": desk(controls) });
  const camera = machine.plug("video0", { serial: "A", controls: WITH_MOVES, ...options });
  const stop = await machine.watch();
  return { machine, camera, stop, value: (name) => camera.firmware.values[name] };
}

test("it applies at the start and to a camera that comes later, and then has no timer", async () => {
  const { machine, camera, stop, value } = await watching({ brightness: 10 });
  assert.is(value("Brightness"), 10);
  machine.unplug(camera);
  const [stranger, again] = [
    machine.plug("video0", { serial: "B" }),
    machine.plug("video2", { serial: "A", port: "1-2" }),
  ];
  await machine.clock.pass();
  assert.equal([stranger.firmware.writes, again.firmware.values.Brightness, machine.clock.timers.size], [[], 10, 0]);
  assert.equal([await stop(), again.openCount, machine.logged("removed").length], [0, 0, 1]);
});

test("drift is corrected in the named controls of that camera alone, and not journalled", async () => {
  const { machine, camera, stop, value } = await watching({ brightness: 10 });
  machine.events.set(camera, "Contrast", 1);
  machine.events.set(camera, "Brightness", 1);
  await machine.clock.pass();
  assert.equal([value("Brightness"), value("Contrast"), machine.logged("corrected").length], [10, 1, 1]);
  await stop();
  await machine.undo();
  assert.is(value("Brightness"), 128);
});

test("a change between the apply and the subscription is corrected", async () => {
  const machine = new Deployment({ "desk.json": desk({ brightness: 10 }) });
  const camera = machine.plug("video0", { serial: "A" });
  await machine.watch(({ event }) => event === "applied" && machine.events.set(camera, "Brightness", 1));
  assert.is(camera.firmware.values.Brightness, 10);
});

test("an edit made while the camera is away outlasts a refused write on arrival", async () => {
  const { machine, camera } = await watching({ brightness: 10 });
  machine.unplug(camera);
  machine.edit("desk.json", desk({ brightness: 20 }));
  await machine.clock.pass(1000);
  const again = machine.plug("video0", { serial: "A" });
  failWrites(again, "Brightness", 1);
  await machine.clock.pass(LONG_MS);
  assert.equal([again.firmware.values.Brightness, machine.logged("failed").length], [20, 1]);
});

test("an edit that the camera cannot take leaves the last good version, until another camera comes", async () => {
  const { machine, camera, value } = await watching({ brightness: 10 });
  machine.edit("desk.json", desk({ brightness: 300 }));
  await machine.clock.pass(LONG_MS);
  machine.events.set(camera, "Brightness", 1);
  await machine.clock.pass();
  assert.equal([value("Brightness"), machine.logged("failed").length], [10, 1]);
  machine.unplug(camera);
  const wider = machine.plug("video0", { serial: "A", controls: altered(WEBCAM, { Brightness: { max: 500 } }) });
  await machine.clock.pass();
  assert.is(wider.firmware.values.Brightness, 300);
});

test("a refused edit that was mended is not applied again when some other camera comes", async () => {
  const { machine } = await watching({ brightness: 10 });
  for (const brightness of [300, 20]) {
    machine.edit("desk.json", desk({ brightness }));
    await machine.clock.pass(1000);
  }
  const said = machine.log.length;
  machine.plug("video2", { serial: "B", port: "1-2" });
  await machine.clock.pass();
  assert.equal(machine.log.slice(said), []);
});

test("the tries are bounded, the last good version is kept meanwhile, and a stream start brings another", async () => {
  const { machine, camera, value } = await watching({ brightness: 10 });
  failWrites(camera, "Contrast", Infinity);
  machine.edit("desk.json", desk({ brightness: 20, contrast: 20 }));
  await machine.clock.pass(200);
  machine.events.set(camera, "Brightness", 1);
  await machine.clock.pass();
  assert.is(value("Brightness"), 10);
  await machine.clock.pass(LONG_MS);
  assert.equal([machine.logged("failed").length, machine.clock.timers.size], [RETRY_DELAYS_MS.length + 1, 0]);
  failWrites(camera, "Contrast", 0);
  machine.events.open(camera);
  await machine.clock.pass(1000);
  assert.equal([value("Brightness"), value("Contrast")], [20, 20]);
});

test("an edit that a running stream blocks is applied when that program closes the camera", async () => {
  const { machine, camera, value } = await watching({ brightness: 10 });
  const program = machine.events.open(camera);
  camera.firmware.named("Contrast").flags = GRABBED;
  machine.edit("desk.json", desk({ contrast: 20 }));
  await machine.clock.pass(LONG_MS);
  camera.firmware.named("Contrast").flags = 0;
  program.close();
  await machine.clock.pass();
  assert.is(value("Contrast"), 20);
});

test("an action is done once for each arrival: after a failed try too, and not for an edit or a correction", async () => {
  const machine = new Deployment({ "desk.json": desk({ brightness: 10, ...PAN }) });
  const camera = machine.plug("video0", { serial: "A", controls: WITH_MOVES });
  failWrites(camera, "Brightness", 1);
  await machine.watch();
  await machine.clock.pass(LONG_MS);
  for (const profile of [desk({ brightness: 20, ...PAN }), undefined, desk({ brightness: 30, ...PAN })]) {
    machine.edit("desk.json", profile);
    machine.events.set(camera, "Brightness", 1);
    await machine.clock.pass(1000);
  }
  assert.equal([camera.firmware.values.Brightness, writesTo(camera, "Pan, Relative")], [30, 1]);
  machine.unplug(camera);
  const again = machine.plug("video0", { serial: "A", controls: WITH_MOVES });
  await machine.clock.pass();
  assert.is(writesTo(again, "Pan, Relative"), 1);
});

test("an open that fails is tried again, whether it is the first look or the lasting one", async () => {
  for (const failing of [1, 2]) {
    const machine = new Deployment({ "desk.json": desk({ brightness: 10 }) });
    const camera = machine.plug("video0", { serial: "A" });
    let opens = 0;
    Object.defineProperty(camera, "openError", { get: () => (++opens === failing ? "EIO" : undefined) });
    await machine.watch();
    assert.is(camera.firmware.values.Brightness, 128);
    await machine.clock.pass(LONG_MS);
    assert.equal([camera.firmware.values.Brightness, machine.clock.timers.size], [10, 0]);
  }
});

test("a control whose mode someone made automatic is named as held, once, and holds up no other", async () => {
  const controls = altered(WEBCAM, { "Auto Exposure": { initial: 1 } });
  const { machine, camera, value } = await watching({ brightness: 10, exposure_time_absolute: 50 }, { controls });
  machine.events.set(camera, "Auto Exposure", 3);
  machine.events.set(camera, "Exposure Time, Absolute", 99);
  for (const brightness of [1, 2]) {
    machine.events.set(camera, "Brightness", brightness);
    await machine.clock.pass();
    assert.is(value("Brightness"), 10);
  }
  assert.equal(
    machine.logged("notice").map((event) => messages(event).split(",")[0]),
    ["exposure_time_absolute is held"],
  );
  machine.events.set(camera, "Auto Exposure", 1);
  await machine.clock.pass();
  assert.equal([value("Exposure Time, Absolute"), machine.logged("failed")], [50, []]);
});

test("a control whose writes the camera refuses holds up no other, and is no fight", async () => {
  const { machine, camera, value } = await watching({ brightness: 10, contrast: 10 });
  failWrites(camera, "Contrast", Infinity);
  machine.events.set(camera, "Contrast", 1);
  machine.events.set(camera, "Brightness", 1);
  await machine.clock.pass();
  assert.is(value("Brightness"), 10);
  for (let round = 0; round < 3; round++) {
    machine.events.set(camera, "Brightness", 1);
    await machine.clock.pass(1000);
  }
  assert.match(messages(machine.logged("failed")[0]), "refused contrast");
  failWrites(camera, "Contrast", 0);
  await machine.clock.pass(LONG_MS);
  assert.equal([value("Brightness"), value("Contrast"), machine.logged("backing-off")], [10, 10, []]);
});

test("it backs off from a fight over one control, and comes back", async () => {
  const { machine, camera, value } = await watching({ brightness: 10, contrast: 10 });
  for (let round = 0; round < 6; round++) {
    machine.events.set(camera, "Brightness", 1);
    await machine.clock.pass(100);
  }
  machine.events.set(camera, "Contrast", 1);
  await machine.clock.pass();
  assert.equal([value("Brightness"), value("Contrast"), machine.logged("backing-off").length], [1, 10, 1]);
  await machine.clock.pass(LONG_MS);
  assert.is(value("Brightness"), 10);
});

test("each arrival and each edit is an apply of its own for undo", async () => {
  const { machine, stop, value } = await watching({ brightness: 10 });
  machine.edit("other.json", { match: { serial: "B" }, controls: { contrast: 5 } });
  const other = machine.plug("video2", { serial: "B", port: "1-2" });
  await machine.clock.pass(1000);
  machine.edit("desk.json", desk({ brightness: 20 }));
  await machine.clock.pass(1000);
  await stop();
  hasStatus(await machine.undo(), 0);
  assert.equal([value("Brightness"), other.firmware.values.Contrast], [10, 5]);
});

test("a file with a wrong setting keeps its device from a broader file, as under apply", async () => {
  const broad = { match: { usb: "1209:0001" }, controls: { contrast: 5 } };
  const machine = new Deployment({
    "all.json": broad,
    "desk.json": desk({ brightness: { value: 1, tolerance: "x" } }),
  });
  const camera = machine.plug("video0", { serial: "A" });
  hasStatus(await machine.apply(machine.folder), 1);
  await machine.watch();
  assert.equal(camera.firmware.writes, []);
  machine.edit("desk.json", desk({ brightness: 1 }));
  await machine.clock.pass(1000);
  assert.equal(camera.firmware.writes, [["Brightness", 1]]);
});

test("a stream that starts long after the open gets a rewrite, and the looking ends with the close", async () => {
  const { machine, camera } = await watching({ brightness: 10 });
  const program = machine.events.open(camera);
  await machine.clock.pass(10_000);
  const before = writesTo(camera, "Brightness");
  await machine.clock.pass(60_000);
  assert.is(writesTo(camera, "Brightness"), before);
  program.stream();
  await machine.clock.pass(1000);
  assert.is(writesTo(camera, "Brightness"), before + 1);
  await machine.clock.pass(60_000);
  program.close();
  await machine.clock.pass(1000);
  assert.equal([writesTo(camera, "Brightness"), machine.clock.timers.size], [before + 1, 0]);
});

test("a listener that throws stops nothing", async () => {
  const machine = new Deployment({ "desk.json": desk({ brightness: 10 }) });
  const camera = machine.plug("video0", { serial: "A" });
  const stop = await machine.watch(() => assert.unreachable("from the listener"));
  assert.equal([camera.firmware.values.Brightness, await stop(), camera.openCount], [10, 0, 0]);
});

test.run();
