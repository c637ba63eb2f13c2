// Sub-devices and a codec, which make up most of the nodes on a Raspberry Pi.
import * as assert from "uvu/assert";
import { assertEnds } from "../product.ts";

export default function ({ lab, test, product }) {
  test("a sensor and its lens are set together, and a change to the codec is refused", async () => {
    const devices = [
      { match: { card: "Sensor A" }, controls: { test_pattern: "100% Red" } },
      { match: { card: "Lens A" }, controls: { focus_absolute: 700 } },
    ];
    assertEnds(await product.run("apply", await product.file({ devices })), 0);
    const values = await lab.output(
      "v4l2-ctl -d /dev/v4l-subdev0 -C test_pattern && v4l2-ctl -d /dev/v4l-subdev6 -C focus_absolute",
    );
    assert.match(values, /^test_pattern: 7\b.*\nfocus_absolute: 700\n$/);
    assertEnds(await product.apply({ horizontal_flip: true }, { driver: "vim2m" }), 1, /memory-to-memory codec/);
  });
}
