// Every control type and kind of node, on the kernel's control framework. v4l2-ctl is the judge.
import * as assert from "uvu/assert";
import { assertEnds, productSuite } from "./product.ts";

/** Video, VBI, radio receiver and transmitter, SDR and touch. */
const { lab, test, product } = await productSuite("vivid", { vivid: "n_devs=1 node_types=0x8103d" });

const VIDEO = "/dev/video0";
const DYNAMIC_ARRAY = 0x0098f90d;
const S32_ARRAY = 0x0098f90f;
const SCALARS = "boolean,integer_32_bits,integer_64_bits,menu,string,bitmask,integer_menu,area";
const ARRAYS = "u32_1_element_array,u16_8x16_matrix,u8_2x3x4x5_array,u8_pixel_array";

const set = (controls) => lab.output(`v4l2-ctl -d ${VIDEO} -c ${controls}`);
const get = (controls, node = VIDEO) => lab.output(`v4l2-ctl -d ${node} -C ${controls}`);
const elements = (id) => product.guest.call("elements", VIDEO, id);
const numbersIn = (text) => text.replace(/^.*: /gm, "").match(/-?\d+/g).map(Number);

async function apply(controls, node = VIDEO) {
  return product.run("apply", await product.file(`controls: { ${controls} }`), "-d", node);
}

/** Leaves out gain while it moves by itself. */
async function state() {
  const listing = await lab.output(`v4l2-ctl -d ${VIDEO} -l -C ${ARRAYS}`);
  return `${listing.replace(/^.*volatile.*$/gm, "")}dynamic: ${await elements(DYNAMIC_ARRAY)}`;
}

function nested([length, ...rest], next) {
  return length === undefined ? next() : Array.from({ length }, () => nested(rest, next));
}

test("every single value is set exactly, 9007199254740993 and bit 31 included", async () => {
  const controls = `boolean: off, integer_32_bits: -2147483648, integer_64_bits: 9007199254740993, menu: Menu Item 4,
    string: éé, bitmask: 0x80000010, integer_menu: { item: 21 }, area: { width: 3, height: 4 }`;
  assertEnds(await apply(controls), 0);
  const values = await get(SCALARS);
  for (const line of [
    /^boolean: 0$/m,
    /^integer_32_bits: -2147483648$/m,
    /^integer_64_bits: 9007199254740993$/m,
    /^menu: 4\b/m,
    /^string: '(éé|\\xc3\\xa9\\xc3\\xa9)'$/m,
    /^bitmask: (-2147483632|2147483664)$/m,
    /^integer_menu: 7\b/m,
    /^area: 3x4$/m,
  ]) {
    assert.ok(line.test(values), `${line} in:\n${values}`);
  }
  for (const value of ["-9223372036854775808", "9223372036854775807"]) {
    assertEnds(await apply(`integer_64_bits: ${value}`), 0);
    assert.is(await get("integer_64_bits"), `integer_64_bits: ${value}\n`);
  }
});

test("arrays are set in their dimensions, or from one number", async () => {
  let count = 0;
  for (const [name, dimensions] of Object.entries({ u16_8x16_matrix: [8, 16], u8_2x3x4x5_array: [2, 3, 4, 5] })) {
    const value = nested(dimensions, () => 16 + (count++ % 17));
    assertEnds(await apply(`${name}: ${JSON.stringify(value)}`), 0);
    assert.equal(numbersIn(await get(name)), value.flat(3));
  }
  assertEnds(await apply("u32_1_element_array: [131072], u8_pixel_array: 7"), 0);
  assert.equal(numbersIn(await get("u32_1_element_array")), [131072]);
  assert.equal([...new Set(numbersIn(await get("u8_pixel_array")))], [7]);
});

test("a dynamic array grows and shrinks", async () => {
  for (const value of [[10, 20, 30], nested([100], () => 90), [11, 12]]) {
    assertEnds(await apply(`u32_dynamic_array: [${value}]`), 0);
    assert.equal(await elements(DYNAMIC_ARRAY), value);
  }
});

// Linux 6.1's vivid has none.
if (lab.kernel !== "6.1") {
  test("arrays of plain integers are payloads too", async () => {
    assertEnds(await apply("s32_2_element_array: [-10, 3], s64_5_element_array: [-1, 2, 3, 4, 5]"), 0);
    assert.equal(await elements(S32_ARRAY), [-10, 3]);
    assert.equal(await elements(S32_ARRAY + 1), [-1, -1, 2, 0, 3, 0, 4, 0, 5, 0]);
  });
}

test("bad input is status 1, and changes nothing", async () => {
  const before = await state();
  for (const bad of [
    "integer_64_bits: 9223372036854775808",
    "menu: 2",
    "integer_menu: 5",
    "bitmask: 0x1",
    "string: a",
    "string: ééé",
    "u16_8x16_matrix: [16, 17]",
    "u8_2x3x4x5_array: 33",
    `u32_dynamic_array: [${nested([101], () => 50)}]`,
    "area: { width: 0, height: 4 }",
    "read_only_integer_32_bits: 77",
    "button: 1",
    "gain: 77",
  ]) {
    assertEnds(await apply(`contrast: 1, ${bad}`), 1, new RegExp(bad.split(":")[0]));
  }
  assert.is(await state(), before);
});

