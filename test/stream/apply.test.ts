// The stream in a transaction, on a fake driver: what real ones cannot be made to do on cue.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { altered, SENSOR, WEBCAM } from "../support/cameras.ts";
import { folderWith } from "../support/files.ts";
import { changes, codes, hasStatus, messages, schemaValidator } from "../support/reports.ts";
import { cameraWith, MODES } from "../support/stream.ts";

const START = "YUYV 640x480 30";
const HD = { pixel_format: "MJPG", size: "1280x720", fps: 60 };
const MANUAL = { auto_exposure: "manual", exposure_time_absolute: 300 };

for (const architecture of ["x64", "arm"]) {
  test(`one format and then one rate are written before the controls, and undone with them, on ${architecture}`, async () => {
    const { machine, driver, firmware, stream } = cameraWith({}, { architecture });
    const profile = { stream: HD, controls: { brightness: 1 } };
    const planned = ["pixel_format YUYV -> MJPG", "size 640x480 -> 1280x720", "fps 30 -> 60", "brightness 128 -> 1"];
    assert.equal(changes(hasStatus(await machine.plan(profile), 0)), planned);
    assert.equal(stream.writes, []);
    const report = hasStatus(await machine.apply(profile), 0);
    assert.ok((await schemaValidator("report"))(report));
    assert.equal(stream.writes, ["MJPG 1280x720", "60 fps"]);
    assert.ok(driver.calls.lastIndexOf("S_PARM") < driver.calls.indexOf("S_EXT_CTRLS"));
    assert.is(hasStatus(await machine.apply(profile, { rewrite: true }), 0).changed, false);
    assert.is(stream.writes.length, 2);
    hasStatus(await machine.undo(), 0);
    assert.equal([stream.present, firmware.values.Brightness, driver.openCount], [START, 128, 0]);
  });
}

test("every mode is reached from every other, and the undo returns to it", async () => {
  const all = Object.entries(MODES).flatMap(([pixel_format, sizes]) =>
    Object.entries(sizes).flatMap(([size, rates]) => rates.slice(-1).map((fps) => ({ pixel_format, size, fps }))),
  );
  const { machine, stream } = cameraWith();
  for (const from of all) {
    stream.choose(from.pixel_format, from.size);
    stream.fps = from.fps;
    for (const to of all.filter((mode) => mode !== from)) {
      hasStatus(await machine.apply({ stream: to }), 0);
      assert.is(stream.present, Object.values(to).join(" "));
      hasStatus(await machine.undo(), 0);
      assert.is(stream.present, Object.values(from).join(" "));
    }
  }
});

test("a rate that is left out is kept, though a new format resets it", async () => {
  const { machine, stream } = cameraWith();
  stream.fps = 15;
  const report = hasStatus(await machine.apply({ stream: { pixel_format: "mjpg" } }), 0);
  assert.equal([changes(report), stream.present], [["pixel_format YUYV -> MJPG"], "MJPG 640x480 15"]);
});

test("what the device lacks is refused with the way to get it, and nothing is written", async () => {
  for (const [asked, ...patterns] of [
    [{ size: "1920x1080" }, /no size 1920x1080 in YUYV/, /MJPG has 1920x1080 at 30 fps.*pixel_format: MJPG/],
    [{ size: "1280x720", fps: 60 }, /no rate of 60 fps in YUYV 1280x720/, /MJPG has 1280x720 at 60 fps/],
    [{ size: "1280x720" }, /cannot keep its present rate of 30 fps/, /give fps too/, /YUYV 1280x720 at 10 or 5 fps/],
    [{ pixel_format: "MJPG", size: "1280x721" }, /lists all:\n {2}MJPG 1280x720 at 30, 60 or 15 fps/],
    [{ pixel_format: "JPEG" }, /Did you mean MJPG\? It has YUYV and MJPG/],
    [{ fps: 29.97 }, /no rate of 29.97 fps/],
  ]) {
    const { machine, firmware, stream } = cameraWith();
    const report = hasStatus(await machine.apply({ stream: asked, controls: { brightness: 1 } }), 1);
    assert.equal(codes(report), ["no-such-mode"]);
    for (const pattern of patterns) assert.match(messages(report), pattern);
    assert.equal([stream.writes, firmware.writes], [[], []]);
  }
});

test("a bad control stops the stream from being written", async () => {
  const { machine, stream } = cameraWith();
  hasStatus(await machine.apply({ stream: HD, controls: { brightness: 999 } }), 1);
  assert.equal(stream.writes, []);
});

test("rates are compared as a driver rounds them", async () => {
  const modes = { MJPG: { "640x480": [30, 30000 / 1001, 24000 / 1001, 7.5] } };
  for (const [fps, real] of [
    ["30000/1001", 29.97],
    [29.97, 29.97],
    [23.98, 23.98],
    ["15/2", 7.5],
  ]) {
    const { machine, stream } = cameraWith({ modes });
    hasStatus(await machine.apply({ stream: { fps } }), 0);
    assert.equal(stream.writes, [`${real} fps`]);
    assert.is((await machine.plan({ stream: { fps } })).changed, false);
  }
});

