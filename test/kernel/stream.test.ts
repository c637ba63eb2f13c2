// The pixel format, the size and the frame rate on real drivers. v4l2-ctl and the camera's firmware are the judges.
import { setTimeout as sleep } from "node:timers/promises";
import * as assert from "uvu/assert";
import { AS_USER, assertEnds, assertHolds, productSuite } from "./product.ts";
import { cameras } from "./rig/index.ts";

const { lab, test, product } = await productSuite("stream", { vivid: "n_devs=2 node_types=1,1 multiplanar=1,2" });

const [SINGLE_PLANAR, MULTI_PLANAR] = ["/dev/video0", "/dev/video1"];
/** vivid's inputs: the first has a list of sizes, and the other a range. */
const [WEBCAM_INPUT, HDMI_INPUT] = [0, 3];
const START = "YUYV 640x480 30";
const HD = { pixel_format: "MJPG", size: "1280x720", fps: 60 };
const match = { usb: cameras.brio.usb_id };

/** VIDIOC_G_PARM with the multi-planar buffer type, which v4l2-ctl 1.22 does not send. */
const MULTI_PLANAR_RATE = `perl -e 'open F, "+<", shift or die; $b = pack "Lx200", 9; ioctl F, 0xc0cc5615, $b or die $!;
  ($seconds, $frames) = unpack "x12LL", $b; print "Frames per second: ", $frames / $seconds' ${MULTI_PLANAR}`;

async function streamOf(node) {
  const text = await lab.output(`v4l2-ctl -d ${node} -V ${node === MULTI_PLANAR ? `&& ${MULTI_PLANAR_RATE}` : "-P"}`);
  const [, width, height, format, fps] = /(\d+)\/(\d+)\s+Pixel Format *: '(.*?)'[^]*second: ([\d.]+)/.exec(text);
  return `${format} ${width}x${height} ${Number(fps)}`;
}

async function apply(node, stream, controls = {}) {
  return product.run("apply", await product.file({ stream, controls }), "-d", node);
}

/** Streams as a program that keeps the format does, and returns what the camera was told to send. */
async function viewed(camera) {
  const before = camera.commits.length;
  const { stderr } = await lab.sh(`v4l2-ctl -d ${camera.node} --stream-mmap --stream-count=1`);
  assert.ok(camera.commits.length > before, `The stream did not start: ${stderr}`);
  const { fourcc, width, height, fps } = camera.stream;
  return `${fourcc} ${width}x${height} ${Math.round(fps)}`;
}

async function whileStreaming(node, body) {
  const viewer = await lab.start(`exec v4l2-ctl -d ${node} --stream-mmap`);
  try {
    await viewer.until("a frame", () => viewer.stderr.includes("<") || undefined);
    await body();
    assert.ok(viewer.running, "The viewer was disturbed");
  } finally {
    await viewer.signal("SIGKILL");
    await viewer.wait();
  }
}

test("uvcvideo: the camera streams what was applied, a kept rate survives, and undo goes back", async () => {
  const camera = await product.only(cameras.brio);
  assertEnds(await apply(camera.node, HD, { brightness: 1 }), 0, /4 changed/);
  assert.is(await viewed(camera), "MJPG 1280x720 60");
  assertEnds(await apply(camera.node, { size: "640x480" }), 1, /cannot keep its present rate of 60 fps/);
  assertEnds(await apply(camera.node, { pixel_format: "YUYV", size: "160x120", fps: 7.5 }), 0);
  assert.is(await streamOf(camera.node), "YUYV 160x120 7.5");
  assertEnds(await product.run("undo"), 0);
  assert.is(await streamOf(camera.node), "MJPG 1280x720 60");
  assertEnds(await apply(camera.node, { fps: 15 }), 0);
  assertEnds(await apply(camera.node, { size: "1920x1080" }), 0, /1 changed/);
  assert.is(await viewed(camera), "MJPG 1920x1080 15");
});

