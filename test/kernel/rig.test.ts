// The other kernel tests judge by the rig, so this one checks the rig against v4l2-ctl.
import { rejects } from "node:assert/strict";
import { constants } from "node:os";
import * as assert from "uvu/assert";
import type * as Entry from "./rig.resident.ts";
import { cameras, REPOSITORY, type Camera } from "./rig/index.ts";
import { kernelSuite } from "./suite.ts";

const { lab, test } = await kernelSuite("rig", { forward: "free" });
const resident = await lab.resident<typeof Entry>(new URL("rig.resident.ts", import.meta.url));

const set = (camera: Camera, controls: string) => lab.sh(`v4l2-ctl -d ${camera.node} -c ${controls}`);
const get = (camera: Camera, control: string) => lab.output(`v4l2-ctl -d ${camera.node} -C ${control}`);

async function firstFrame(node: string, options: string): Promise<Buffer> {
  const stream = `v4l2-ctl -d ${node} ${options} --stream-mmap --stream-count=1 --stream-to=/tmp/frame >&2`;
  return Buffer.from(await lab.output(`${stream} && base64 /tmp/frame`), "base64");
}

test("the guest runs the kernel asked for, with vivid, in the repository", async () => {
  assert.ok((await lab.output("uname -r")).startsWith(`${lab.kernel}.`));
  assert.match(await lab.output("v4l2-ctl -d 0 --info"), "vivid");
  assert.equal(await lab.sh("pwd; echo é >&2; exit 3"), { status: 3, stdout: `${REPOSITORY}\n`, stderr: "é\n" });
  await lab.writeFile("/etc/some folder/file", "text");
  assert.is(await lab.output("cat '/etc/some folder/file'"), "text");
});

test("a write reaches the firmware, and a poke reaches the driver", async () => {
  const camera = await lab.plug(1, cameras.webcam);
  assert.is((await set(camera, "brightness=10,pan_absolute=-3600")).status, 0);
  assert.equal(camera.writes, [
    ["brightness", 10],
    ["pantilt", [-3600, 0]],
  ]);
  assert.is(camera.values.brightness, 10);
  camera.poke({ focus: 35 });
  assert.is(await get(camera, "focus_absolute"), "focus_absolute: 35\n");
  assert.match(await lab.output(`v4l2-ctl -d ${camera.metadataNode} --info`), /Device Caps.*\n\s*Metadata Capture/);
});

test("the chosen writes are refused", async () => {
  const camera = await lab.plug(1, cameras.webcam);
  camera.setFaults({ refuse_write: 1, refuse_writes: [3], refuse_from_write: 5 });
  const accepted = [];
  for (const value of [1, 2, 3, 4, 5, 6]) accepted.push((await set(camera, `gain=${value}`)).status === 0);
  assert.equal(accepted, [false, true, false, true, false, false]);
  assert.is(camera.values.gain, 4);

  camera.setFaults({ gain: { refuse: 1, code: 1 } });
  assert.match(JSON.stringify(await set(camera, "gain=7")), "busy");
  assert.is((await set(camera, "gain=7")).status, 0);
  assert.is.not((await set(camera, "focus_absolute=50")).status, 0, "a manual value in automatic mode");
});

test("a hung camera times out, and recovers", async () => {
  const camera = await lab.plug(1, cameras.webcam);
  camera.setFaults({ hang_at_write: 1 });
  assert.match(JSON.stringify(await set(camera, "gain=1")), "timed out");
  assert.is(camera.values.gain, 0);
  camera.setFaults({});
  assert.is((await set(camera, "gain=2")).status, 0);
  assert.is(camera.values.gain, 2);
});

test("an unplug at a write fails it and removes the nodes", async () => {
  const camera = await lab.plug(1, { ...cameras.webcam, faults: { unplug_at_write: 2 } });
  assert.is.not((await set(camera, "brightness=1,contrast=2")).status, 0);
  assert.equal([camera.values.brightness, camera.values.contrast], [1, 128]);
  await camera.unplug();
  assert.is(await lab.output("echo /dev/video*"), "/dev/video0\n");
});

test("a stream resets the firmware behind the driver's cache", async () => {
  const camera = await lab.plug(1, cameras.ptz);
  for (const value of [10, 20]) {
    await set(camera, `brightness=${value}`);
    await get(camera, "brightness");
    await lab.output(`v4l2-ctl -d ${camera.node} --stream-mmap --stream-count=3`);
    assert.is(camera.values.brightness, 128);
    assert.is(await get(camera, "brightness"), `brightness: ${value}\n`);
  }
});

test("frames have the format that the driver committed, and follow brightness", async () => {
  const camera = await lab.plug(1, cameras.brio);
  assert.is(camera.stream, undefined);
  const raw = await firstFrame(camera.node, "-c brightness=40 -v pixelformat=YUYV,width=160,height=120 -p 7.5");
  assert.ok(raw.equals(Buffer.alloc(160 * 120 * 2, Buffer.of(40, 128))));
  const jpeg = await firstFrame(camera.node, "-v pixelformat=MJPG,width=1280,height=720 -p 60");
  assert.match(jpeg.toString("hex"), /^ffd8.*ffc000110802d00500.*ffd9$/);
  assert.not(jpeg.includes("ffc4", 0, "hex"), "a Huffman table");
  assert.equal(camera.commits, [
    { fourcc: "YUYV", width: 160, height: 120, fps: 7.5 },
    { fourcc: "MJPG", width: 1280, height: 720, fps: 60 },
  ]);
  assert.equal(await resident.call("decodedLevels", camera.node, 1920, 1080), [40]);
});

