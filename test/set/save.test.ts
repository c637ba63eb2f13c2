import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { altered, SENSOR, WEBCAM } from "../support/cameras.ts";
import { camstate } from "../support/cli.ts";
import { fileWith, folderWith, RECORDED_WEBCAM, ROOT } from "../support/files.ts";
import { BUTTON, WRITE_ONLY } from "../support/firmware.ts";
import { FakeMachine, machineWith } from "../support/machine.ts";
import { changes, codes, hasStatus, schemaValidator } from "../support/reports.ts";

const textOf = (file) => fs.readFileSync(file, "utf8");
const BUTTONED = { controls: [...WEBCAM, { id: 0x009a0906, name: "Pan, Reset", type: BUTTON, flags: WRITE_ONLY }] };
const WITH_OFF = { controls: altered(WEBCAM, { "Power Line Frequency": { items: { 0: "Off", 2: "60 Hz" } } }) };
const ON_SENSOR = { controls: SENSOR, usb: undefined };

for (const [words, lines, options] of [
  ["brightness=60%", ["brightness: 60%"]],
  ["brightness+=2", ["brightness: 130"]],
  ["brightness=128", ["brightness: 128"]],
  ["brightness={ value: 9, tolerance: 2 }", ["brightness: { value: 9, tolerance: 2 }"]],
  ["power_line_frequency-=1", ["power_line_frequency: 50 Hz"]],
  ["exposure_auto=manual,exposure_absolute=99", ["auto_exposure: manual", "exposure_time_absolute: 99"]],
  ["power_line_frequency=off", ['power_line_frequency: "Off"'], WITH_OFF],
  ["pan_reset", ["pan_reset: { value: 1, trigger: true }"], BUTTONED],
  ["vertical_blanking+=2000,exposure+=9999", ["vertical_blanking: 2500", "exposure: 3500"], ON_SENSOR],
]) {
  test(`set ${words} --save writes a profile that an apply finds right`, async () => {
    const { machine } = machineWith(options);
    const save = fileWith("controls: # mine\n");
    hasStatus(await machine.set(words, { save }), 0);
    assert.is(textOf(save), ["controls: # mine", ...lines].join("\n  ") + "\n");
    assert.is(hasStatus(await machine.plan(save), 0).changed, false);
  });
}

test("only the named settings are applied, and not the rest of the file", async () => {
  const { machine } = machineWith();
  const report = await machine.set("contrast=5", { save: fileWith("controls: { brightness: 1 }") });
  assert.equal(changes(report), ["contrast 128 -> 5"]);
});

function twins() {
  const machine = new FakeMachine();
  const [left, right] = ["L", "R"].map((serial, at) => machine.plug(`video${at}`, { serial, port: `1-${at}` }));
  return { machine, left, right, contrasts: () => [left, right].map(({ firmware }) => firmware.values.Contrast) };
}
const pair = (left, right) =>
  `devices:\n- match: { serial: L }\n  controls: { contrast: ${left} }\n- match: { serial: R }\n  controls: { contrast: ${right} }\n`;

test("with no -d the file's match finds the devices, and -d picks one entry", async () => {
  const { machine, right, contrasts } = twins();
  hasStatus(await machine.set("contrast=1", { save: fileWith("match: { serial: L }\n") }), 0);
  assert.equal(contrasts(), [1, 128]);
  const save = fileWith(pair(0, 0));
  hasStatus(await machine.set("contrast+=1", { save }), 0);
  assert.equal([contrasts(), textOf(save)], [[2, 129], pair(2, 129)]);
  hasStatus(await machine.set("contrast=7", { save, device: right }), 0);
  assert.equal([contrasts(), textOf(save)], [[2, 7], pair(2, 7)]);
});

test("a new file gets a match that tells its camera from a twin", async () => {
  const { machine, right } = twins();
  const save = join(folderWith(), "new.json");
  assert.is(hasStatus(await machine.set("contrast=7", { save, device: right }), 0).saved.created, true);
  assert.equal(JSON.parse(textOf(save)), {
    version: 1,
    match: { usb: "1209:0001", serial: "R" },
    controls: { contrast: 7 },
  });
});

