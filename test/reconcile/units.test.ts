import { test } from "uvu";
import * as assert from "uvu/assert";
import { onResume, untilApplied } from "../../src/service/tasks.ts";
import { Deployment, failWrites, WITH_MOVES, writesTo } from "../support/deployment.ts";
import { codes, messages } from "../support/reports.ts";

const MOVES = { pan_relative: { value: 1, trigger: true }, zoom_relative: { value: 1, trigger: true } };
const profile = (match, controls = { brightness: 10 }) => ({ match, controls });
const ordering = (machine, name) => machine.unit(untilApplied(name, machine.unitContext));

test("a profile's unit fails while another file overrides it, and names that file", async () => {
  const machine = new Deployment({ "desk.json": profile({ usb: "1209:0001" }), "mine.json": profile({ serial: "A" }) });
  const camera = machine.plug("video0", { serial: "A" });
  assert.equal([await ordering(machine, "desk"), camera.firmware.writes], [1, []]);
  assert.match(messages(machine.reports[0]), "mine.json");
  machine.plug("video2", { serial: "B", port: "1-2" });
  assert.is(await ordering(machine, "desk"), 0);
});

test("a profile's unit fails when its file is left out, as a base or as a possible one", async () => {
  for (const other of [{ extends: "missing.json" }, { extends: "desk.json", match: { serial: "B" } }]) {
    const machine = new Deployment({ "desk.json": { controls: { brightness: 10 } }, "other.json": other });
    assert.is(await ordering(machine, "desk"), 1);
  }
});

test("a profile's unit waits for its camera, and gives 3 when none comes", async () => {
  const machine = new Deployment({ "desk.json": profile({ serial: "A" }), "broken.json": { extends: "missing.json" } });
  assert.is(await ordering(machine, "desk"), 3);
  const status = untilApplied("desk", machine.unitContext);
  await machine.clock.pass(30_000);
  const camera = machine.plug("video0", { serial: "A" });
  assert.equal([await machine.unit(status), camera.firmware.values.Brightness], [0, 10]);
});

test("tries repeat no move that was made, and make the one that was refused", async () => {
  const machine = new Deployment({ "desk.json": profile({ serial: "A" }, MOVES) });
  const camera = machine.plug("video0", { serial: "A", controls: WITH_MOVES });
  failWrites(camera, "Zoom, Relative", 2);
  assert.is(await machine.unit(machine.announce(camera)), 0);
  assert.equal([writesTo(camera, "Pan, Relative"), writesTo(camera, "Zoom, Relative")], [1, 3]);
});

test("a move that got no answer is not sent again, and the log says so", async () => {
  const machine = new Deployment({ "desk.json": profile({ serial: "A" }, { ...MOVES, brightness: 10 }) });
  const camera = machine.plug("video0", { serial: "A", controls: WITH_MOVES });
  failWrites(camera, "Pan, Relative", Infinity, "ETIMEDOUT");
  await machine.unit(machine.announce(camera));
  assert.equal([writesTo(camera, "Pan, Relative"), camera.firmware.values.Brightness], [1, 10]);
  assert.equal(codes(machine.reports.at(-1), "warning"), ["action-unsure"]);
});

test("two cameras of one file that come together each move once", async () => {
  const machine = new Deployment({ "rig.json": { devices: ["A", "B"].map((serial) => profile({ serial }, MOVES)) } });
  const cameras = ["A", "B"].map((serial, at) =>
    machine.plug(`video${at}`, { serial, port: `1-${at}`, controls: WITH_MOVES }),
  );
  for (const camera of cameras) assert.is(await machine.unit(machine.announce(camera)), 0);
  assert.equal(
    cameras.map((camera) => writesTo(camera, "Pan, Relative")),
    [1, 1],
  );
});

test("a profile with no match fails neither a codec's unit nor that of a node with no controls", async () => {
  const machine = new Deployment({ "any.json": { controls: { brightness: 10 } } });
  const board = [
    machine.plug("video10", { usb: undefined, port: "codec", caps: 0x4000 }),
    machine.plug("video13", { usb: undefined, port: "isp", controls: [] }),
  ];
  const statuses = () => machine.unit(Promise.all(board.map((node) => machine.announce(node))));
  assert.equal(await statuses(), [0, 0]);
  board.push(machine.plug("video0"));
  assert.equal(await statuses(), [0, 0, 0]);
  assert.equal(
    board.map(({ firmware }) => firmware.writes.length),
    [0, 0, 1],
  );
  assert.equal(
    machine.reports.flatMap((report) => codes(report)),
    [],
  );
});

test("an action that is not due brings no word about null", async () => {
  const controls = [{ id: 0x0098f900, name: "Wiper", type: 4, flags: 0x40 }];
  const machine = new Deployment({ "desk.json": profile({ serial: "A" }, { wiper: { trigger: true } }) });
  const camera = machine.plug("video0", { serial: "A", controls });
  assert.is(await machine.unit(onResume(machine.unitContext)), 0);
  assert.equal([machine.reports[0].diagnostics, camera.firmware.writes], [[], []]);
});

test("a unit that is stopped does not sit out the wait for its next try", async () => {
  const machine = new Deployment({ "desk.json": profile({ serial: "A" }) });
  failWrites(machine.plug("video0", { serial: "A" }), "Brightness", 1);
  const stop = new AbortController();
  const status = onResume({ ...machine.unitContext, signal: stop.signal });
  await machine.clock.pass();
  stop.abort();
  assert.equal([await status, machine.clock.timers.size], [4, 0]);
});

test.run();
