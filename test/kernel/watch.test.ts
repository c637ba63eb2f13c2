// watch, run by an unprivileged user with no udev.
import { setTimeout as sleep } from "node:timers/promises";
import * as assert from "uvu/assert";
import { AS_USER, assertEnds, assertHolds, MANUAL, productSuite, untilHolds, WEBCAM } from "./product.ts";
import { cameras } from "./rig/index.ts";

const { lab, test, product } = await productSuite("watch");
const { guest } = product;

const BRIGHTNESS = 0x00980900;
const CONTRAST = 0x00980901;
const SATURATION = 0x00980902;
const AUTO_WHITE_BALANCE = 0x0098090c;
/** How long something must not happen. A slow machine can only make such a check miss a fault. */
const QUIET_MS = 3000;

/** What udev would do. */
async function granted(camera) {
  await lab.output(
    `chgrp video ${camera.node} ${camera.metadataNode}; chmod 660 ${camera.node} ${camera.metadataNode}`,
  );
  return camera;
}

const event = (watcher, name, text = "") => watcher.line(new RegExp(`"event": ?"${name}".*${text}`));

/** Runs `body` once watch has applied the path, and then ends watch as a service manager does. */
async function watching(path, body, first = "applied") {
  const watcher = await product.start(["watch", path, "--json"], AS_USER);
  try {
    await event(watcher, first);
    await body(watcher);
  } finally {
    if (watcher.running) await watcher.signal("SIGTERM");
    await watcher.wait();
  }
  const result = await watcher.wait();
  assertEnds(result, 0);
  assert.is(result.stderr, "");
  const events = result.stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  assert.is(events.at(-1).event, "stopped");
  return events;
}

test("control events correct drift in the named controls, and only those", async () => {
  const camera = await granted(await product.only());
  const other = await guest.call("open", camera.node);
  const events = await watching(await product.profile(MANUAL.controls), async (watcher) => {
    assertHolds(camera, MANUAL.firmware);
    await guest.call("set", other, [CONTRAST, BRIGHTNESS], 7);
    await untilHolds(watcher, camera, MANUAL.firmware);
    await event(watcher, "corrected", "brightness");

    await guest.call("set", other, [AUTO_WHITE_BALANCE], 1);
    await event(watcher, "corrected", "white_balance_automatic");
    assertHolds(camera, { ...MANUAL.firmware, contrast: 7 });
  });
  assert.equal(
    events.map((each) => each.event),
    ["started", "applied", "corrected", "corrected", "stopped"],
  );
  await guest.call("close", other);
});

test("it backs off from a control that another program keeps changing, keeps the rest, and comes back", async () => {
  const camera = await granted(await product.only());
  const other = await guest.call("open", camera.node);
  await watching(await product.profile({ brightness: 140, saturation: 60 }), async (watcher) => {
    for (let round = 1; ; round++) {
      assert.ok(round <= 50, "it never backs off");
      await guest.call("set", other, [BRIGHTNESS], 7);
      if ((await event(watcher, "(corrected|backing-off)", "brightness")).includes("backing-off")) break;
    }
    camera.setFaults({});
    await guest.call("set", other, [SATURATION], 7);
    await untilHolds(watcher, camera, { brightness: 140, saturation: 60 });
    assert.equal(camera.writes.map(String), ["saturation,7", "saturation,60", "brightness,140"]);
  });
  await guest.call("close", other);
});

test("a camera may come late, go, and come back under another number", async () => {
  await lab.unplugAll();
  const replug = async (watcher) => {
    const first = await granted(await lab.plug(1, cameras.webcam));
    await untilHolds(watcher, first, MANUAL.firmware);
    await event(watcher, "applied");
    await first.unplug();
    await event(watcher, "removed");

    const stranger = await granted(await lab.plug(1, cameras.ptz));
    const second = await granted(await lab.plug(2, cameras.webcam));
    assert.is.not(second.node, first.node);
    await untilHolds(watcher, second, MANUAL.firmware);
    await lab.output(`v4l2-ctl -d ${second.node} -c brightness=1`);
    await untilHolds(watcher, second, MANUAL.firmware);
    assert.equal(stranger.writes, []);
  };
  await watching(await product.profile(MANUAL.controls), replug, "started");
});

test("it outlives an unplug in the middle of a correction", async () => {
  const camera = await granted(await product.only());
  await watching(await product.profile(MANUAL.controls), async (watcher) => {
    camera.setFaults({ unplug_at_write: 2 });
    await lab.output(`v4l2-ctl -d ${camera.node} -c brightness=1`);
    await event(watcher, "removed");
    await untilHolds(watcher, await granted(await lab.plug(1, cameras.webcam)), MANUAL.firmware);
  });
});

test("a reset at stream start, which no read shows, is cured while the stream runs", async () => {
  const camera = await granted(await product.only(cameras.ptz));
  const wanted = { brightness: 30, focus_auto: 0, focus: 50 };
  const controls = { brightness: 30, focus_automatic_continuous: false, focus_absolute: 50 };
  await watching(await product.profile(controls, { usb: cameras.ptz.usb_id }), async (watcher) => {
    assertHolds(camera, wanted);
    const stream = await lab.start(`v4l2-ctl -d ${camera.node} --stream-mmap`);
    await stream.until("a frame", () => stream.stderr.includes("<") || undefined);
    await untilHolds(watcher, camera, wanted);
    await event(watcher, "(rewritten|corrected)");
    await stream.signal("SIGTERM");
    await stream.wait();
  });
});

