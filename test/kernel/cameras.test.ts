// The main job on USB cameras: finding the right one, checking a profile against it, and applying it.
import * as assert from "uvu/assert";
import { AS_NOBODY, assertEnds, assertHolds, AUTOMATIC, MANUAL, productSuite, WEBCAM } from "./product.ts";
import { cameras } from "./rig/index.ts";

const { lab, test, product } = await productSuite("cameras");

test("modes go off with their values in any key order, and on again, and a second apply writes nothing", async () => {
  const entries = Object.entries(MANUAL.controls);
  const sequences = [];
  for (const order of [entries, entries.toReversed(), entries.toSorted()]) {
    const camera = await product.only();
    const before = camera.values;
    assertEnds(await product.apply(Object.fromEntries(order)), 0);
    assert.equal(camera.values, { ...before, ...MANUAL.firmware });
    sequences.push(String(camera.writes));
    assertEnds(await product.apply(MANUAL.controls), 0);
    assert.is(camera.writes.length, entries.length);

    assertEnds(await product.apply(AUTOMATIC.controls), 0);
    assert.equal(camera.values, { ...before, ...MANUAL.firmware, ...AUTOMATIC.firmware });
    camera.setFaults({});
    assertEnds(await product.apply(AUTOMATIC.controls), 0);
    assert.equal(camera.writes, []);
  }
  assert.is(new Set(sequences).size, 1);
});

test("a manual value is written when its mode leaves automatic, even when it reads equal", async () => {
  const camera = await product.only();
  assertEnds(await product.apply({ auto_exposure: "manual", exposure_time_absolute: camera.values.exposure }), 0);
  assert.equal(camera.writes.map(String), ["ae_mode,1", "exposure,250"]);
});

test("plan, validate, show, capture and devices write nothing", async () => {
  const camera = await product.only();
  const profile = await product.profile(MANUAL.controls);
  assertEnds(await product.run("plan", profile), 0, /brightness +128 -> 140/, /7 to change/);
  assertEnds(await product.run("plan", profile, "--detailed-exitcode"), 2);
  for (const argv of [["validate", profile], ["show"], ["capture"], ["schema"]]) {
    assertEnds(await product.run(...argv, "-d", camera.node), 0);
  }
  const listed = JSON.parse((await product.run("devices", "--json")).stdout).devices.map(({ device }) => device.path);
  assert.equal(listed, ["/dev/video0", camera.node]);
  assert.equal(camera.writes, []);
});

test("bad input is status 1 and no write, not even of the good lines", async () => {
  const camera = await product.only();
  const cases = [
    [{ brightness: 256 }, /0 to 255/],
    [{ brightness: -1 }, /0 to 255/],
    [{ brightness: 1.5 }, /1\.5/],
    [{ focus_automatic_continuous: false, focus_absolute: 33 }, /30 or 35/],
    [{ pan_absolute: 5000 }, /3600/],
    [{ auto_exposure: 2 }, /Aperture Priority Mode/],
    [{ power_line_frequency: "55 Hz" }, /50 Hz/],
    [{ brightnes: 1 }, /brightness/],
    [{ exposure_time_absolute: 100 }, /auto_exposure: /],
    [{ focus_auto: false, focus_automatic_continuous: false }, /0x009a090c/],
  ];
  for (const [controls, fix] of cases) {
    assertEnds(await product.apply({ contrast: 1, ...controls }), 1, fix, /\.yaml:\d+:\d+/);
  }
  assertEnds(await product.apply({ brightness: 256, zoom_absolute: 1, gian: 1 }), 1, /256/, /100 to 500/, /gain/);
  assert.equal(camera.writes, []);
});

