// The comparison with v4l2-ctl that the docs make. Each tool gets the same request on a freshly plugged camera.
import * as assert from "uvu/assert";
import { assertEnds, productSuite } from "./product.ts";
import { cameras } from "./rig/index.ts";

const { lab, test, product } = await productSuite("comparison");

async function compare(controls, description = cameras.webcam) {
  const assignments = Object.entries(controls).map(([name, value]) => `${name}=${value}`);
  const profile = await product.file({ controls });
  const measure = async (command) => {
    const camera = await product.only(description);
    const before = camera.values;
    const result = await lab.sh(`${command} -d ${camera.node}`);
    const changed = Object.entries(camera.values).filter(([name, value]) => String(value) !== String(before[name]));
    return { ...result, camera, changed: Object.fromEntries(changed) };
  };
  return { theirs: await measure(`v4l2-ctl -c ${assignments}`), ours: await measure(`camstate apply ${profile}`) };
}

test("out of range: v4l2-ctl succeeds with another value, camstate refuses", async () => {
  const { theirs, ours } = await compare({ brightness: 999 });
  assertEnds(theirs, 0);
  assert.equal(theirs.changed, { brightness: 255 });
  assertEnds(ours, 1, /0 to 255/);
  assert.equal(ours.camera.writes, []);
});

test("the third write is refused: v4l2-ctl leaves the request half applied, camstate not at all", async () => {
  const controls = { brightness: 1, contrast: 2, saturation: 3, sharpness: 4, gain: 5 };
  const { theirs, ours } = await compare(controls, { ...cameras.webcam, faults: { refuse_write: 3 } });
  assert.is.not(theirs.status, 0);
  assert.equal(theirs.changed, { brightness: 1, contrast: 2, sharpness: 4, gain: 5 });
  assertEnds(ours, 4);
  assert.equal(ours.changed, {});
});

test("autofocus off and a focus in one call: v4l2-ctl fails, camstate sets both", async () => {
  const { theirs, ours } = await compare({ focus_automatic_continuous: 0, focus_absolute: 50 });
  assert.is.not(theirs.status, 0);
  assert.is(theirs.changed.focus, undefined);
  assertEnds(ours, 0);
  assert.equal(ours.changed, { focus_auto: 0, focus: 50 });
});

test("manual exposure and its time in one call: both set both", async () => {
  const { theirs, ours } = await compare({ auto_exposure: 1, exposure_time_absolute: 400 });
  for (const result of [theirs, ours]) {
    assertEnds(result, 0);
    assert.equal(result.changed, { ae_mode: 1, exposure: 400 });
  }
});

test("a control that cannot be queried: v4l2-ctl lists nothing after it, camstate goes on", async () => {
  const { node } = await product.only(cameras.module);
  const theirs = await lab.sh(`v4l2-ctl -d ${node} -l`);
  assertEnds(theirs, 0, /brightness/);
  assert.not.match(theirs.stdout, "auto_exposure");
  assertEnds(await lab.sh(`camstate show -d ${node}`), 0, /brightness/, /auto_exposure/);
});

test("nothing differs: v4l2-ctl writes anyway, camstate does not", async () => {
  const { theirs, ours } = await compare({ brightness: 128, contrast: 128 });
  for (const result of [theirs, ours]) assertEnds(result, 0);
  assert.is(theirs.camera.writes.length, 2);
  assert.equal(ours.camera.writes, []);
});

test("one control: camstate needs at most half the USB transfers, and at most 12", async () => {
  const { theirs, ours } = await compare({ brightness: 140 });
  for (const { changed } of [theirs, ours]) assert.equal(changed, { brightness: 140 });
  const limit = Math.min(12, theirs.camera.transfers / 2);
  assert.ok(ours.camera.transfers <= limit, `${ours.camera.transfers} against ${theirs.camera.transfers}`);

  const matched = await product.only();
  assertEnds(await product.apply({ brightness: 140 }), 0);
  assert.ok(matched.transfers <= limit, `${matched.transfers} when it is found by a match`);
});

test("a size that the camera lacks: v4l2-ctl succeeds with another, camstate refuses", async () => {
  const sizeAfter = async (command, status) => {
    const { node } = await product.only(cameras.brio);
    assertEnds(await lab.sh(`${command} -d ${node}`), status);
    return /\d+\/\d+/.exec(await lab.output(`v4l2-ctl -d ${node} -V`))[0];
  };
  assert.is(await sizeAfter("v4l2-ctl -v width=1300,height=720", 0), "1280/720");
  assert.is(await sizeAfter("camstate set size=1300x720", 1), "640/480");
});

test.run();
