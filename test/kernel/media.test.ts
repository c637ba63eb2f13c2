// A board's pipeline on the real vimc and vim2m: controls on sub-devices, nodes with none, and a codec.
import * as assert from "uvu/assert";
import { assertEnds, productSuite } from "./product.ts";

const { lab, test, product } = await productSuite("media", { media: true });

const names = await lab.output("cd /sys/class/video4linux && grep . */name");
const nodeOf = (name) => `/dev/${new RegExp(`^(.*)/name:${name}$`, "m").exec(names)[1]}`;
const get = (name, controls) => lab.output(`v4l2-ctl -d ${nodeOf(name)} -C ${controls}`);
const set = (name, controls) => lab.output(`v4l2-ctl -d ${nodeOf(name)} -c ${controls}`);
const listing = (...entities) => lab.output(entities.map((name) => `v4l2-ctl -d ${nodeOf(name)} -l`).join("&&"));

test("devices lists each sub-device that has controls, and marks the codec", async () => {
  const result = await product.run("devices");
  assertEnds(result, 0, /^# vim2m .*\n# codec,/m, /^# Sensor A .*\n# subdevice, driver vimc/m);
  const subdevices = ["Sensor A", "Sensor B", "Debayer A", "Debayer B", "RGB/YUV Input", "Lens A", "Lens B"];
  assert.equal(
    result.stdout.match(/(?<=\()\/dev\/[\w-]+/g).toSorted(),
    ["/dev/video0", ...["vim2m", ...subdevices].map(nodeOf)].toSorted(),
  );
});

test("a video node whose controls are on its sensor says where to look", async () => {
  assertEnds(await product.run("show", "-d", nodeOf("Raw Capture 0")), 1, /has no controls/, /sub-device/);
});

test("one file sets a sensor, its lens and its debayer, and undo takes all back", async () => {
  const mine = ["Sensor A", "Lens A", "Debayer A"];
  const twins = ["Sensor B", "Lens B", "Debayer B"];
  const before = [await listing(...mine), await listing(...twins)];
  const profile = await product.file({
    devices: [
      { match: { card: "Sensor A" }, controls: { hue: -20, vertical_flip: true, test_pattern: "100% Red" } },
      { match: { card: "Lens A" }, controls: { focus_absolute: 700 } },
      { match: { card: "Debayer A" }, controls: { debayer_mean_window_size: 5 } },
    ],
  });
  assertEnds(await product.run("plan", profile, "--detailed-exitcode"), 2);
  assertEnds(await lab.sh(`camstate apply ${profile}`), 0);
  assert.match(await get("Sensor A", "hue,vertical_flip,test_pattern"), /^hue: -20\nvertical_flip: 1\ntest_pattern: 7/);
  assert.is(await get("Lens A", "focus_absolute"), "focus_absolute: 700\n");
  assert.is(await get("Debayer A", "debayer_mean_window_size"), "debayer_mean_window_size: 5\n");
  assert.is(await listing(...twins), before[1]);
  assertEnds(await product.run("plan", profile, "--detailed-exitcode"), 0);

  assertEnds(await product.run("undo"), 0);
  assert.is(await listing(...mine), before[0]);
});

test("a value that one sub-device cannot take leaves the others alone", async () => {
  const before = await listing("Sensor A", "Lens A");
  const devices = [
    { match: { card: "Sensor A" }, controls: { contrast: 3 } },
    { match: { card: "Lens A" }, controls: { focus_absolute: 1024 } },
  ];
  assertEnds(await product.run("apply", await product.file({ devices })), 1, /focus_absolute/);
  assert.is(await listing("Sensor A", "Lens A"), before);
});

test("a wildcard sets both sensors", async () => {
  assertEnds(await product.apply({ saturation: 33 }, { driver: "vimc", card: "Sensor *" }), 0);
  for (const name of ["Sensor A", "Sensor B"]) assert.is(await get(name, "saturation"), "saturation: 33\n");
});

test("a capture of a sensor finds that sensor again, and not its twin", async () => {
  await set("Sensor B", "brightness=10,horizontal_flip=1,show_information=2");
  const before = await listing("Sensor A", "Sensor B");
  assertEnds(await product.run("capture", "-d", nodeOf("Sensor B"), "-o", "/tmp/sensor.yaml"), 0);
  await set("Sensor B", "brightness=200,horizontal_flip=0,show_information=1");
  assertEnds(await product.run("apply", "/tmp/sensor.yaml"), 0);
  assert.is(await listing("Sensor A", "Sensor B"), before);
});

test("v4l2-ctl's listing of a sensor stands in for it", async () => {
  await lab.output(`v4l2-ctl -d ${nodeOf("Sensor B")} --all >/tmp/sensor.txt`);
  const profile = await product.profile({ contrast: 3 }, { card: "Sensor B", driver: "vimc" });
  assertEnds(await product.run("plan", profile, "-d", "/tmp/sensor.txt", "--detailed-exitcode"), 2, /contrast.*128.*3/);
});

test("watch corrects drift on a sensor", async () => {
  const watcher = await product.start(["watch", await product.profile({ hue: 5 }, { card: "Sensor A" }), "--json"]);
  try {
    await watcher.line(/"event": ?"applied"/);
    await set("Sensor A", "hue=99");
    await watcher.line(/"event": ?"corrected".*hue/);
    assert.is(await get("Sensor A", "hue"), "hue: 5\n");
  } finally {
    if (watcher.running) await watcher.signal("SIGTERM");
  }
  assertEnds(await watcher.wait(), 0);
});

test("a codec forgets its controls when it is closed, so a change to one is refused", async () => {
  await set("vim2m", "horizontal_flip=1");
  assert.is(await get("vim2m", "horizontal_flip"), "horizontal_flip: 0\n");
  assertEnds(await product.run("show", "-d", nodeOf("vim2m")), 0, /transaction_time_msec +40/);
  assertEnds(await product.apply({ horizontal_flip: true }, { driver: "vim2m" }), 1, /memory-to-memory codec/);
});

test("beside a codec, a camera is the only device", async () => {
  await lab.output("busybox rmmod vimc");
  assertEnds(await product.run("apply", await product.file({ controls: { contrast: 7 } })), 0);
  assert.is(await lab.output("v4l2-ctl -d 0 -C contrast"), "contrast: 7\n");
});

test.run();