test("uvcvideo: show and v4l2-ctl list the same modes, and a refused mode asks nothing of the camera", async () => {
  const camera = await product.only(cameras.brio);
  const before = camera.transfers;
  assertEnds(await apply(camera.node, { size: "1280x720", fps: 60 }), 1, /MJPG has 1280x720 at 60 fps/);
  assertEnds(await apply(camera.node, { size: "640x480", fps: 30 }), 0, /2 already right/);
  assert.is(camera.transfers, before);
  await lab.output(`v4l2-ctl -d ${camera.node} --all --list-formats-ext > /tmp/brio.txt`);
  const shown = async (device) => JSON.parse((await product.run("show", "--json", "-d", device)).stdout).stream;
  const stream = await shown(camera.node);
  assert.is(stream.modes.length, 6);
  assert.equal(await shown("/tmp/brio.txt"), stream);
});

test("uvcvideo: a range of rates", async () => {
  const formats = { YUYV: { "160x120": [50, 25, 50 / 3, 12.5, 10] } };
  const camera = await product.only({ ...cameras.brio, formats, stepwiseRates: true });
  assertEnds(await apply(camera.node, { fps: 30 }), 1, /10 to 50 fps, with frame times 20 ms apart/);
  assertEnds(await apply(camera.node, { fps: 16.67 }), 0);
  assert.is(await streamOf(camera.node), "YUYV 160x120 16.667");
  assertEnds(await apply(camera.node, { fps: 16.67 }), 0, /1 already right/);
  assertEnds(await product.run("undo"), 0);
  assert.is(await viewed(camera), "YUYV 160x120 50");
});

test("uvcvideo: one control takes 6 transfers, with no stream or with one that is right", async () => {
  for (const stream of [undefined, { size: "160x120", fps: 10 }]) {
    const camera = await product.only();
    assertEnds(await apply(camera.node, stream, { brightness: 140 }), 0);
    assert.ok(camera.transfers <= 6, `${camera.transfers} transfers`);
  }
});

test("uvcvideo: a refused control rolls the format and the rate back", async () => {
  const camera = await product.only({ ...cameras.brio, faults: { saturation: { refuse: 1 } } });
  await lab.output(`v4l2-ctl -d ${camera.node} -p 5`);
  assertEnds(await apply(camera.node, HD, { brightness: 1, saturation: 1 }), 4, /restored and verified/);
  assert.is(await viewed(camera), "YUYV 640x480 5");
  assertHolds(camera, { brightness: 128 });
});

test("the program that streams is named, and is never disturbed", async () => {
  const camera = await product.only(cameras.brio);
  for (const node of [camera.node, MULTI_PLANAR]) {
    assertEnds(await apply(node, { size: "640x480", fps: 15 }), 0);
    await whileStreaming(node, async () => {
      const named = /while v4l2-ctl \(pid \d+\) is streaming/;
      assertEnds(await product.run("undo"), 1, named);
      assertEnds(await apply(node, { fps: 5 }, { brightness: 2 }), 1, named, /Nothing was written/);
      assertEnds(await apply(node, { size: "640x480", fps: 15 }), 0, /2 already right/);
      assertEnds(await apply(node, { fps: 5, optional: true }, { brightness: 3 }), 0, /skipped: v4l2-ctl/, /128 -> 3/);
    });
    assert.is(await streamOf(node), "YUYV 640x480 15");
  }
});

test("another program can stream during --confirm-within, and the rollback follows", async () => {
  const camera = await product.only(cameras.brio);
  const file = await product.file({ match, stream: HD });
  await lab.output("mkdir -p /dev/pts && mount -t devpts devpts /dev/pts && mkfifo /tmp/keys");
  const job = await lab.start(`exec script -qefc 'camstate apply ${file} --confirm-within 600' /dev/null <>/tmp/keys`);
  await job.line(/Enter/);
  assert.is(await viewed(camera), "MJPG 1280x720 60");
  await lab.output("echo n >/tmp/keys");
  assertEnds(await job.wait(), 4);
  assert.is(await streamOf(camera.node), START);
});

