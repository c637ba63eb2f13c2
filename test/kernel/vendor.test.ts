// Vendor settings through the real uvcvideo, judged by the emulated firmware.
import * as assert from "uvu/assert";
import { FAMILIES, GUID, obsbotStatus, padded } from "../vendor/families.ts";
import { AS_USER, assertEnds, assertHolds, productSuite, untilHolds } from "./product.ts";
import { cameras } from "./rig/index.ts";

const { lab, test, product } = await productSuite("vendor");
const resident = await lab.resident(new URL("vendor.resident.ts", import.meta.url));

const BRIO = { usb: cameras.brio.usb_id };
const CALL = { logitech_brio_fov: 65, logitech_led1_mode: "off", brightness: 140 };
const IN_CALL = { fov: "02", led: "0000000000", brightness: 140 };

function withUnit(usb_id, guid, unit, selectors, others) {
  return { ...cameras.webcam, usb_id, extensions: [{ guid, unit, selectors, others }] };
}

const requestsTo = (camera, name) => camera.log.filter((each) => each.name === name).map(({ request }) => request);

test("a BRIO is shown, captured, applied and undone, and no other selector is asked", async () => {
  const camera = await product.only(cameras.brio);
  const before = camera.values;
  assertEnds(await product.run("show", "-d", camera.node), 0, /Vendor Settings\n +logitech_brio_fov +90\n/);
  assertEnds(await product.run("capture", "-d", camera.node), 0, /logitech_led1_mode: auto/);
  assertEnds(await product.apply(CALL, BRIO), 0, /logitech_brio_fov +90 -> 65/, /that it is recording/);
  assertHolds(camera, IN_CALL);
  assertEnds(await product.run("undo"), 0);
  assert.equal(camera.values, before);
  assert.equal(camera.strays, []);
});

test("a profile with no vendor setting costs a BRIO what it costs a camera with no unit", async () => {
  const cost = async (description, controls) => {
    const camera = await product.only(description);
    const before = camera.transfers;
    assertEnds(await product.apply(controls, BRIO), 0);
    return camera.transfers - before;
  };
  const plain = await cost({ ...cameras.brio, extensions: [] }, { brightness: 140 });
  assert.is(await cost(cameras.brio, { brightness: 140 }), plain);
  await cost(cameras.brio, { logitech_brio_fov: 65 });
  // The driver asks for the length and the access at a selector's first use.
  const reads = ["getCurrent", "getCurrent"];
  assert.equal(requestsTo(lab.camera(1), "fov"), ["getLength", "getInfo", "getCurrent", "setCurrent", ...reads]);
});

test("a format, a field of view and a control are rolled back together, and a busy camera is tried again", async () => {
  const camera = await product.only(cameras.brio);
  const format = () => lab.output(`v4l2-ctl -d ${camera.node} -V -P`);
  const before = [camera.values, await format()];
  const profile = await product.file({
    match: BRIO,
    stream: { pixel_format: "MJPG", size: "1280x720" },
    controls: CALL,
  });
  camera.setFaults({ led: { refuse: 1 } });
  assertEnds(await product.run("apply", profile), 4, /refused logitech_led1_mode = off/);
  assert.ok(camera.writes.some(([name, value]) => name === "fov" && value === "02"));
  assert.equal([camera.values, await format()], before);
  camera.setFaults({ fov: { refuse: 2, code: 1 } });
  assertEnds(await product.run("apply", profile), 0);
  assertHolds(camera, IN_CALL);
});

test("the same selector on another model, or with another length, is not written", async () => {
  const older = await product.only({ ...cameras.brio, usb_id: "046d:0994" });
  assertEnds(await product.run("set", "logitech_brio_fov=65", "-d", older.node), 1, /another model/);
  assertEnds(await product.run("show", "-d", older.node), 0);
  assert.equal(requestsTo(older, "fov"), []);

  const longer = await product.only(withUnit(BRIO.usb, GUID.pipe, 7, { fov: { selector: 5, value: "0000" } }));
  assertEnds(await product.run("set", "logitech_brio_fov=65", "-d", longer.node), 1, /length of 2 for selector 5/);
  assert.equal([...new Set(requestsTo(longer, "fov"))], ["getLength", "getInfo"]);
});

test("a control that is mapped already is written through the driver, whose cache stays right", async () => {
  // The driver asks a mapped selector for its limits.
  const [pipe, peripheral] = cameras.brio.extensions;
  const led = {
    ...peripheral.selectors.led,
    min: "0000000000",
    max: "000300ff00",
    step: "0001000100",
    default: "0003000000",
  };
  const camera = await product.only({ ...cameras.brio, extensions: [pipe, { ...peripheral, selectors: { led } }] });
  assert.is(await resident.call("mapLedMode", camera.node, GUID.peripheral), 0);
  const mapped = () => lab.output(`v4l2-ctl -d ${camera.node} -C led1_mode`);
  assert.match(await mapped(), /^led1_mode: 3/);
  const { stdout } = await product.run("capture", "-d", camera.node);
  assert.equal(stdout.match(/\w*led1\w*/g), ["led1_mode"]);
  assertEnds(await product.apply(CALL, BRIO), 0);
  assertHolds(camera, IN_CALL);
  assert.match(await mapped(), /^led1_mode: 0/);
});