test("a range of rates takes what is on a step", async () => {
  const modes = { YUYV: { "640x480": { shortest: 200_000, longest: 2_000_000, step: 200_000 } } };
  const { machine, stream } = cameraWith({ modes });
  for (const fps of [25, 12.5, 5, 50]) {
    hasStatus(await machine.apply({ stream: { fps } }), 0);
    assert.is(stream.fps, fps);
  }
  for (const fps of [30, 51, 4]) {
    assert.match(
      messages(hasStatus(await machine.apply({ stream: { fps } }), 1)),
      "5 to 50 fps, with frame times 20 ms",
    );
  }
});

test("a rate that cannot be set is refused, unless it comes with the format", async () => {
  const { machine, stream } = cameraWith({ fixedRate: true });
  assert.match(
    messages(hasStatus(await machine.apply({ stream: { fps: 15 } }), 1)),
    "cannot be set\nIt runs at 30 fps",
  );
  hasStatus(await machine.apply({ stream: { size: "1280x720", fps: 10 } }), 0);
  hasStatus(await machine.apply({ stream: { size: "160x120" } }), 0);
  hasStatus(await machine.undo(), 0);
  assert.equal(stream.writes, ["YUYV 1280x720", "YUYV 160x120", "YUYV 1280x720"]);
  assert.not.match((await machine.capture({ stream: true })).text, "fps");
});

test("a driver that lists no sizes is asked to try one", async () => {
  const { machine, stream } = cameraWith({ lacks: ["ENUM_FRAMESIZES"] });
  assert.equal(codes(await machine.apply({ stream: { size: "161x120" } })), ["no-such-mode"]);
  hasStatus(await machine.apply({ stream: { size: "160x120" } }), 0);
  assert.equal(stream.writes, ["YUYV 160x120"]);
});

test("a driver that takes something else in silence is caught by the read-back", async () => {
  const { machine, firmware, stream } = cameraWith({ lacks: ["ENUM_FRAMEINTERVALS"] });
  const report = hasStatus(await machine.apply({ stream: { ...HD, fps: 50 }, controls: { brightness: 1 } }), 4);
  assert.equal([codes(report), codes(report, "note")], [["read-back"], ["unchecked"]]);
  assert.match(messages(report), "reads MJPG 1280x720 at 60 fps");
  assert.equal([stream.present, firmware.writes], [START, []]);
});

test("a refusal of the format, the rate or a control brings the whole stream back", async () => {
  for (const failing of ["S_FMT", "S_PARM", "control"]) {
    const { machine, firmware, stream } = cameraWith();
    stream.fps = 5;
    let failures = 1;
    stream.onCall = (name) => (name === failing && failures-- > 0 ? "EIO" : undefined);
    firmware.onWrite = () => stream.onCall("control");
    const report = hasStatus(await machine.apply({ stream: HD, controls: { brightness: 1 } }), 4);
    assert.equal([codes(report), stream.present], [["write-refused"], "YUYV 640x480 5"], failing);
  }
});

test("while another program streams, an equal stream is right, and another is refused or skipped", async () => {
  const { machine, firmware, stream } = cameraWith();
  stream.owner = "a viewer";
  hasStatus(await machine.apply({ stream: { size: "640x480", fps: 30 }, controls: { brightness: 1 } }), 0);
  for (const operation of [machine.plan, machine.apply]) {
    assert.equal(codes(hasStatus(await operation({ stream: HD, controls: { brightness: 2 } }), 1)), ["streaming"]);
  }
  assert.is(firmware.values.Brightness, 1);
  const report = hasStatus(await machine.apply({ stream: { ...HD, optional: true }, controls: { brightness: 3 } }), 0);
  assert.equal([codes(report, "note"), firmware.values.Brightness, stream.present], [["skipped"], 3, START]);
  hasStatus(await machine.apply({ stream: { size: "1x1", optional: true } }), 1);
});

test("a program that starts between the plan and the write keeps the format that it chose", async () => {
  const { machine, stream } = cameraWith();
  stream.onCall = (name) => {
    if (name === "S_FMT") Object.assign(stream, { owner: "a viewer", size: "160x120" });
  };
  const report = hasStatus(await machine.apply({ stream: HD }), 4);
  assert.equal([codes(report), stream.present], [["streaming"], "YUYV 160x120 30"]);
});

test("nothing holds the stream during a confirmation, and a viewer's own format does not fail it", async () => {
  const { machine, stream } = cameraWith();
  const confirm = async () => {
    assert.is(stream.owner, undefined);
    stream.owner = "a viewer";
    stream.choose("YUYV", "160x120");
    return true;
  };
  hasStatus(await machine.apply({ stream: HD }, { confirm }), 0);
  assert.is(stream.present, "YUYV 160x120 30");
});

