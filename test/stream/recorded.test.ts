// Modes in snapshots and in v4l2-ctl's text, and what show, capture and schema make of them.
import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, capture, plan, schema, show } from "../../src/index.ts";
import { camstate } from "../support/cli.ts";
import { fileWith, RECORDED_WEBCAM, ROOT } from "../support/files.ts";
import { changes, codes, hasStatus, messages, schemaValidator } from "../support/reports.ts";

const SNAPSHOT = `${ROOT}profiles/recorded/brio.json`;
const LISTING = `${ROOT}profiles/recorded/brio.txt`;
const TEXT = readFileSync(LISTING, "utf8");
const FORMATS = TEXT.slice(TEXT.indexOf("ioctl: VIDIOC_ENUM_FMT"));
const HD = { pixel_format: "MJPG", size: "1280x720", fps: 60 };

const listing = (text) => fileWith(text, "camera.txt");
const streamOf = async (device) => hasStatus(await show({ device }), 0).stream;
const planOf = (stream, device) => plan({ profiles: [{ stream }], device });

test("a snapshot and a listing of one camera hold the same stream", async () => {
  const report = await show({ device: SNAPSHOT });
  assert.ok((await schemaValidator("snapshot"))(report));
  assert.equal(report.stream.modes[4], {
    pixel_format: "MJPG",
    description: "Motion-JPEG",
    size: { width: 1280, height: 720 },
    fps: [60, 30, 15],
  });
  assert.equal(await streamOf(LISTING), report.stream);
});

test("the list of formats alone is a recorded device, however it was pasted", async () => {
  const { modes } = await streamOf(SNAPSHOT);
  for (const text of [
    FORMATS,
    FORMATS.replaceAll("\n", "\r\n").replaceAll("\t", "    "),
    `$ v4l2-ctl --list-formats-ext\n\`\`\`\n${FORMATS.replace(/^\s*/gm, "> ")}\`\`\``,
    FORMATS + FORMATS,
  ]) {
    assert.equal(await streamOf(listing(text)), { modes });
  }
  assert.equal(changes(hasStatus(await planOf({ fps: 60 }, listing(FORMATS)), 0)), ["fps (unknown) -> 60"]);
  assert.equal(codes(await planOf({ ...HD, pixel_format: "YUYV" }, listing(FORMATS))), ["no-such-mode"]);
});

test("an old v4l2-ctl's blocks and ranges are read, and an output's formats are left out", async () => {
  const block = (type, code, size) =>
    `\tIndex       : 0\n\tType        : Video ${type}\n\tPixel Format: ${code}\n\tName        : A name\n\t\tSize: ${size}\n`;
  const device = listing(
    block("Capture", "'H264' (compressed)", "Stepwise 32x32 - 2592x1944 with step 2/2") +
      block("Capture", "'Y16 '", "Discrete 640x480\n\t\t\tInterval: Continuous 0.011s - 1.000s (1.000-90.000 fps)") +
      block("Output", "'RGB3'", "Discrete 640x480"),
  );
  for (const [stream, errors, notes] of [
    [{ pixel_format: "H264", size: "1282x722" }, [], []],
    [{ pixel_format: "H264", size: "1281x722" }, ["no-such-mode"], []],
    [{ pixel_format: "H264", size: "2594x1944" }, ["no-such-mode"], []],
    [{ pixel_format: "H264", fps: 30 }, [], ["unchecked"]],
    [{ pixel_format: "Y16", fps: 42.5 }, [], []],
    [{ pixel_format: "Y16", fps: 91 }, ["no-such-mode"], []],
    [{ pixel_format: "RGB3" }, ["no-such-mode"], []],
  ]) {
    const report = await planOf(stream, device);
    assert.equal([codes(report), codes(report, "note")], [errors, notes], JSON.stringify(stream));
  }
});

test("a damaged line of the list gets a warning at its place", async () => {
  const report = hasStatus(await show({ device: listing(FORMATS.replace("0.017s (60.000 fps)", "0.017s (60.0")) }), 0);
  assert.equal(codes(report, "warning"), ["listing-line"]);
  assert.match(report.diagnostics[0].source.text, "0.017s");
});

test("the rates of a range of sizes count only at the size that was recorded", async () => {
  const area = (width, height) => ({ width, height });
  const sizeRange = { min: area(16, 16), max: area(4096, 2160), step: area(2, 2) };
  const stream = {
    pixel_format: "YUYV",
    size: area(1280, 720),
    modes: [{ pixel_format: "YUYV", sizeRange, fps: [60] }],
  };
  const device = fileWith(JSON.stringify({ ...(await show({ device: SNAPSHOT })), stream }), "camera.json");
  assert.equal(codes(await planOf({ fps: 90 }, device)), ["no-such-mode"]);
  assert.equal(codes(hasStatus(await planOf({ size: "640x480", fps: 90 }, device), 0), "note"), ["unchecked"]);
});

test("a recording with no modes skips the check with a note, and has no stream to capture", async () => {
  const report = hasStatus(await apply({ profiles: [{ stream: HD }], device: RECORDED_WEBCAM }), 0);
  assert.equal(codes(report, "note"), ["unchecked"]);
  assert.match(messages(report), "--list-formats-ext");
  assert.equal(codes(await capture({ device: RECORDED_WEBCAM, stream: true })), ["no-stream"]);
});

test("capture adds the stream only when asked, and the result is already right", async () => {
  assert.not.match((await capture({ device: SNAPSHOT })).text, "stream");
  for (const format of ["yaml", "json"]) {
    const { stdout } = await camstate(["capture", "--stream", "--format", format, "-d", SNAPSHOT]);
    assert.match(stdout, /stream"?:[\s{"]+pixel_format[": ]+YUYV[\s",]+size[": ]+640x480[\s",]+fps"?: 30\n/);
    assert.is(
      hasStatus(await plan({ profiles: [fileWith(stdout, `p.${format}`)], device: SNAPSHOT }), 0).changed,
      false,
    );
  }
});

test("show lists the modes, and a device's text stays text", async () => {
  const hostile = fileWith(readFileSync(SNAPSHOT, "utf8").replaceAll("Motion-JPEG", "\\u001b[2J"), "camera.json");
  const { stdout } = await camstate(["show", "-d", hostile]);
  assert.match(stdout, /\nStream\n {2}pixel_format {2}YUYV\n[^]*\n {4}1280x720 {3}60, 30 or 15 fps\n/);
  assert.not.match(stdout, "\u001b");
});

test("a device's schema offers its pixel formats, sizes and rates", async () => {
  const { text } = hasStatus(await schema({ device: SNAPSHOT }), 0);
  const fits = new Ajv({ strict: false }).compile(JSON.parse(text));
  for (const stream of [HD, { fps: 7.5, size: null, optional: true }, { fps: "15/2" }]) assert.ok(fits({ stream }));
  for (const stream of [{ pixel_format: "H264" }, { size: "800x600" }, { fps: 25 }]) assert.not.ok(fits({ stream }));
});

test.run();