test("gain is skipped under gain_automatic, and set without it", async () => {
  assertEnds(await apply("gain: 77, gain_automatic: true"), 0, /warning/);
  assertEnds(await apply("gain: 77, gain_automatic: false"), 0);
  assert.is(await get("gain_automatic,gain"), "gain_automatic: 0\ngain: 77\n");
  assertEnds(await apply("gain_automatic: true"), 0);
  assertEnds(await product.run("undo"), 0);
  assert.is(await get("gain_automatic,gain"), "gain_automatic: 0\ngain: 77\n");
});

test("a button is pressed on each apply, never by plan, and is no difference", async () => {
  const profile = await product.file({ controls: { inject_vidioc_reqbufs_error: { value: 1, trigger: true } } });
  const wasPressed = async () =>
    /REQBUFS.*Invalid/.test(JSON.stringify(await lab.sh(`v4l2-ctl -d ${VIDEO} --stream-mmap --stream-count=1`)));
  assertEnds(await product.run("plan", profile, "-d", VIDEO, "--detailed-exitcode"), 0);
  assert.not(await wasPressed());
  for (const time of [1, 2]) {
    assertEnds(await product.run("apply", profile, "-d", VIDEO), 0);
    assert.ok(await wasPressed(), `time ${time}`);
  }
});

test("a control grabbed by a running stream is named as such", async () => {
  const stream = await lab.start(`v4l2-ctl -d ${VIDEO} --stream-mmap`);
  try {
    await stream.until("a frame", () => stream.stderr.includes("<") || undefined);
    const listing = await lab.output(`v4l2-ctl -d ${VIDEO} -l`);
    const [, name, value] = /(\w+) 0x\w+ \(bool\).*value=(\d).*grabbed/.exec(listing) ?? assert.unreachable(listing);
    assertEnds(await apply(`contrast: 1, ${name}: ${1 - value}`), 1, new RegExp(`${name}.*stream`));
    assert.is(await get("contrast"), "contrast: 128\n");
    assertEnds(await apply(`${name}: ${value}`), 0);
  } finally {
    await stream.signal("SIGKILL");
    await stream.wait();
  }
});

for (const format of ["yaml", "json"]) {
  test(`capture, a scramble and apply restore everything through ${format}`, async () => {
    assertEnds(await apply("u32_dynamic_array: [10, 20, 30]"), 0);
    await set("gain_automatic=0,integer_64_bits=9007199254740993,bitmask=0x80000010,string=12E4,integer_menu=4");
    await set("gain=77,u16_8x16_matrix=99 --subset u16_8x16_matrix,1,2,3,4");
    const before = await state();
    const path = `/tmp/captured.${format}`;
    assertEnds(await product.run("capture", "-d", VIDEO, "--format", format, "-o", path), 0);

    await set("gain=3,hue=-9,boolean=1,integer_32_bits=5,integer_64_bits=9007199254740992,menu=1,string=zz,bitmask=0");
    await set("gain_automatic=1,integer_menu=2,area=9x9,test_pattern=3,colorspace=1,horizontal_flip=1");
    await set("u32_1_element_array=17,u16_8x16_matrix=17,u8_2x3x4x5_array=17,u8_pixel_array=17");
    assertEnds(await apply("u32_dynamic_array: [90]"), 0);
    assert.is.not(await state(), before);

    assertEnds(await product.run("apply", path), 0);
    assert.fixture(await state(), before);
    assertEnds(await product.run("plan", path, "--detailed-exitcode"), 0);
  });
}

const NODES = {
  "/dev/radio0": ["volume", 17],
  "/dev/radio1": ["rds_program_id", 4660],
  "/dev/vbi0": ["interlaced_vbi_format", 1],
  "/dev/swradio0": ["fm_deviation", 5000],
  "/dev/v4l-touch0": ["percentage_of_dropped_buffers", 9],
};

for (const [node, [name, value]] of Object.entries(NODES)) {
  test(`${node} is listed, shown, set and captured`, async () => {
    const path = `/tmp/${name}.yaml`;
    const original = await get(name, node);
    assertEnds(await product.run("devices"), 0, new RegExp(node));
    assertEnds(await product.run("show", "-d", node), 0, new RegExp(name));
    assertEnds(await product.run("capture", "-d", node, "-o", path), 0);
    assertEnds(await apply(`${name}: ${value}`, node), 0);
    assert.is(await get(name, node), `${name}: ${value}\n`);
    assertEnds(await product.run("apply", path), 0);
    assert.is(await get(name, node), original);
  });
}

test.run();
