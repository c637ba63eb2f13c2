// The format's structure is laid out differently with 32-bit pointers.
import * as assert from "uvu/assert";
import { assertEnds } from "../product.ts";
import { cameras } from "../rig/index.ts";
import { settle } from "../service-support.ts";

export default function ({ lab, test, product }) {
  test("the stream is listed, set and undone", async () => {
    const camera = await product.only(cameras.brio);
    const stream = () => lab.output(`v4l2-ctl -d ${camera.node} -V -P`);
    const apply = async (section) => product.run("apply", await product.file({ stream: section }), "-d", camera.node);
    const before = await stream();
    assertEnds(await apply({ size: "1280x720", fps: 60 }), 1, /MJPG has 1280x720 at 60 fps/);
    assertEnds(await apply({ pixel_format: "MJPG", size: "1280x720", fps: 60 }), 0);
    assert.match(await stream(), /1280\/720\s+Pixel Format *: 'MJPG'[^]*second: 60\.000/);
    assertEnds(await product.run("undo"), 0);
    assert.is(await stream(), before);
  });

  test("the units set the stream of a camera that arrives", async () => {
    const profile = {
      match: { usb: cameras.brio.usb_id },
      stream: { pixel_format: "MJPG", size: "1920x1080", fps: 15 },
    };
    const file = await product.file(profile, "/etc/camstate/stream.yaml");
    try {
      const camera = await product.only(cameras.brio);
      assert.equal(await settle(lab), []);
      await lab.output(`v4l2-ctl -d ${camera.node} --stream-mmap --stream-count=1`);
      assert.equal(camera.stream, { fourcc: "MJPG", width: 1920, height: 1080, fps: 15 });
    } finally {
      await lab.output(`rm ${file}`);
    }
  });
}
