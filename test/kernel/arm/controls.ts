// Every control type, through the packaged command. The structures differ in size and packing on 32-bit ARM.
import * as assert from "uvu/assert";
import { assertEnds } from "../product.ts";

const VIVID = "/dev/video0";
const DYNAMIC_ARRAY = 0x0098f90d;
const S32_ARRAY = 0x0098f90f;
const S64_ARRAY = 0x0098f910;
const MATRIX = Array.from({ length: 8 }, (_, row) => Array.from({ length: 16 }, (_, column) => 16 + row * 16 + column));

/** As a profile writes it, and as v4l2-ctl prints it. */
const SINGLE = {
  boolean: ["off", "0"],
  integer_32_bits: ["-2147483648", "-2147483648"],
  integer_64_bits: ["-9007199254740993", "-9007199254740993"],
  menu: ["Menu Item 4", "4( .*)?"],
  string: ["abc", "'abc'"],
  bitmask: ["0x80000010", "(-2147483632|2147483664)"],
  integer_menu: ["{ item: 21 }", "7( .*)?"],
  area: ["{ width: 3, height: 4 }", "3x4"],
};

const PROFILE = `match: { path: ${VIVID} }
controls:
${Object.entries(SINGLE)
  .map(([name, [value]]) => `  ${name}: ${value}`)
  .join("\n")}
  u8_2x3x4x5_array: 31
  u16_8x16_matrix: ${JSON.stringify(MATRIX)}
  u32_1_element_array: [131072]
  u32_dynamic_array: [10, 20, 30]
  s32_2_element_array: [-10, 3]
  s64_5_element_array: [-1, 2, 3, 4, 5]
`;

export default function ({ lab, test, product }) {
  const get = (controls) => lab.output(`v4l2-ctl -d ${VIVID} -C ${controls}`);
  const numbers = async (name) => (await get(name)).replace(/^.*: /gm, "").match(/-?\d+/g).map(Number);
  const elements = (id) => product.guest.call("elements", VIVID, id);

  async function assertProfileHolds() {
    const values = await get(Object.keys(SINGLE).join());
    for (const [name, [, printed]] of Object.entries(SINGLE)) {
      assert.ok(new RegExp(`^${name}: ${printed}$`, "m").test(values), `${name} in:\n${values}`);
    }
    assert.equal(await numbers("u8_2x3x4x5_array"), Array(120).fill(31));
    assert.equal(await numbers("u16_8x16_matrix"), MATRIX.flat());
    assert.equal(await numbers("u32_1_element_array"), [131072]);
    assert.equal(await elements(DYNAMIC_ARRAY), [10, 20, 30]);
    assert.equal(await elements(S32_ARRAY), [-10, 3]);
    assert.equal(await elements(S64_ARRAY), [-1, -1, 2, 0, 3, 0, 4, 0, 5, 0]);
  }

  test("every type of control is written exactly", async () => {
    assertEnds(await lab.sh(`camstate apply ${await product.file(PROFILE)}`), 0);
    await assertProfileHolds();
  });

  test("every type of control is read exactly: a capture restores what undo took back", async () => {
    assertEnds(await lab.sh(`camstate capture -d ${VIVID} -o /tmp/vivid.yaml && camstate undo`), 0);
    assert.is(await get("integer_64_bits"), "integer_64_bits: 0\n");
    assert.is.not((await elements(DYNAMIC_ARRAY)).length, 3);
    assertEnds(await lab.sh("camstate apply /tmp/vivid.yaml"), 0);
    await assertProfileHolds();
  });

  test("a button is pressed", async () => {
    const press = { inject_vidioc_reqbufs_error: { value: 1, trigger: true } };
    assertEnds(await product.apply(press, { path: VIVID }), 0);
    const { stdout, stderr } = await lab.sh(`v4l2-ctl -d ${VIVID} --stream-mmap --stream-count=1`);
    assert.match(stdout + stderr, /REQBUFS.*Invalid/);
  });
}
