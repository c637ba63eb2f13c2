// The parts of the page that need no browser.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nearestMode } from "../../panel/controls/modes.ts";
import { convert } from "../../panel/picture/convert.ts";
import { measureExposure, measureSharpness } from "../../panel/picture/measure.ts";
import { Outbox } from "../../panel/server/outbox.ts";

const greys = (levels) => Uint8ClampedArray.from(levels.flatMap((level) => [level, level, level, 255]));

test("two rows of red come out red, with padded rows and in each colour space", () => {
  const PAD = 7;
  const cases = [
    ["YUYV", 5, [81, 90, 81, 240, PAD, 81, 90, 81, 240, PAD]],
    ["UYVY", 4, [102, 63, 240, 63, 102, 63, 240, 63], { matrix: "bt709" }],
    ["NV12", 3, [81, 81, PAD, 81, 81, PAD, 90, 240, PAD]],
    ["NV21", 2, [76, 76, 76, 76, 255, 85], { range: "full" }],
    ["YU12", 4, [81, 81, PAD, PAD, 81, 81, PAD, PAD, 90, PAD, 240, PAD]],
    ["RGB3", 7, [255, 0, 0, 255, 0, 0, PAD, 255, 0, 0, 255, 0, 0, PAD]],
    ["BGR3", 6, [0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 255]],
  ];
  for (const [pixelFormat, stride, bytes, colours] of cases) {
    const rgba = new Uint8ClampedArray(16);
    const layout = { pixelFormat, stride, width: 2, height: 2, matrix: "bt601", range: "limited", ...colours };
    convert(Uint8Array.from(bytes), layout, rgba);
    assert.ok(
      rgba.every((level, at) => Math.abs(level - [255, 0, 0, 255][at % 4]) <= 2),
      `${pixelFormat}: ${rgba}`,
    );
  }
});

test("the meters count clipped pixels, and rate a sharp edge above a soft one", () => {
  const { black, white } = measureExposure(greys([0, 128, 255, 255]));
  assert.equal([black, white], [0.25, 0.5]);
  const sharpness = (row) => measureSharpness(greys([...row, ...row]), row.length);
  assert.ok(sharpness([50, 50, 50, 200, 200, 200]) > 1.5 * sharpness([50, 80, 110, 140, 170, 200]));
  assert.is(sharpness([90, 90, 90]), 0);
});

test("a drag sends its first and its newest value, in order with other requests, and never two at once", async () => {
  const [outbox, sent, times] = [new Outbox(), [], []];
  const send = (topic, value) => outbox.send(topic, async () => (sent.push(value), times.push(performance.now())));
  await Promise.all([...[1, 2, 3, 4].map((value) => send("brightness", value)), send(undefined, "save")]);
  assert.equal(sent, [1, 4, "save"]);
  assert.ok(times[2] - times[0] >= 95);
});

test("a new pixel format takes the nearest size and rate that it has", () => {
  const sizes = [
    { size: "640x480", rates: ["30"] },
    { size: "1280x720", rates: ["10", "5"] },
  ];
  const mode = nearestMode(
    { formats: [{ pixel_format: "YUYV", sizes }] },
    { pixel_format: "YUYV", size: "1920x1080", fps: "30" },
  );
  assert.equal(mode, { pixel_format: "YUYV", size: "1280x720", fps: "10" });
});

test.run();