test("a stream that cannot be rolled back is said so, and undo finishes the work", async () => {
  const { machine, firmware, stream } = cameraWith();
  const confirm = async () => ((stream.owner = "a viewer"), false);
  const report = hasStatus(await machine.apply({ stream: HD, controls: { brightness: 1 } }, { confirm }), 5);
  assert.match(messages(report), "cannot change back while another program is streaming");
  assert.is(firmware.values.Brightness, 128);
  assert.equal(codes(hasStatus(await machine.undo(), 1)), ["streaming"]);
  stream.owner = undefined;
  hasStatus(await machine.undo(), 0);
  assert.is(stream.present, START);
});

test("a rollback and an undo leave alone a stream that the apply did not write", async () => {
  const { machine, firmware, stream } = cameraWith();
  const profile = { stream: { size: "640x480" }, controls: { brightness: 1 } };
  firmware.onWrite = (number) => (number === 1 ? (stream.choose("MJPG", "640x480"), "EIO") : undefined);
  hasStatus(await machine.apply(profile), 4);
  const confirm = async () => (stream.choose("YUYV", "640x480"), false);
  hasStatus(await machine.apply(profile, { confirm }), 4);
  hasStatus(await machine.apply(profile), 0);
  stream.choose("MJPG", "1920x1080");
  hasStatus(await machine.undo(), 0);
  assert.equal(stream.writes, []);
});

test("a saved plan sets the stream, and is stale once a value that it would keep has changed", async () => {
  const { machine, stream } = cameraWith();
  const out = join(folderWith(), "plan.json");
  hasStatus(await machine.plan({ stream: { pixel_format: "MJPG" } }, { out }), 0);
  stream.fps = 15;
  assert.match(messages(hasStatus(await machine.apply(out), 1)), "fps was 30, and is now 15");
  stream.fps = 30;
  hasStatus(await machine.apply(out), 0);
  assert.is(stream.present, "MJPG 640x480 30");
});

test("a manual exposure longer than a frame gets a warning", async () => {
  const warnings = async (machine, profile) => codes(hasStatus(await machine.apply(profile), 0), "warning");
  const { machine } = cameraWith();
  assert.equal(await warnings(machine, { stream: HD }), []);
  assert.equal(await warnings(machine, { stream: { fps: 30 }, controls: MANUAL }), []);
  assert.equal(await warnings(machine, { stream: HD }), ["long-exposure"]);
  assert.equal(await warnings(machine, { stream: HD, controls: { exposure_time_absolute: 166 } }), []);
  assert.equal(await warnings(machine, { stream: HD, controls: { exposure_time_absolute: 167 } }), ["long-exposure"]);
  assert.equal(await warnings(machine, { controls: MANUAL }), ["long-exposure"]);
  assert.equal(await warnings(machine, { controls: MANUAL }), []);
});

test("a sensor's exposure is checked against the limits that the new format brings", async () => {
  const { machine, firmware, stream } = cameraWith({}, { usb: undefined, controls: SENSOR });
  stream.onCall = (name) =>
    void (name === "S_FMT" && (firmware.named("Exposure").ceiling = { id: 0x009e0901, offset: 3000 }));
  hasStatus(await machine.apply({ controls: { exposure: 2500 } }), 1);
  hasStatus(await machine.apply({ stream: HD, controls: { exposure: 2500 } }), 0);
  assert.is(firmware.values.Exposure, 2500);
});

test("a device's own control named size is not the stream's", async () => {
  const { machine, firmware, stream } = cameraWith({}, { controls: altered(WEBCAM, { Contrast: { name: "Size" } }) });
  hasStatus(await machine.apply({ stream: { size: "160x120" }, controls: { size: 7 } }), 0);
  assert.equal([stream.size, firmware.values.Size], ["160x120", 7]);
});

test("a codec and the end of a pipeline have no stream to set", async () => {
  for (const caps of [0x20000001, 0x00008000]) {
    const { machine, driver, stream } = cameraWith({}, { caps });
    assert.ok(codes(hasStatus(await machine.apply({ stream: HD }, { device: driver }), 1)).includes("no-stream"));
    assert.equal(codes(await machine.capture({ device: driver, stream: true })), ["no-stream"]);
    assert.equal(stream.writes, []);
  }
});

test("a capture device with no controls is shown, captured and set", async () => {
  const { machine, driver, stream } = cameraWith({}, { controls: [] });
  assert.is(hasStatus(await machine.show({ device: driver }), 0).stream.modes.length, 6);
  assert.match(hasStatus(await machine.capture({ device: driver, stream: true }), 0).text, "size: 640x480");
  hasStatus(await machine.apply({ match: { usb: "1209:0001" }, stream: HD }), 0);
  assert.is(stream.present, "MJPG 1280x720 60");
  hasStatus(await machine.undo(), 0);
  assert.is(stream.present, START);
});

test.run();
