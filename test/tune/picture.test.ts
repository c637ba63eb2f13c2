import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer, get } from "node:http";
import { setImmediate as turn } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { completeJpeg, findJpeg, HUFFMAN_TABLES } from "../../src/tune/picture/jpeg.ts";
import { Picture } from "../../src/tune/picture/picture.ts";
import { drawFrame } from "../kernel/rig/camera/picture.ts";
import { closeAfterEach, panelWith, until } from "./support.ts";

closeAfterEach(test);
const jpegOf = (grey) => drawFrame({ fourcc: "MJPG", width: 64, height: 48 }, grey);
const completed = (bytes) => Buffer.concat(completeJpeg(bytes));

/** Frames of one pixel, which counts up. */
function counting() {
  const counts = { open: 0, made: 0, held: 0 };
  const source = {
    layout: { pixelFormat: "GREY", width: 1, height: 1, stride: 1 },
    async next() {
      await turn();
      counts.held++;
      return { parts: [Buffer.from([++counts.made])], release: () => counts.held-- };
    },
    close: async () => void counts.open--,
  };
  return { counts, picture: new Picture({ open: async () => (counts.open++, source) }) };
}

async function streamerWith(answer) {
  const server = createServer((_, response) => answer(response)).listen(0, "127.0.0.1");
  await once(server.unref(), "listening");
  return panelWith({ previewUrl: new URL(`http://me:secret@127.0.0.1:${server.address().port}/stream`) });
}

test("the standard Huffman tables go before the scan, once", () => {
  assert.match(createHash("sha256").update(HUFFMAN_TABLES).digest("hex"), /^61c9136fec639109/);
  const whole = completed(jpegOf(9));
  assert.is(whole.indexOf(HUFFMAN_TABLES) + 420, whole.indexOf("ffda", 0, "hex"));
  assert.equal(completed(whole), whole);
});

test("a frame that is cut anywhere is dropped, and a padded one is kept", () => {
  const frame = jpegOf(9);
  for (let end = 0; end < frame.length; end++) assert.not(completeJpeg(frame.subarray(0, end)), `${end} bytes`);
  assert.ok(completeJpeg(Buffer.concat([frame, Buffer.alloc(5000)])));
});

test("a thumbnail does not end the picture that holds it", () => {
  const [frame, thumbnail] = [jpegOf(9), jpegOf(200)];
  const segment = Buffer.from([0xff, 0xe1, (thumbnail.length + 2) >> 8, (thumbnail.length + 2) & 0xff]);
  const bytes = Buffer.concat([Buffer.from("--\r\n"), frame.subarray(0, 2), segment, thumbnail, frame.subarray(2)]);
  assert.equal(findJpeg(bytes), { start: 4, end: bytes.length });
});

test("a slow viewer skips frames, keeps its own intact, and holds none of the driver's", async () => {
  const { picture, counts } = counting();
  const slow = await picture.next();
  for (let frame = slow; frame.number < 50; frame.sent()) frame = await picture.next(frame.number);
  assert.equal([slow.bytes[0], counts.open], [1, 1]);
  assert.ok(counts.held <= 2);
  assert.ok((await picture.next(slow.number)).number >= 50);
  await picture.close();
});

test("the camera is free during a pause, and when nobody asks any more", async () => {
  const { picture, counts } = counting();
  assert.is(counts.open, 0);
  (await picture.next()).sent();
  const [waiting, open] = await picture.whilePaused(async () => [picture.next(), await turn().then(() => counts.open)]);
  assert.is(open, 0);
  (await waiting).sent();
  assert.is(counts.open, 1);
  await until("the end of the stream", () => counts.open === 0);
});

test("another program's MJPEG stream is passed on, frame by frame and as a stream", async () => {
  const { send, url } = await streamerWith((response) => {
    const frame = jpegOf(9);
    const pieces = ["\r\n--x\r\n\r\n", frame.subarray(0, 30), frame.subarray(30)];
    const timer = setInterval(() => pieces.forEach((piece) => response.write(piece)), 10);
    response.on("close", () => clearInterval(timer));
  });
  assert.equal((await send("/api/frame")).bytes, completed(jpegOf(9)));
  const [stream] = await once(get(url.replace("/?", "/api/stream?")), "response");
  assert.is(stream.headers["content-type"], "multipart/x-mixed-replace; boundary=frame");
  let text = "";
  stream.setEncoding("latin1").on("data", (chunk) => (text += chunk));
  await until("three frames", () => text.split(completed(jpegOf(9)).toString("latin1")).length > 3);
  stream.destroy();
});

test("a snapshot address is fetched again and again", async () => {
  let grey = 0;
  const { send } = await streamerWith((response) => response.end(jpegOf(grey++)));
  const first = await send("/api/frame");
  assert.not.equal((await send(`/api/frame?after=${first.headers["frame-number"]}`)).bytes, first.bytes);
});

test("an address with no picture is explained, without its password", async () => {
  for (const [answer, reason] of [
    [(response) => response.writeHead(404).end(), /status 404/],
    [(response) => response.end("<html>"), /no JPEG/],
    [(response) => response.destroy(), /cannot show/],
  ]) {
    const { code, json, bytes } = await (await streamerWith(answer)).send("/api/frame");
    assert.is(code, 503);
    assert.match(json.diagnostics[0].summary, reason);
    assert.not.match(String(bytes), "secret");
  }
});

test.run();
