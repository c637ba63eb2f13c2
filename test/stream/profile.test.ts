// The stream section as people write it, planned against the recorded BRIO.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { plan, validate } from "../../src/index.ts";
import { fileWith, folderWith, ROOT } from "../support/files.ts";
import { changes, codes, hasStatus, messages } from "../support/reports.ts";

const device = `${ROOT}profiles/recorded/brio.json`;
const HD = ["pixel_format YUYV -> MJPG", "size 640x480 -> 1280x720", "fps 30 -> 60"];
const BASE = "stream: { pixel_format: MJPG, size: 1280x720, fps: 60 }";

async function planned(files) {
  return changes(hasStatus(await plan({ profiles: [join(folderWith(files), "p.yaml")], device }), 0));
}

test("each spelling gives the same plan", async () => {
  for (const text of [
    BASE,
    'stream:\r\n  fps: "60"\r\n  size: 1280 x 720\r\n  pixel_format: mjpg\r\n  optional: yes\r\n',
    "stream: { pixel_format: 'MJPG', size: 1280×720, fps: 60.0 }\ncontrols:",
    '{ "stream": { "pixel_format": "MJPG", "size": "1280X720", "fps": "120/2" } }',
    `devices:\n  - match: { usb: 046d:085e }\n    ${BASE}`,
  ]) {
    assert.equal(await planned({ "p.yaml": text }), HD, text);
  }
});

test("it is inherited key by key, and null drops a key or the section", async () => {
  for (const [own, expected] of [
    ["controls: {}", HD],
    ["stream: { fps: 15 }", [HD[0], HD[1], "fps 30 -> 15"]],
    ["stream: { fps: null, size: null }", [HD[0]]],
    ["stream: null", []],
    ["devices: [{ match: { usb: 046d:085e }, stream: { fps: 30 } }]", [HD[0], HD[1]]],
  ]) {
    assert.equal(await planned({ "base.yaml": BASE, "p.yaml": `extends: base.yaml\n${own}` }), expected, own);
  }
});

test("a slip is found with no device, at its line and with the fix", async () => {
  for (const [text, line, pattern] of [
    ["stream:\n  size: 720p", 2, /720p is not a valid size\n.*1280x720/],
    ["stream:\n  size: 0x720", 2, /not a valid size/],
    ["stream:\n  size: [1280, 720]", 2, /such as 1280x720/],
    ["stream:\n  size:", 2, /size has no value/],
    ["stream:\n  fps: 29,97", 2, /7\.5 or 30000\/1001/],
    ["stream:\n  fps: 0", 2, /not a valid fps/],
    ["stream:\n  fps: 30/0", 2, /not a valid fps/],
    ["stream:\n  fps: -30", 2, /not a valid fps/],
    ["stream:\n  pixel_format: mjpeg", 2, /V4L2 calls it MJPG/],
    ["stream:\n  fps: 30\n  resolution: 1280x720", 3, /Did you mean size\?/],
    ["stream:\n  framerate: 30", 2, /Did you mean fps\?/],
    ["stream:\n  fps: 30\n  fps: 15", 3, /given twice/],
    ["stream:\n  optional: maybe", 2, /true or false/],
    ["stream: 1280x720", 1, /stream:\n {2}pixel_format: MJPG/],
    ["controls: {}\nfps: 30", 2, /stream:\n {2}fps: 30/],
    ["devices: [{ controls: {} }]\nstream: { fps: 30 }", 2, /cannot stand beside devices/],
  ]) {
    const report = hasStatus(await validate({ profiles: [fileWith(text, "p.yaml")] }), 1);
    assert.match(messages(report), pattern);
    assert.is(report.diagnostics[0].source.line, line, text);
  }
});

test("a key of the stream under controls is pointed to its section", async () => {
  const report = hasStatus(await validate({ profiles: [{ controls: { resolution: "1280x720" } }], device }), 1);
  assert.equal(codes(report), ["unknown-control"]);
  assert.match(messages(report), "stream:\n  size: 1280x720");
});

test.run();
