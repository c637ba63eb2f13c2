// The other kernel tests judge by the rig, so this one checks the rig against v4l2-ctl.
import { rejects } from "node:assert/strict";
import * as assert from "uvu/assert";
import type * as Entry from "./rig.resident.ts";
import { cameras, REPOSITORY, type Camera } from "./rig/index.ts";
import { kernelSuite } from "./suite.ts";

const { lab, test } = await kernelSuite("rig");

const set = (camera: Camera, controls: string) => lab.sh(`v4l2-ctl -d ${camera.node} -c ${controls}`);
const get = (camera: Camera, control: string) => lab.output(`v4l2-ctl -d ${camera.node} -C ${control}`);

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
  const resident = await lab.resident<typeof Entry>(new URL("rig.resident.ts", import.meta.url));
  const echo = { text: "é\n".repeat(50_000) };
  const release = (await lab.output("uname -r")).trim();
  assert.equal(await resident.call("identify", echo), { release, pid: resident.job.pid, echo });
  await rejects(resident.call("fail", "on purpose"), /on purpose/);
  assert.is((await resident.call("identify", null)).pid, resident.job.pid);
  await resident.job.signal("SIGKILL");
  await rejects(resident.call("identify", null), /Ended without a reply/);
});

test.run();
