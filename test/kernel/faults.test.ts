// All or nothing when the camera or the disk fails, and the ways back: the journal and saved plans.
import * as assert from "uvu/assert";
import { assertEnds, assertHolds, AUTOMATIC, JOURNALS, MANUAL, productSuite, WEBCAM } from "./product.ts";
import { cameras } from "./rig/index.ts";

const { lab, test, product } = await productSuite("faults");

const PTZ = { usb: cameras.ptz.usb_id };
const NOT_READY = 1;
const NAMES = {
  brightness: "brightness",
  wb_auto: "white_balance_automatic",
  wb_temperature: "white_balance_temperature",
  ae_mode: "auto_exposure",
  exposure: "exposure_time_absolute",
  focus_auto: "focus_automatic_continuous",
  focus: "focus_absolute",
};

function webcamAt(values) {
  const controls = Object.entries(cameras.webcam.controls).map(([name, control]) => [
    name,
    { ...control, value: values[name] },
  ]);
  return { ...cameras.webcam, controls: Object.fromEntries(controls) };
}

/** The controls that a --json report lists as not restored, and those that the firmware shows to be so. */
function leftOver(result, camera, before) {
  const { differences = [] } = JSON.parse(result.stdout).results[0].devices[0];
  return {
    listed: differences.map(({ control }) => control).toSorted(),
    real: Object.keys(before)
      .filter((name) => String(before[name]) !== String(camera.values[name]))
      .map((name) => NAMES[name])
      .toSorted(),
  };
}

const SWEEPS = [
  { name: "automatic to manual", start: cameras.webcam, target: MANUAL, writes: 7 },
  { name: "manual to automatic", start: webcamAt(MANUAL.firmware), target: AUTOMATIC, writes: 4 },
];

for (const { name, start, target, writes } of SWEEPS) {
  const profile = await product.profile(target.controls);

  test(`${name}: a refusal at any write leaves the old state`, async () => {
    const camera = await product.only(start);
    const before = camera.values;
    for (let write = 1; write <= writes; write++) {
      camera.setFaults({ refuse_write: write });
      const result = await product.run("apply", profile);
      assertEnds(result, 4, new RegExp(`refused.* ${NAMES[camera.writes[write - 1][0]]}`));
      assert.equal(camera.values, before, `write ${write}`);
    }
    camera.setFaults({});
    assertEnds(await product.run("apply", profile), 0);
    assertHolds(camera, target.firmware);
    assert.is(camera.writes.length, writes, "the sweep covers every write");
  });

  test(`${name}: an unplug at any write is status 5, and lists all that differs`, async () => {
    for (let write = 1; write <= writes; write++) {
      const camera = await product.only({ ...start, faults: { unplug_at_write: write } });
      const before = camera.values;
      const result = await product.run("apply", profile, "--json");
      assertEnds(result, 5);
      const errors = JSON.parse(result.stdout).diagnostics.filter(({ severity }) => severity === "error");
      assert.match(errors.map(({ summary }) => summary).join("\n"), /^Lab Webcam \S+ was unplugged$/);
      const { listed, real } = leftOver(result, camera, before);
      for (const control of real) assert.ok(listed.includes(control), `write ${write}: ${control} is not listed`);
    }
  });

  test(`${name}: one more refusal at any write of the rollback still leaves the old state`, async () => {
    const camera = await product.only(start);
    const before = camera.values;
    let second = writes;
    do {
      camera.setFaults({ refuse_writes: [writes, ++second] });
      assertEnds(await product.run("apply", profile), 4);
      assert.equal(camera.values, before, `write ${second}`);
    } while (camera.writes.length >= second);
    assert.ok(second > writes + 2, "the rollback wrote something");
  });

  test(`${name}: refusals for good are status 5 with the right list, and undo cures it later`, async () => {
    for (const write of [2, writes]) {
      const camera = await product.only({ ...start, faults: { refuse_from_write: write } });
      const before = camera.values;
      const result = await product.run("apply", profile, "--json");
      assertEnds(result, 5);
      const { listed, real } = leftOver(result, camera, before);
      assert.equal(listed, real);
      camera.setFaults({});
      assertEnds(await product.run("undo"), 0);
      assert.equal(camera.values, before);
    }
  });
}