test("watch sets the stream on arrival and on an edit, lets others stream, and never fights over it", async () => {
  const plug = async () => {
    const camera = await product.only(cameras.brio);
    await lab.output(
      `chgrp video ${camera.node} ${camera.metadataNode}; chmod 660 ${camera.node} ${camera.metadataNode}`,
    );
    return camera;
  };
  let camera = await plug();
  const file = await product.file({ match, stream: HD, controls: { brightness: 1 } }, "/tmp/watched/camera.yaml");
  const watcher = await product.start(["watch", file, "--json"], AS_USER);
  const applied = (count) =>
    watcher.until(`apply ${count}`, () => watcher.stdout.match(/"event": ?"applied"/g)?.length >= count || undefined);
  try {
    await applied(1);
    // Its own second handle is no visit, so nothing is written again.
    await sleep(2000);
    assert.is(camera.writes.length, 1);
    assert.is(await viewed(camera), "MJPG 1280x720 60");

    await lab.output(`v4l2-ctl -d ${camera.node} -v pixelformat=YUYV,width=160,height=120 -c brightness=9`);
    await watcher.until("the drift mended", () => camera.values.brightness === 1 || undefined);
    assert.is(await viewed(camera), "YUYV 160x120 30");

    await product.file({ match, stream: { ...HD, fps: 15 }, controls: { brightness: 1 } }, file);
    await applied(2);
    assert.is(await viewed(camera), "MJPG 1280x720 15");

    camera = await plug();
    await applied(3);
    assert.is(await viewed(camera), "MJPG 1280x720 15");
  } finally {
    await watcher.signal("SIGTERM");
    await watcher.wait();
  }
});

test("watch that starts beside a stream applies once the camera is free", async () => {
  const camera = await product.only(cameras.brio);
  const file = await product.file({ match, stream: HD, controls: { brightness: 1 } });
  let watcher;
  try {
    await whileStreaming(camera.node, async () => {
      watcher = await product.start(["watch", file, "--json"]);
      await watcher.line(/"event": ?"failed".*v4l2-ctl \(pid/);
      assert.equal(camera.writes, []);
    });
    await watcher.line(/"event": ?"applied"/);
    assert.is(await viewed(camera), "MJPG 1280x720 60");
  } finally {
    await watcher?.signal("SIGTERM");
    await watcher?.wait();
  }
});

for (const [planes, node, pixel_format] of [
  ["single-planar", SINGLE_PLANAR, "NV12"],
  ["multi-planar", MULTI_PLANAR, "NM12"],
]) {
  test(`vivid, ${planes}: a list of sizes, with a saved plan and capture`, async () => {
    await lab.output(`v4l2-ctl -d ${node} -i ${WEBCAM_INPUT}`);
    const before = await streamOf(node);
    const file = await product.file({ stream: { pixel_format, size: "1280x720", fps: 12.5 } });
    assertEnds(await product.run("plan", file, "-d", node, "--out", "/tmp/plan.json"), 0);
    assert.is(await streamOf(node), before);
    assertEnds(await product.run("apply", "/tmp/plan.json"), 0);
    assert.is(await streamOf(node), `${pixel_format} 1280x720 12.5`);
    assertEnds(await product.run("undo"), 0);
    assert.is(await streamOf(node), before);
    assertEnds(await product.run("capture", "--stream", "-d", node, "-o", "/tmp/captured.yaml"), 0);
    assertEnds(await product.run("apply", file, "-d", node), 0);
    assertEnds(await product.run("apply", "/tmp/captured.yaml", "-d", node), 0);
    assert.is(await streamOf(node), before);
  });

  test(`vivid, ${planes}: a range of sizes`, async () => {
    await lab.output(`v4l2-ctl -d ${node} -i ${HDMI_INPUT}`);
    const before = await streamOf(node);
    assertEnds(await apply(node, { size: "801x600" }), 1, /16x16 to \d+x\d+ in steps of 2x2/);
    assert.is(await streamOf(node), before);
    assertEnds(await apply(node, { pixel_format, size: "802x600" }), 0);
    assert.is(await streamOf(node), `${pixel_format} 802x600 60`);
    assertEnds(await product.run("undo"), 0);
    assert.is(await streamOf(node), before);
  });
}

test.run();