for (const [title, text, word, status, code, named] of [
  ["a value out of range", "match: { serial: L }", "contrast=999", 1, "out-of-range"],
  ["a file that is broken", "controls: [", "contrast=1", 1, "syntax"],
  ["a file that would not apply", "match: { serial: L }\ncontrols: { gian: 1 }", "contrast=1", 1, "unknown-control"],
  ["a file with no match, among two cameras", "controls: {}", "contrast=1", 1, "ambiguous-device"],
  ["a file whose camera is absent", "match: { serial: X }", "contrast=1", 3, "no-device"],
  ["a file for another camera than -d", "match: { serial: L }", "contrast=1", 3, "no-device", true],
  [
    "only optional cameras, all absent",
    "devices: [{ match: { serial: X }, optional: true }]",
    "contrast=1",
    3,
    "no-device",
  ],
]) {
  test(`neither a camera nor the file changes with ${title}`, async () => {
    const { machine, left, right } = twins();
    const save = fileWith(text);
    const report = hasStatus(await machine.set(word, { save, device: named && right }), status);
    assert.equal([codes(report), report.saved, textOf(save)], [[code], undefined, text]);
    assert.equal([left.firmware.writes, right.firmware.writes], [[], []]);
  });
}

test("a failed apply saves nothing", async () => {
  const { machine, firmware } = machineWith();
  const save = join(folderWith(), "new.yaml");
  firmware.onWrite = (_, { name }) => (name === "Contrast" ? "EIO" : undefined);
  hasStatus(await machine.set("brightness=1,contrast=2", { save }), 4);
  assert.is(fs.existsSync(save), false);
});

test("a failed save rolls the camera back, and leaves the way back to the apply before", async () => {
  const { machine, firmware } = machineWith();
  const save = fileWith("controls: {}\n");
  hasStatus(await machine.set("brightness=1"), 0);
  firmware.onWrite = () => void fs.writeFileSync(save, "controls: {} # edited meanwhile\n");
  const report = hasStatus(await machine.set("contrast=2", { save }), 4);
  assert.equal([codes(report), firmware.values.Contrast], [["file-changed"], 128]);
  assert.is(textOf(save), "controls: {} # edited meanwhile\n");
  assert.equal(changes(await machine.undo()), ["brightness 1 -> 128"]);
});

test("moves that run at once all count, on the camera and in the file", async () => {
  const { machine, driver, firmware } = machineWith();
  // Each call takes a moment, so that the runs overlap. The clock stands still, so that no wait for the lock runs out.
  const open = driver.open.bind(driver);
  driver.open = () => {
    const handle = open();
    return { ...handle, ioctl: (...call) => sleep(2).then(() => handle.ioctl(...call)) };
  };
  machine.clock.sleep = () => sleep(1);
  const save = fileWith("controls: { contrast: 0 }");
  const reports = await Promise.all(Array.from({ length: 6 }, () => machine.set("contrast+=3", { save })));
  for (const report of reports) hasStatus(report, 0);
  assert.equal([firmware.values.Contrast, textOf(save)], [146, "controls: { contrast: 146 }"]);
});

const onBrio = (...words) => camstate(["set", ...words, "-d", `${ROOT}profiles/recorded/brio.json`]);

test("a stream is saved only when it goes with the rest of the file's, and a part of one gets a note", async () => {
  const text = "stream: { pixel_format: MJPG, fps: 60 }\n";
  const save = fileWith(text);
  const refused = await onBrio("size=160x120", "--save", save);
  assert.equal([refused.status, textOf(save)], [1, text]);
  assert.match(refused.stderr, "no size 160x120 in MJPG");
  assert.match((await onBrio("fps=15", "--save", save)).stderr, "has no size\n");
  assert.is((await onBrio("size=640x480", "--save", save)).stderr, "");
  assert.is(textOf(save), "stream: { pixel_format: MJPG, fps: 15, size: 640x480 }\n");
});

test("the command shows the lines that changed, and --json lists them", async () => {
  const save = fileWith("controls:\n  gain: 1\n");
  const run = (...words) => camstate(["set", ...words, "--save", save, "-d", RECORDED_WEBCAM]);
  assert.match((await run("gain=2")).stdout, `Saved to ${save}:\n  - 2 |   gain: 1\n  + 2 |   gain: 2\n`);
  const again = (await run("gain=2")).stdout;
  assert.match(again, `${save} has these values already.`);
  assert.not.match(again, "no file changed");
  const report = JSON.parse((await run("size=640x480", "--json")).stdout);
  assert.ok((await schemaValidator("report"))(report));
  assert.equal(report.saved.lines, [
    { kind: "added", line: 3, text: "stream:" },
    { kind: "added", line: 4, text: "  size: 640x480" },
  ]);
});

test.run();
