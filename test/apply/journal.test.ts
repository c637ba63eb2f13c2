import { cpSync, readdirSync, readFileSync, mkdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { stateFolder } from "../../src/apply/journal.ts";
import { altered, WEBCAM } from "../support/cameras.ts";
import { fileWith } from "../support/files.ts";
import { FakeMachine, machineWith } from "../support/machine.ts";
import { codes, hasStatus, messages, schemaValidator } from "../support/reports.ts";

const MANUAL = { controls: { focus_auto: false, focus_absolute: 30, brightness: 9 } };
const journalPath = (machine) => join(machine.state, readdirSync(machine.state)[0]);
const journalText = (machine) => readFileSync(journalPath(machine), "utf8");

/** Leaves the disk and the camera as a SIGKILL just after the second write would. */
async function killed(machine, firmware) {
  let values;
  firmware.onWrite = (number) => {
    if (number !== 3) return;
    cpSync(machine.state, `${machine.state}.then`, { recursive: true });
    values = firmware.values;
  };
  await machine.apply(MANUAL);
  cpSync(`${machine.state}.then`, machine.state, { recursive: true });
  for (const [name, value] of Object.entries(values)) firmware.named(name).value = value;
}

test("the state before is on disk at the first write", async () => {
  const { machine, firmware } = machineWith();
  let record;
  firmware.onWrite = () => void (record ??= JSON.parse(journalText(machine)));
  await machine.apply(MANUAL);
  assert.ok((await schemaValidator("journal"))(record));
  assert.equal([record.state, record.before.map(({ value }) => value)], ["started", [128, 0, 1]]);
});

test("an interrupted apply is reported, and stays the way back through the next apply", async () => {
  const { machine, firmware } = machineWith();
  const before = firmware.values;
  await killed(machine, firmware);
  assert.equal(codes(await machine.plan(MANUAL), "warning"), ["was-interrupted"]);
  assert.equal(codes(hasStatus(await machine.apply({ controls: { brightness: 50, contrast: 50 } }), 0), "warning"), [
    "was-interrupted",
  ]);
  assert.equal((await machine.plan(MANUAL)).diagnostics, []);
  hasStatus(await machine.undo(), 0);
  assert.equal(firmware.values, before);
});

test("an undo that reaches back past an interrupted apply names that one", async () => {
  const { machine, firmware } = machineWith();
  await killed(machine, firmware);
  const interrupted = JSON.parse(journalText(machine)).file;
  const { results } = hasStatus(await machine.apply(fileWith("controls: { brightness: 50 }", "later.yaml")), 0);
  assert.is.not(results[0].file, interrupted);
  assert.is((await machine.undo()).results[0].file, interrupted);
});

test("an apply that is still running is not called interrupted", async () => {
  const { machine } = machineWith();
  let meanwhile;
  await machine.apply(MANUAL, { confirm: async () => Boolean((meanwhile = await machine.plan(MANUAL))) });
  assert.equal(meanwhile.diagnostics, []);
});

test("an apply that changes nothing, or is rolled back, leaves the journal as it was", async () => {
  const { machine, firmware } = machineWith();
  await machine.apply(MANUAL);
  const text = journalText(machine);
  await machine.apply(MANUAL, { rewrite: true });
  firmware.onWrite = (_, { name }) => (name === "Saturation" ? "EPIPE" : undefined);
  hasStatus(await machine.apply({ controls: { contrast: 1, saturation: 1 } }), 4);
  assert.is(journalText(machine), text);
});

test("undo leaves later changes to other controls alone, and works once", async () => {
  const { machine, firmware } = machineWith({ usb: undefined });
  await machine.apply(MANUAL);
  firmware.named("Contrast").value = 3;
  assert.is(hasStatus(await machine.undo(), 0).changed, true);
  assert.equal([firmware.values.Brightness, firmware.values.Contrast], [128, 3]);
  assert.equal(codes(hasStatus(await machine.undo(), 0), "note"), ["nothing-to-undo"]);
});

test("undo reaches a hidden value after someone turned its mode back on", async () => {
  const { machine, firmware } = machineWith();
  const before = firmware.values;
  await machine.apply(MANUAL);
  firmware.named("Focus, Automatic Continuous").value = 1;
  hasStatus(await machine.undo(), 0);
  assert.equal(firmware.values, before);
});

test("an undo that fails is rolled back, and can be tried again", async () => {
  const { machine, firmware } = machineWith();
  await machine.apply(MANUAL);
  const applied = firmware.values;
  firmware.onWrite = (_, { name }) => (name === "Brightness" ? "EPIPE" : undefined);
  hasStatus(await machine.undo(), 4);
  assert.equal(firmware.values, applied);
  firmware.onWrite = () => undefined;
  assert.is(hasStatus(await machine.undo(), 0).changed, true);
});

test("the journal follows a camera's identity, not its node", async () => {
  const machine = new FakeMachine();
  const first = machine.plug("video0", { serial: "A" });
  await machine.apply(MANUAL);
  machine.unplug(first);
  const stranger = machine.plug("video0", { serial: "B" });
  hasStatus(await machine.undo(), 3);
  const moved = machine.plug("video4", { serial: "A", port: "1-3" });
  for (const { firmware } of [stranger, moved]) firmware.named("Brightness").value = 9;
  hasStatus(await machine.undo(), 0);
  assert.equal([stranger.firmware.values.Brightness, moved.firmware.values.Brightness], [9, 128]);
});

test("twins with one serial keep separate journals, and undo takes back the last command only", async () => {
  const machine = new FakeMachine();
  const twins = ["1-1", "1-2"].map((port, at) => machine.plug(`video${at}`, { serial: "A", port }));
  for (const device of twins) await machine.apply(MANUAL, { device });
  await machine.undo({ device: twins[0] });
  assert.equal(
    twins.map(({ firmware }) => firmware.values.Brightness),
    [128, 9],
  );
  await machine.apply({ match: { serial: "A" }, controls: { brightness: 1 } });
  await machine.undo();
  assert.equal(
    twins.map(({ firmware }) => firmware.values.Brightness),
    [128, 9],
  );
});

test("a damaged journal is an error for undo, and a warning for apply, which keeps the file", async () => {
  for (const damage of [
    (text) => text.slice(0, 90),
    () => "",
    () => "\0\0\0",
    (text) => text.replace('"before"', '"b"'),
  ]) {
    const { machine } = machineWith();
    await machine.apply(MANUAL);
    writeFileSync(journalPath(machine), damage(journalText(machine)));
    assert.equal(codes(hasStatus(await machine.undo(), 1)), ["damaged-journal"]);
    assert.equal(codes(hasStatus(await machine.apply({ controls: { contrast: 1 } }), 0), "warning"), [
      "damaged-journal",
    ]);
    assert.is(readdirSync(machine.state).length, 2);
    assert.is(hasStatus(await machine.undo(), 0).changed, true);
  }
});

test("a journal of a later version is refused by name", async () => {
  const { machine } = machineWith();
  await machine.apply(MANUAL);
  writeFileSync(journalPath(machine), journalText(machine).replace('"version":1', '"version":2'));
  assert.match(messages(hasStatus(await machine.undo(), 1)), "version 2");
});

test("a disk that takes no journal gives a warning, and the apply goes on", async () => {
  const { machine, firmware } = machineWith();
  writeFileSync(machine.state, "");
  assert.equal(codes(hasStatus(await machine.apply(MANUAL), 0), "warning"), ["no-journal"]);
  assert.is(firmware.values.Brightness, 9);
  rmSync(machine.state);
});

test("the journal does not grow without bound, and removes only its own files", async () => {
  const machine = new FakeMachine();
  mkdirSync(machine.state);
  writeFileSync(join(machine.state, "journal-of-mine.json"), "");
  for (let serial = 0; serial < 70; serial++) {
    const camera = machine.plug("video0", { serial: `S${serial}` });
    await machine.apply({ controls: { brightness: 1 } });
    machine.unplug(camera);
  }
  assert.is(readdirSync(machine.state).length, 65);
  assert.ok(readdirSync(machine.state).includes("journal-of-mine.json"));
});

test("the state folder is systemd's, then root's, then the XDG one", () => {
  assert.is(stateFolder({ STATE_DIRECTORY: "/a:/b", XDG_STATE_HOME: "/x" }, 0), "/a");
  assert.is(stateFolder({ XDG_STATE_HOME: "/x" }, 0), "/var/lib/camstate");
  assert.is(stateFolder({ XDG_STATE_HOME: "/x" }, 1000), "/x/camstate");
  assert.match(stateFolder({ XDG_STATE_HOME: "relative" }, 1000), /\/\.local\/state\/camstate$/);
});

test("a twin with the same serial is not taken for the camera that left", async () => {
  const machine = new FakeMachine();
  const [gone, other] = ["1-1", "1-2"].map((port, at) => machine.plug(`video${at}`, { serial: "A", port }));
  const out = join(machine.root, "saved.plan");
  await machine.plan(MANUAL, { device: gone, out });
  await machine.apply(MANUAL, { device: gone });
  machine.unplug(gone);
  hasStatus(await machine.undo(), 3);
  hasStatus(await machine.undo({ device: other }), 0);
  hasStatus(await machine.apply(out), 3);
  assert.equal(other.firmware.writes, []);
});

test("undo finds the last apply after the clock stepped back, and warns of a damaged record", async () => {
  const machine = new FakeMachine();
  const cameras = ["A", "B"].map((serial, at) => machine.plug(`video${at}`, { serial, port: `1-${at}` }));
  await machine.apply(MANUAL, { device: cameras[0] });
  const first = journalPath(machine);
  writeFileSync(first, "damaged");
  utimesSync(first, new Date(), new Date(Date.now() + 3_600_000));
  await machine.apply(MANUAL, { device: cameras[1] });
  assert.equal(codes(hasStatus(await machine.undo(), 0), "warning"), ["damaged-journal"]);
  assert.equal(
    cameras.map(({ firmware }) => firmware.values.Brightness),
    [9, 128],
  );
});

test("an earlier value that breaks the device's limits gives status 5, and the rest is undone", async () => {
  const controls = altered(WEBCAM, { Brightness: { min: 1, value: 0 }, "Focus, Absolute": { value: 999 } });
  const { machine, firmware } = machineWith({ controls });
  await machine.apply({ controls: { ...MANUAL.controls, contrast: 1 } });
  const report = hasStatus(await machine.undo(), 5);
  assert.equal(
    report.results[0].devices[0].differences.map(({ control }) => control),
    ["brightness", "focus_absolute"],
  );
  assert.equal([firmware.values.Contrast, firmware.values["Focus, Automatic Continuous"]], [128, 1]);
});

test.run();