/** The apply's own events bring one more read, and V8 collects garbage a few times, so this looks for a still spell. */
async function untilAtRest(watcher, camera) {
  const activity = async () => {
    const { ticks, wakeUps } = await guest.call("usage", watcher.pid);
    return `${ticks} ticks, ${wakeUps} wake-ups, ${camera.transfers} transfers`;
  };
  const seen = [await activity()];
  while (seen.at(-1) !== seen.at(-2)) {
    assert.ok(seen.length <= 15, `it never rests: ${seen.join("; ")}`);
    await sleep(QUIET_MS);
    seen.push(await activity());
  }
}

test("so is one long after the open, and the watcher rests again once that program has gone", async () => {
  const camera = await granted(await product.only(cameras.ptz));
  const events = await watching(
    await product.profile({ brightness: 30 }, { usb: cameras.ptz.usb_id }),
    async (watcher) => {
      const handles = [await guest.call("open", camera.node)];
      await event(watcher, "rewritten");
      handles.push(await guest.call("open", camera.node));
      for (let writes; writes !== camera.writes.length; await sleep(2 * QUIET_MS)) writes = camera.writes.length;
      camera.setFaults({ reset_on_stream: ["brightness"] });
      await guest.call("stream", handles[0]);
      await watcher.until("a rewrite", () => camera.writes.length > 0 || undefined);
      assertHolds(camera, { brightness: 30 });
      await guest.call("closeAll", handles);
      await untilAtRest(watcher, camera);
    },
  );
  assert.not.ok(events.some((each) => each.event === "failed"));
});

test("a control that someone's automatic mode holds is named, and the others are still corrected", async () => {
  const camera = await granted(await product.only());
  const other = await guest.call("open", camera.node);
  await guest.call("set", other, [AUTO_WHITE_BALANCE], 0);
  await watching(await product.profile({ brightness: 140, white_balance_temperature: 5000 }), async (watcher) => {
    await guest.call("set", other, [AUTO_WHITE_BALANCE], 1);
    await event(watcher, "notice", "white_balance_temperature is held");
    await guest.call("set", other, [BRIGHTNESS], 7);
    await untilHolds(watcher, camera, { brightness: 140, wb_auto: 1 });
  });
  await guest.call("close", other);
});

test("a prober that answers every rewrite with an open starts no loop", async () => {
  const camera = await granted(await product.only());
  await watching(await product.profile({ brightness: 140 }), async (watcher) => {
    const probe = async () => {
      camera.setFaults({});
      await guest.call("close", await guest.call("open", camera.node));
    };
    await probe();
    await event(watcher, "rewritten");
    for (let round = 1; camera.writes.length > 0; round++) {
      assert.ok(round <= 20, "it loops");
      await probe();
      for (let waited = 0; waited < QUIET_MS && camera.writes.length === 0; waited += 100) await sleep(100);
    }
  });
});

test("edits are loaded: in place, by a rename, of a base, and of a new file", async () => {
  const camera = await granted(await product.only());
  const path = await product.profile({ brightness: 10 }, WEBCAM, "/tmp/edited/desk.yaml");
  await watching("/tmp/edited", async (watcher) => {
    await product.profile({ brightness: 20 }, WEBCAM, path);
    await untilHolds(watcher, camera, { brightness: 20 });
    for (const brightness of [30, 40]) {
      await lab.output(`mv ${await product.profile({ brightness })} ${path}`);
      await untilHolds(watcher, camera, { brightness });
    }

    const base = await product.file({ controls: { contrast: 50 } });
    await product.file({ extends: base, match: WEBCAM, controls: { brightness: 40 } }, path);
    await untilHolds(watcher, camera, { contrast: 50 });
    await product.file({ controls: { contrast: 60 } }, base);
    await untilHolds(watcher, camera, { contrast: 60 });

    await product.profile({ brightness: 70 }, { serial: cameras.webcam.serial }, "/tmp/edited/closer.yaml");
    await untilHolds(watcher, camera, { brightness: 70 });
  });
});

test("a bad edit keeps the last good profile", async () => {
  const camera = await granted(await product.only());
  const other = await guest.call("open", camera.node);
  const path = await product.profile({ brightness: 10 });
  await watching(path, async (watcher) => {
    camera.setFaults({ contrast: { refuse: 1000 } });
    const edits = [
      "controls: [",
      { match: WEBCAM, controls: { brightness: 20, contrast: 999 } },
      { match: WEBCAM, controls: { brightness: 20, contrast: 30 } },
    ];
    for (const edit of edits) {
      await product.file(edit, path);
      await event(watcher, "failed");
      assertHolds(camera, { brightness: 10, contrast: 128 });
      await guest.call("set", other, [BRIGHTNESS], 7);
      await untilHolds(watcher, camera, { brightness: 10, contrast: 128 });
    }
    await product.profile({ brightness: 50 }, WEBCAM, path);
    await untilHolds(watcher, camera, { brightness: 50 });
  });
  await guest.call("close", other);
});

test("at rest it makes no USB transfer, uses no CPU and never wakes", async () => {
  const camera = await granted(await product.only());
  await watching(await product.profile(MANUAL.controls), async (watcher) => {
    camera.setFaults({});
    await untilAtRest(watcher, camera);
    assert.equal(camera.writes, []);
  });
});

test("plain output is one line for each event, and SIGINT ends it cleanly", async () => {
  const camera = await granted(await product.only());
  const watcher = await product.start(["watch", await product.profile({ brightness: 140 })], AS_USER);
  await watcher.line(/applied .*Lab Webcam.*brightness 128 -> 140/);
  await camera.unplug();
  await watcher.line(/Lab Webcam.* unplugged/);
  await watcher.signal("SIGINT");
  assertEnds(await watcher.wait(), 0);
});

test.run();
