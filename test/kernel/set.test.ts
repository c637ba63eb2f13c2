// get and set on uvcvideo and vivid. The firmware and v4l2-ctl are the judges.
import * as assert from "uvu/assert";
import { AS_USER, assertEnds, assertHolds, productSuite } from "./product.ts";
import { cameras } from "./rig/index.ts";

const { lab, test, product } = await productSuite("set");

const onVivid = (command, ...words) => product.run(command, "-d", "0", ...words);

test("a stream, a vendor setting and controls are set, read and undone together", async () => {
  const camera = await product.only(cameras.brio);
  const on = (command, ...words) => product.run(command, "-d", camera.node, ...words);
  const format = () => lab.output(`v4l2-ctl -d ${camera.node} -V -P`);
  const before = [camera.values, await format()];
  const words =
    "pixel_format=MJPG size=1280x720,fps=60 logitech_brio_fov=65 exposure_absolute=100,auto_exposure=manual";
  assertEnds(await on("set", ...words.split(" ")), 0);
  assertHolds(camera, { fov: "02", ae_mode: 1, exposure: 100 });
  assert.match(await format(), /1280\/720[^]*'MJPG'[^]*60\.000/);
  const got = await on("get", "pixel_format,size,fps", "logitech_brio_fov", "auto_exposure", "exposure_absolute");
  assert.is(got.stdout, "MJPG\n1280x720\n60\n65\nManual Mode\n100\n");
  assertEnds(await product.run("undo"), 0);
  assert.equal([camera.values, await format()], before);
  assert.equal(camera.strays, []);
});

test("bad input writes nothing", async () => {
  const camera = await product.only({ ...cameras.brio, usb_id: "1209:0001" });
  for (const [words, fix] of [
    ["size=1280x721", /1280x720/],
    ["pixel_format=YUYV,size=1280x720,fps=60", /MJPG/],
    ["logitech_brio_fov=65", /another model/],
    ["contrast", /contrast=VALUE/],
    ["exposure_time_absolute+=1", /auto_exposure='Manual Mode'/],
  ]) {
    assertEnds(await product.run("set", "-d", camera.node, "brightness=1", words), 1, fix);
  }
  assert.equal(camera.writes, []);
});

test("hot keys pressed at once lose no step, though the motor reports late", async () => {
  const camera = await product.only({ ...cameras.webcam, faults: { pantilt: { settle_ms: 200 } } });
  const file = await product.file("controls:\n  zoom_absolute: 100 # wide\n");
  const press = `camstate set zoom_absolute+=10,pan_absolute-=1 -d ${camera.node} --save ${file}`;
  await lab.output(`seq 4 | xargs -P 4 -I {} ${press}`);
  assertHolds(camera, { zoom: 140, pantilt: [-14400, 0] });
  assert.is(await lab.output(`cat ${file}`), "controls:\n  zoom_absolute: 140 # wide\n  pan_absolute: -14400\n");
});

test("a user's save into a file of root's is refused before any write, and root's keeps the user's file", async () => {
  const camera = await product.only();
  const file = await product.profile({ brightness: 1 });
  assertEnds(await lab.sh(`${AS_USER} camstate set brightness=2 --save ${file}`), 1, /cannot write/);
  assert.equal(camera.writes, []);
  await lab.output(`chown user:video ${file} && chmod 640 ${file} && ln -s ${file} /tmp/link.json`);
  assertEnds(await product.run("set", "brightness=3", "--save", "/tmp/link.json"), 0);
  assert.match(await lab.output(`stat -c '%U:%G %a' ${file} && cat ${file}`), /^user:video 640\n[^]*"brightness": 3/);
});

test("with the disk full, the camera goes back and the file stays", async () => {
  const camera = await product.only();
  await lab.output("mkdir /tmp/full && mount -t tmpfs -o size=4k none /tmp/full");
  const file = await product.file("controls: {}\n", "/tmp/full/desk.yaml");
  assertEnds(await product.run("set", "brightness=3", "-d", camera.node, "--save", file), 4, /cannot write/);
  assertHolds(camera, { brightness: 128 });
  assert.is(await lab.output("ls -A /tmp/full && cat /tmp/full/*"), "desk.yaml\ncontrols: {}\n");
});

test("set takes every type of value, and takes back what get printed", async () => {
  const values = {
    boolean: "false",
    integer_64_bits: "9007199254740993",
    menu: "Menu Item 4",
    string: "a, b",
    bitmask: "0x80000010",
    integer_menu: "21",
    area: "{ width: 3, height: 4 }",
    u32_dynamic_array: "[20, 30]",
    u16_8x16_matrix: "32",
  };
  const names = Object.keys(values);
  const driver = () => lab.output(`v4l2-ctl -d 0 -C ${names.filter((name) => !name.includes("dynamic"))}`);
  const [before, printed] = [await driver(), (await onVivid("get", ...names)).stdout.split("\n")];
  assertEnds(await onVivid("set", names.map((name) => `${name}=${values[name]}`).join()), 0);
  assert.match(await driver(), /9007199254740993\nmenu: 4\b.*\nstring: 'a, b'/);
  assert.equal((await onVivid("get", ...names)).stdout.trimEnd().split("\n"), Object.values(values));
  assertEnds(await onVivid("set", ...names.map((name, at) => `${name}=${printed[at]}`)), 0);
  assert.is(await driver(), before);
});

test("a move skips a menu's holes and stops at the limit, and a button's name presses it", async () => {
  await lab.output("v4l2-ctl -d 0 -c menu=1,brightness=250");
  assertEnds(await onVivid("set", "menu+=1", "brightness+=10", "button"), 0, /! button/);
  assert.match(await lab.output("v4l2-ctl -d 0 -C brightness,menu"), /^brightness: 255\nmenu: 3\b/);
});

test("completion offers the camera's own modes and vendor settings", async () => {
  const { node } = await product.only(cameras.brio);
  const offered = async (...words) =>
    (await product.run("--complete", "set", "-d", node, ...words)).stdout.replace(/^(?:\w+=(?!:))?|:.*/gm, "");
  assert.is(await offered("logitech_b"), "logitech_brio_fov=\n");
  assert.is(await offered("logitech_brio_fov="), "65\n78\n90\n");
  assert.is(await offered("pixel_format="), "YUYV\nMJPG\n");
  assert.is(await offered("pixel_format=MJPG", "size=1"), "1280x720\n1920x1080\n");
  assert.is(await offered("pixel_format=YUYV,size=1280x720", "fps="), "10\n5\n");
});

test.run();