test("a camera that refuses every write is unchanged, with status 4", async () => {
  const camera = await product.only({ ...cameras.webcam, faults: { refuse_from_write: 1 } });
  const before = camera.values;
  assertEnds(await product.apply(MANUAL.controls), 4);
  assert.equal(camera.values, before);
});

test("a camera that is not ready is asked again, a bounded number of times", async () => {
  const camera = await product.only({ ...cameras.webcam, faults: { contrast: { refuse: 2, code: NOT_READY } } });
  assertEnds(await product.apply({ brightness: 1, contrast: 2, gain: 3 }), 0);
  assertHolds(camera, { brightness: 1, contrast: 2, gain: 3 });

  camera.setFaults({ contrast: { refuse: 1000, code: NOT_READY } });
  assertEnds(await product.apply({ brightness: 4, contrast: 5, gain: 6 }), 4, /busy/i);
  assertHolds(camera, { brightness: 1, contrast: 2, gain: 3 });
});

test("an ignored write is caught by the read-back", async () => {
  const camera = await product.only({ ...cameras.webcam, faults: { focus: { ignore: true } } });
  const before = camera.values;
  assertEnds(await product.apply(MANUAL.controls), 4, /focus_absolute reads 0 .* 50/);
  assert.equal(camera.values, before);
});

test("a rounded write is caught, and passes with the tolerance that the error offers", async () => {
  const camera = await product.only(cameras.module);
  const before = camera.values;
  const apply = (exposure) =>
    product.apply({ auto_exposure: "manual", exposure_time_absolute: exposure }, { usb: "*" });
  assertEnds(await apply(257), 4, /250.*257/, /tolerance: 7/);
  assert.equal(camera.values, before);
  assertEnds(await apply({ value: 257, tolerance: 7 }), 0);
  assertHolds(camera, { ae_mode: 1, exposure: 250 });
  camera.setFaults(cameras.module.faults);
  assertEnds(await apply({ value: 257, tolerance: 7 }), 0);
  assert.equal(camera.writes, []);
});

test("a slow motor is waited for, and gets pan and tilt in one write", async () => {
  const camera = await product.only(cameras.ptz);
  assertEnds(await product.apply({ pan_absolute: 7200, tilt_absolute: -3600 }, PTZ), 0);
  assert.equal(camera.writes, [["pantilt", [7200, -3600]]]);
  assert.match(await lab.output(`v4l2-ctl -d ${camera.node} -C pan_absolute`), ": 7200");
});

test("a motor that still reports its old position is rolled back too", async () => {
  const camera = await product.only(cameras.ptz);
  assertEnds(await product.apply({ focus_automatic_continuous: false }, PTZ), 0);
  const before = camera.values;
  camera.setFaults({ ...cameras.ptz.faults, focus_auto: { refuse: 1 } });
  assertEnds(await product.apply({ pan_absolute: 7200, focus_automatic_continuous: true }, PTZ), 4);
  assert.equal(camera.writes[0], ["pantilt", [7200, 0]]);
  assert.equal(camera.values, before);
});

test("two devices in one file are one transaction, and two files are two", async () => {
  const left = await product.only();
  const right = await lab.plug(2, { ...cameras.webcam, serial: "RIGHT" });
  const before = left.values;
  const devices = [cameras.webcam.serial, "RIGHT"].map((serial) => ({ match: { serial }, controls: MANUAL.controls }));
  const both = await product.file({ devices });

  right.setFaults({ refuse_write: 7 });
  const leftIsDone = right.duringWrite(7, () => left.untilWrite(7));
  assertEnds(await product.run("apply", both), 4);
  await leftIsDone;
  assert.equal([left.values, right.values], [before, before]);

  assertEnds(await product.run("apply", both), 0);
  for (const camera of [left, right]) assertHolds(camera, MANUAL.firmware);
  assertEnds(await product.run("undo"), 0);
  assert.equal([left.values, right.values], [before, before]);

  right.setFaults({ refuse_write: 7 });
  assertEnds(await product.run("apply", await product.file(devices[0]), await product.file(devices[1])), 4);
  assertHolds(left, MANUAL.firmware);
  assert.equal(right.values, before);

  await right.unplug();
  left.setFaults({});
  const entries = devices.map((entry) => ({ ...entry, controls: { gain: 9 } }));
  assertEnds(await product.run("apply", await product.file({ devices: entries })), 3);
  assert.equal(left.writes, []);
  entries[1].optional = true;
  assertEnds(await product.run("apply", await product.file({ devices: entries })), 0);
  assertHolds(left, { gain: 9 });
});

