// One stream through the packaged command, where a buffer's layout is not that of a 64-bit machine.
import * as assert from "uvu/assert";
import { HUFFMAN_TABLES } from "../../../src/tune/picture/jpeg.ts";
import { startTune, TUNABLE } from "../tune-support.ts";

export default function ({ lab, test, product }) {
  if (lab.architecture !== "armhf") return;

  test("tune serves its page, streams, and frees the camera for a new format", async () => {
    const camera = await product.only(TUNABLE);
    const tune = await startTune(lab, product, "-d", camera.node);
    const frame = async () => Buffer.from(await (await fetch(tune.route("frame"))).arrayBuffer());
    try {
      assert.match(await (await fetch(new URL("panel.js", tune.url))).text(), "Live picture");
      assert.ok((await frame()).includes(HUFFMAN_TABLES));
      const body = JSON.stringify({ controls: { brightness: 77 }, stream: { pixel_format: "YUYV", size: "160x120" } });
      assert.is((await (await fetch(tune.route("set"), { method: "POST", body })).json()).status, 0);
      assert.ok((await frame()).equals(Buffer.alloc(160 * 120 * 2, Buffer.from([77, 128]))));
    } finally {
      await tune.stop();
    }
  });
}