test("a Kiyo Pro's writes are 50 ms apart, and only set reaches its flash", async () => {
  const isp = { selector: 1, value: padded("", 8), info: 2 };
  const camera = await product.only(withUnit(FAMILIES.kiyoPro.usb, GUID.isp, 6, { isp }, [2, 3, 4]));
  const saving = { kiyo_pro_save: { value: "save", trigger: true } };
  assertEnds(await product.apply(saving, { usb: FAMILIES.kiyoPro.usb }), 1, /only camstate set/);
  const words = ["kiyo_pro_save=save", "kiyo_pro_fov=narrow", "brightness=1", "contrast=2", "saturation=3"];
  assertEnds(await product.run("set", ...words, "-d", camera.node), 0);
  assert.equal(
    camera.writes.map(([, value]) => value),
    [1, 2, 3, ...["ff01000302", "ff01010302", "c003a8"].map((hex) => padded(hex, 8))],
  );
  const times = camera.log.filter(({ request }) => request === "setCurrent").map(({ at }) => at);
  assert.ok(
    times.slice(1).every((at, before) => at - times[before] >= 50),
    String(times),
  );
  assert.equal(camera.strays, []);
});

test("a Tiny 2 gets commands and is read by its status block; a declared setting is undone with no profile", async () => {
  const status = { selector: 6, value: padded("25", 60), afterWrite: obsbotStatus };
  const lamp = { selector: 3, value: "d100d2d3" };
  const camera = await product.only(withUnit(FAMILIES.tiny2.usb, GUID.obsbot, 4, { status, lamp }, [2, 7]));
  const before = camera.values;
  const profile = await product.file({
    match: { usb: FAMILIES.tiny2.usb },
    vendor_controls: { ring_light: { guid: GUID.obsbot, selector: 3, length: 4, offset: 1, min: 0, max: 9 } },
    controls: { obsbot_tracking: "upper_body", ring_light: 7 },
  });
  assertEnds(await product.run("apply", profile), 0);
  assert.equal(camera.writes, [
    ["status", padded("16 02 02 01", 60)],
    ["lamp", "d107d2d3"],
  ]);
  await product.guest.call("remove", profile);
  assertEnds(await product.run("undo"), 0);
  assert.equal([camera.values, camera.strays], [before, []]);
});

test("watch, as a plain user, restores them at stream start, and follows an edit to a declaration", async () => {
  const [pipe, peripheral] = cameras.brio.extensions;
  const selectors = { hdr: { selector: 1, value: "0000", info: 2 }, nudge: { selector: 2, value: "00", info: 2 } };
  const camera = await product.only({
    ...cameras.brio,
    extensions: [pipe, peripheral, { guid: GUID.own, unit: 3, selectors }],
    faults: { reset_on_stream: ["fov", "led", "hdr"] },
  });
  await lab.output(
    `chgrp video ${camera.node} ${camera.metadataNode}; chmod 660 ${camera.node} ${camera.metadataNode}`,
  );
  const profile = (command, path?) =>
    product.file(
      {
        match: BRIO,
        vendor_controls: {
          hdr: { guid: GUID.own, selector: 1, length: 2, send: command, min: 0, max: 1, repeatable: true },
          nudge: { guid: GUID.own, selector: 2, length: 1, send: "01" },
        },
        controls: {
          logitech_brio_fov: 65,
          logitech_led1_mode: "off",
          hdr: { trigger: true },
          nudge: { trigger: true },
        },
      },
      path,
    );
  const path = await profile("a0 xx");
  const wanted = { fov: IN_CALL.fov, led: IN_CALL.led, hdr: "a001" };
  const watcher = await product.start(["watch", path, "--json"], AS_USER);
  try {
    await watcher.line(/"event": ?"applied"/);
    assertHolds(camera, wanted);
    const stream = await lab.start(`v4l2-ctl -d ${camera.node} --stream-mmap`);
    await stream.until("a frame", () => stream.stderr.includes("<") || undefined);
    await untilHolds(watcher, camera, wanted);
    await stream.signal("SIGTERM");
    await stream.wait();
    await profile("b0 xx", path);
    await untilHolds(watcher, camera, { hdr: "b001" });
  } finally {
    if (watcher.running) await watcher.signal("SIGTERM");
  }
  const result = await watcher.wait();
  assertEnds(result, 0);
  assert.not.match(result.stdout, "no-events");
  assert.is(camera.writes.filter(([name]) => name === "nudge").length, 1, "a movement is not repeated");
  assert.equal(camera.strays, []);
});

test.run();
