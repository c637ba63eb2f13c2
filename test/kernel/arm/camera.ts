// A rollback and control events on uvcvideo, through the packaged command.
import * as assert from "uvu/assert";
import { assertEnds, assertHolds, MANUAL, untilHolds } from "../product.ts";

export default function ({ lab, test, product }) {
  test("a refusal at the last write takes back all the others", async () => {
    const camera = await product.only();
    const before = camera.values;
    const writes = Object.keys(MANUAL.firmware).length;
    camera.setFaults({ refuse_write: writes });
    assertEnds(await lab.sh(`camstate apply ${await product.profile(MANUAL.controls)}`), 4, /refused/);
    assert.ok(camera.writes.length > writes, JSON.stringify(camera.writes));
    assert.equal(camera.values, before);
  });

  test("watch hears a control event, and corrects that control", async () => {
    const camera = await product.only();
    // Opened first, so that nothing but the event tells of the change.
    const other = await product.guest.call("open", camera.node);
    const watcher = await product.start(["watch", await product.profile(MANUAL.controls), "--json"]);
    try {
      await watcher.line(/"event": ?"applied"/);
      assertHolds(camera, MANUAL.firmware);
      camera.setFaults({});
      await product.guest.call("set", other, [0x00980900], 7);
      await untilHolds(watcher, camera, MANUAL.firmware);
      await watcher.line(/"event": ?"corrected".*brightness/);
      assert.equal(camera.writes, [
        ["brightness", 7],
        ["brightness", 140],
      ]);
    } finally {
      if (watcher.running) await watcher.signal("SIGTERM");
      await product.guest.call("close", other);
    }
    assertEnds(await watcher.wait(), 0);
  });
}