test("old names, display names, macros, IDs and every value form reach the right control", async () => {
  const camera = await product.only();
  const profile = await product.file(`
match: { usb: 1209:0001 }
controls:
  white_balance_temperature_auto: off
  White Balance Temperature: max
  exposure_auto: 1
  exposure_absolute: 0x100
  exposure_auto_priority: yes
  focus_auto: no
  V4L2_CID_FOCUS_ABSOLUTE: 21%
  0x00980900: min
  9963777: "90"
  power-line-frequency: 50hz
  iris_absolute: { value: 1, optional: true }
`);
  assertEnds(await product.run("apply", profile), 0);
  assertHolds(camera, { wb_auto: 0, wb_temperature: 6500, ae_mode: 1, exposure: 256, ae_priority: 1 });
  assertHolds(camera, { focus_auto: 0, focus: 55, brightness: 0, contrast: 90, power_line: 1 });
});

test("--rewrite cures a loss that the driver's cache hides", async () => {
  const camera = await product.only();
  assertEnds(await product.apply({ brightness: 140 }), 0);
  camera.poke({ brightness: 128 });
  assertEnds(await product.apply({ brightness: 140 }), 0);
  assertHolds(camera, { brightness: 128 });
  assertEnds(await product.apply({ brightness: 140 }, WEBCAM, "--rewrite"), 0);
  assertHolds(camera, { brightness: 140 });
});

const SETTINGS = {
  webcam: ["auto_exposure=1", "exposure_time_absolute=400,sharpness=3,pan_absolute=-3600"],
  module: ["brightness=-5,hue=300"],
  ptz: ["focus_automatic_continuous=0", "focus_absolute=50,zoom_absolute=300"],
};

for (const [name, settings] of Object.entries(SETTINGS)) {
  test(`the ${name} camera is shown, captured, and applied after a replug`, async () => {
    const first = await product.only(cameras[name]);
    for (const setting of settings) await lab.output(`v4l2-ctl -d ${first.node} -c ${setting}`);
    assertEnds(await product.run("show", "-d", first.node), 0, /brightness/i, /50 Hz/);
    assertEnds(await product.run("capture", "-d", first.node, "-o", `/tmp/${name}.yaml`), 0);
    const second = await lab.plug(1, cameras[name]);
    assert.not.equal(second.values, first.values);
    assertEnds(await product.run("apply", `/tmp/${name}.yaml`), 0);
    assert.equal(second.values, first.values);
  });
}

test("a control that cannot be queried limits only itself", async () => {
  const camera = await product.only(cameras.module);
  const match = { usb: cameras.module.usb_id };
  assertEnds(await product.apply({ contrast: 33, gain: 5 }, match), 1, /gain/, /device|driver/);
  assert.equal(camera.writes, []);
  assertEnds(await product.apply({ contrast: "default" }, match), 1, /default/);
  assertEnds(await product.apply({ contrast: 33, power_line_frequency: "50 Hz", auto_exposure: "manual" }, match), 0);
  assertHolds(camera, { contrast: 33, power_line: 1, ae_mode: 1 });
});

test("every match key picks its camera and no other", async () => {
  const bystander = await product.only();
  const camera = await lab.plug(2, cameras.ptz);
  await lab.output(`ln -sf ${camera.node} /dev/lectern`);
  const bus = /Bus info *: (\S+)/.exec(await lab.output(`v4l2-ctl -d ${camera.node} --info`))[1];
  const matches = [
    "usb: 1209:0003",
    "serial: 00120034",
    "port: 1-2",
    "card: Lab P?Z*",
    `bus: ${bus}`,
    `path: ${camera.node}`,
    "path: /dev/lectern",
  ];
  const apply = async (match, contrast) =>
    product.run("apply", await product.file(`match:\n  ${match}\ncontrols:\n  contrast: ${contrast}\n`));
  for (const [contrast, match] of matches.entries()) {
    assertEnds(await apply(match, contrast), 0);
    assertHolds(camera, { contrast });
  }
  assertEnds(await apply("usb: 1209:0003\n  port: 1-1", 50), 3);
  assert.equal(bystander.writes, []);

  assertEnds(await apply("driver: uvcvideo", 60), 0);
  for (const each of [bystander, camera]) assertHolds(each, { contrast: 60 });
  assert.is(await lab.output("v4l2-ctl -d 0 -C contrast"), "contrast: 128\n");
});

