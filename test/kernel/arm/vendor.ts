// UVCIOC_CTRL_QUERY has another size and number on 32-bit ARM.
import * as assert from "uvu/assert";
import { assertEnds, assertHolds } from "../product.ts";
import { cameras } from "../rig/index.ts";
import { settle, sleepAndResume, untilHolds } from "../service-support.ts";

export default function ({ lab, test, product }) {
  test("a BRIO's field of view and LED are read, written and undone", async () => {
    const camera = await product.only(cameras.brio);
    const before = camera.values;
    const words = "logitech_brio_fov=65 logitech_led1_frequency=20";
    assertEnds(await lab.sh(`camstate set ${words} -d ${camera.node}`), 0, /90 -> 65/);
    assertHolds(camera, { fov: "02", led: "0003001400" });
    assertEnds(await product.run("undo", "-d", camera.node), 0);
    assert.equal([camera.values, camera.strays], [before, []]);
  });

  if (lab.architecture !== "armhf") return;
  test("the units set a field of view at plug-in, and again after a resume", async () => {
    await lab.unplugAll();
    await product.profile({ logitech_brio_fov: 78 }, { usb: cameras.brio.usb_id }, "/etc/camstate/brio.yaml");
    try {
      const camera = await lab.plug(1, cameras.brio);
      await untilHolds(lab, camera, { fov: "01" });
      assert.equal(await settle(lab), []);
      camera.poke({ fov: "00" });
      await sleepAndResume(lab, "suspend");
      await untilHolds(lab, camera, { fov: "01" });
      assert.equal([await settle(lab), camera.strays], [[], []]);
    } finally {
      await product.guest.call("remove", "/etc/camstate/brio.yaml");
    }
  });
}