test("undo takes back the last apply that changed something, and no one else's change", async () => {
  const camera = await product.only();
  const before = camera.values;
  const journals = () => lab.output(`ls -il --full-time ${JOURNALS}; cat ${JOURNALS}/*`);
  assertEnds(await product.apply(MANUAL.controls), 0);
  const first = await journals();
  assertEnds(await product.apply(MANUAL.controls), 0);
  assert.is(await journals(), first);

  camera.setFaults({ refuse_write: 2 });
  assertEnds(await product.apply(AUTOMATIC.controls), 4);
  await lab.output(`v4l2-ctl -d ${camera.node} -c contrast=3`);
  assertEnds(await product.run("undo"), 0);
  assert.equal(camera.values, { ...before, contrast: 3 });
});

test("the journal follows the camera to another port and number", async () => {
  const first = await product.only();
  const before = first.values;
  assertEnds(await product.apply(MANUAL.controls), 0);
  const stranger = await lab.plug(1, { ...webcamAt(MANUAL.firmware), serial: "STRANGER" });
  assert.is(stranger.node, first.node);
  assertEnds(await product.run("undo"), 3);
  const moved = await lab.plug(2, webcamAt(MANUAL.firmware));
  assertEnds(await product.run("undo"), 0);
  assert.equal(moved.values, before);
  assert.equal(stranger.writes, []);
});

test("a damaged journal stops undo with a clear error, and does not stop apply", async () => {
  const camera = await product.only();
  assertEnds(await product.apply({ gain: 1 }), 0);
  await lab.output(`truncate -s 100 ${JOURNALS}/*`);
  camera.setFaults({});
  assertEnds(await product.run("undo"), 1, /journal.*damaged/);
  assert.equal(camera.writes, []);
  assertEnds(await product.apply({ gain: 2 }), 0);
  assertEnds(await product.run("undo"), 0);
  assertHolds(camera, { gain: 1 });
});

for (const [disk, options] of Object.entries({ "read-only": "ro", full: "size=4k" })) {
  test(`a ${disk} disk gives a warning, and the apply and its rollback go on`, async () => {
    const camera = await product.only();
    const before = camera.values;
    const folder = `/mnt/${disk}`;
    await lab.sh(`mkdir -p ${folder}; mount -t tmpfs -o ${options} disk ${folder}; cat /dev/zero >${folder}/filler`);
    const command = `STATE_DIRECTORY=${folder} camstate apply ${await product.profile(MANUAL.controls)}`;
    camera.setFaults({ refuse_write: 5 });
    assertEnds(await lab.sh(command), 4);
    assert.equal(camera.values, before);
    assertEnds(await lab.sh(command), 0, /warning: .*journal/);
    assertHolds(camera, MANUAL.firmware);
  });
}

async function savedPlan() {
  const profile = await product.profile(MANUAL.controls);
  assertEnds(await product.run("plan", profile, "--out", `${profile}.plan`), 0);
  await product.profile({ brightness: 1 }, WEBCAM, profile);
  return `${profile}.plan`;
}

test("a saved plan does what was shown, whatever the profile, an automatic mode or other controls did since", async () => {
  const camera = await product.only();
  const plan = await savedPlan();
  camera.poke({ exposure: 77, wb_temperature: 3000 });
  await lab.output(`v4l2-ctl -d ${camera.node} -c contrast=3`);
  assertEnds(await product.run("apply", plan), 0);
  assertHolds(camera, { ...MANUAL.firmware, contrast: 3 });
});

test("a saved plan is stale after a change of value, of rule or of identity", async () => {
  const camera = await product.only();
  const plan = await savedPlan();
  const assertStale = async (present) => {
    present.setFaults({});
    assertEnds(await product.run("apply", plan), 1, /stale/);
    assert.equal(present.writes, []);
  };
  await lab.output(`v4l2-ctl -d ${camera.node} -c brightness=3`);
  await assertStale(camera);
  const { controls } = cameras.webcam;
  await assertStale(
    await lab.plug(1, { ...cameras.webcam, controls: { ...controls, focus: { ...controls.focus, max: 200 } } }),
  );
  await assertStale(await lab.plug(1, { ...cameras.webcam, serial: "STRANGER" }));
});

test.run();