test("the closer match wins, and a tie or a profile with no match is refused", async () => {
  const camera = await product.only();
  const [byModel, byCard, bySerial, unmatched] = await Promise.all([
    product.profile({ gain: 1 }),
    product.profile({ gain: 2 }, { card: "Lab*" }),
    product.profile({ gain: 3 }, { serial: cameras.webcam.serial }),
    product.file({ controls: { brightness: 4 } }),
  ]);
  assertEnds(await product.run("apply", byModel, byCard), 1);
  assertEnds(await product.run("apply", unmatched), 1, /vivid/, /Lab Webcam/);
  assertEnds(await product.run("apply", bySerial, byModel), 0);
  assertEnds(await product.run("apply", unmatched, "-d", camera.node.replace("/dev/video", "")), 0);
  assert.equal(camera.writes.map(String), ["gain,3", "brightness,4"]);
});

for (const [kind, serial] of Object.entries({ "no serial": undefined, "the same serial": "0001" })) {
  test(`captured twins with ${kind} each find their own camera after renumbering`, async () => {
    const twin = { ...cameras.webcam, serial };
    const before = [await product.only(twin), await lab.plug(2, twin)];
    for (const { node, port } of before) {
      await lab.output(`mkdir -p /tmp/twins; v4l2-ctl -d ${node} -c gain=${port}`);
      await product.guest.call("remove", `/tmp/twins/${port}.yaml`);
      assertEnds(await product.run("capture", "-d", node, "-o", `/tmp/twins/${port}.yaml`), 0);
    }
    await lab.unplugAll();
    const after = [await lab.plug(2, twin), await lab.plug(1, twin)];
    assert.is(after[0].node, before[0].node);
    assertEnds(await product.run("apply", "/tmp/twins"), 0);
    for (const camera of after) assertHolds(camera, { gain: camera.port });
  });
}

test("a metadata node names its camera's node, and another kind of file says what it is not", async () => {
  const camera = await product.only();
  const profile = await product.file({ controls: { gain: 1 } });
  assertEnds(await product.run("apply", profile, "-d", camera.metadataNode), 1, /metadata/, new RegExp(camera.node));
  assertEnds(await product.run("apply", profile, "-d", "/dev/null"), 1, /not a V4L2 device/);
  assertEnds(await product.run("apply", profile, "-d", "/dev/video63"), 3);
  assert.equal(camera.writes, []);
});

test("no permission names the node's group and how to join it", async () => {
  const camera = await product.only();
  await lab.output(`chgrp video /dev/video*; chmod 660 /dev/video*`);
  const profile = await product.profile({ gain: 1 });
  for (const flags of ["", `-d ${camera.node}`, "--if-present"]) {
    assertEnds(await lab.sh(`${AS_NOBODY} camstate apply ${profile} ${flags}`), 1, /permission/, /usermod -aG video/);
  }
  assert.equal(camera.writes, []);
});

test("a laptop's infrared camera has its own match, saved plan and journal", async () => {
  const camera = await product.only(cameras.laptop);
  const before = camera.values;
  const { stdout: captured } = await product.run("capture", "-d", camera.infraredNode);
  assert.match(captured, /interface: "?2/);
  const profile = await product.file(captured.replace(/brightness: \d+/, "brightness: 9"));
  assertEnds(await product.run("plan", profile, "--out", "/tmp/infrared.plan"), 0);
  assertEnds(await product.run("apply", "/tmp/infrared.plan"), 0);
  assert.equal(camera.values, { ...before, ir_brightness: 9 });
  assertEnds(await product.run("undo"), 0, new RegExp(`${camera.infraredNode}.* applied \\d{4}`));
  assert.equal(camera.values, before);

  assertEnds(await product.apply({ brightness: 20 }, { usb: cameras.laptop.usb_id }), 0);
  assertHolds(camera, { brightness: 20, ir_brightness: 20 });
  assertEnds(await product.run("undo"), 0);
  assert.equal(camera.values, before);
});

test.run();