test("a laptop's two cameras have their own controls and streams", async () => {
  const camera = await lab.plug(1, cameras.laptop);
  const frame = await firstFrame(camera.infraredNode, "-c brightness=9");
  assert.ok(frame.equals(Buffer.alloc(160 * 120, 9)));
  assert.is((await firstFrame(camera.node, "-c brightness=70"))[0], 70);
  assert.equal(camera.writes, [
    ["ir_brightness", 9],
    ["brightness", 70],
  ]);
});

test("an extension unit is read, written and refused, and each transfer is logged", async () => {
  const [SET, GET] = [0x01, 0x81];
  const status = { selector: 6, value: "0000", afterWrite: (sent, held) => held.slice(2) + sent.slice(0, 2) };
  const unit = { guid: "9a1e7291-6843-4683-6d92-39bc7906ee49", unit: 3, selectors: { status } };
  const camera = await lab.plug(1, { ...cameras.brio, extensions: [...cameras.brio.extensions, unit] });
  const query = (address, request, hex) => resident.call("query", camera.node, address, request, hex);
  const descriptors = await lab.output("od -An -v -tx1 /sys/bus/usb/devices/1-1/descriptors | tr -d ' \\n'");
  assert.match(descriptors, "24060a1502e44934f4fe47b1580e885023e51b");
  assert.is(await query([11, 9], GET, "0000000000"), "0003000000");
  await query([3, 6], SET, "0700");
  assert.is(await query([3, 6], GET, "0000"), "0007");

  camera.setFaults({ fov: { refuse: 1, code: 1 } });
  const started = performance.now();
  assert.is(await query([10, 5], SET, "02"), constants.errno.EBUSY);
  assert.is(await query([10, 5], SET, "01"), "01");
  assert.is(camera.values.fov, "01");
  assert.equal(
    camera.log.map(({ name, request }) => `${name} ${request}`),
    ["fov getLength", "fov getInfo", "fov setCurrent", "fov setCurrent"],
  );
  assert.ok(camera.log.every(({ at }, index, log) => at > (log[index - 1]?.at ?? started)));

  assert.equal(camera.strays, []);
  assert.is(await query([10, 2], GET, "00"), constants.errno.ENOENT);
  assert.equal(
    camera.strays.map(({ entity, selector }) => [entity, selector]),
    [[10, 2]],
  );
});

test("a server on the guest's loopback answers several of the host's requests at once", async () => {
  await resident.call("echoOn", lab.forwardedPort);
  const bodies = [..."abcdefghijklmnopqrstuvwx"].map((letter) => letter.repeat(50_000));
  const echo = async (body) => (await fetch(`http://127.0.0.1:${lab.forwardedPort}`, { method: "POST", body })).text();
  assert.equal(await Promise.all(bodies.map(echo)), bodies);
});

test("six cameras each have their own node", async () => {
  const plugged = await Promise.all([1, 2, 3, 4, 5, 6].map((port) => lab.plug(port, cameras.module)));
  await Promise.all(plugged.map((camera) => set(camera, `brightness=${-camera.port}`)));
  assert.equal(
    plugged.map((camera) => camera.values.brightness),
    [-1, -2, -3, -4, -5, -6],
  );
  await lab.unplugAll();
});

test("a background command is read and signalled while others run", async () => {
  const job = await lab.start("trap 'echo bye; exit 4' INT; echo tick 1; echo tick 2; while :; do sleep 0.1; done");
  assert.equal([await job.line(/tick/), await job.line(/tick/)], ["tick 1", "tick 2"]);
  assert.is((await lab.sh(`kill -0 ${job.pid}`)).status, 0);
  await job.signal("SIGINT");
  assert.equal(await job.wait(), { status: 4, stdout: "tick 1\ntick 2\nbye\n", stderr: "" });
  await rejects(job.line(/never/), /Ended without/);
});

test("a signal lands during a chosen write", async () => {
  const camera = await lab.plug(1, cameras.webcam);
  const signalled = camera.duringWrite(2, async () => (await job).signal("SIGTERM"));
  const job = lab.start(`for n in 1 2 3; do v4l2-ctl -d ${camera.node} -c gain=$n; done`);
  await signalled;
  assert.is((await (await job).wait()).status, 143);
  await camera.untilWrite(2);
  assert.equal(
    camera.writes.map(([, value]) => value),
    [1, 2],
  );
});

test("a command that outstays its timeout fails with its output and the console", async () => {
  await lab.output("echo '<2>last words' >/dev/kmsg");
  await rejects(lab.sh("echo so far; sleep 60", { timeoutMs: 2000 }), /stdout ---\nso far[^]*last words/);
});

test("a resident answers every call from one process", async () => {
  const echo = { text: "é\n".repeat(50_000) };
  const release = (await lab.output("uname -r")).trim();
  assert.equal(await resident.call("identify", echo), { release, pid: resident.job.pid, echo });
  await rejects(resident.call("fail", "on purpose"), /on purpose/);
  assert.is((await resident.call("identify", null)).pid, resident.job.pid);
  await resident.job.signal("SIGKILL");
  await rejects(resident.call("identify", null), /Ended without a reply/);
});

test.run();
