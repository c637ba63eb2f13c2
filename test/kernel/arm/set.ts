// get, set and set --save, where a long has 32 bits.
import * as assert from "uvu/assert";
import { assertEnds, assertHolds } from "../product.ts";
import { cameras } from "../rig/index.ts";

export default function ({ lab, test, product }) {
  if (lab.architecture !== "armhf") return;
  test("set moves a control, changes the stream and a vendor setting, and saves them", async () => {
    const camera = await product.only(cameras.brio);
    const file = await product.file("match:\n  usb: 046d:085e # BRIO\n");
    const words = "zoom_absolute+=10,logitech_brio_fov=78 pixel_format=MJPG size=1920x1080";
    assertEnds(await lab.sh(`camstate set ${words} --save ${file}`), 0);
    assertHolds(camera, { zoom: 110, fov: "01" });
    assert.match(await lab.output(`v4l2-ctl -d ${camera.node} -V`), /1920\/1080[^]*'MJPG'/);
    assertEnds(
      await product.run("get", "-d", camera.node, "zoom_absolute,logitech_brio_fov,size"),
      0,
      /^110\n78\n1920x1080\n$/,
    );
    assert.match(
      await lab.output(`cat ${file}`),
      /# BRIO\nstream:\n.*MJPG\n.*1920x1080\ncontrols:\n.*: 110\n.*: 78\n$/,
    );
  });
}
