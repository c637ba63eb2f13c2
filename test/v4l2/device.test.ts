import { test } from "uvu";
import * as assert from "uvu/assert";
import { V4l2Device } from "../../src/v4l2/device.ts";
import { altered, WEBCAM } from "../support/cameras.ts";
import { Driver } from "../support/driver.ts";
import * as K from "../support/firmware.ts";
import { machineWith } from "../support/machine.ts";
import { codes, hasStatus, messages } from "../support/reports.ts";

const words = (...numbers) => Buffer.from(Int32Array.from(numbers).buffer);
const PRIVATE = [0, 1].map((at) => ({ id: 0x08000000 + at, name: `Private ${at}`, initial: 7 }));
const EVERY_TYPE = [
  { id: 0x00980001, name: "User Controls", type: K.CLASS, flags: K.READ_ONLY | K.WRITE_ONLY },
  { id: 0x0098f901, name: "Wide", type: K.INTEGER64, min: -(2n ** 63n), max: 2n ** 63n - 1n, initial: 0n },
  { id: 0x0098f902, name: "Mask", type: K.BITMASK, max: 0x80000011, step: 0 },
  { id: 0x0098f903, name: "Text", type: K.STRING, min: 2, max: 4, elementSize: 5, payload: Buffer.from("ab\0") },
  { id: 0x0098f904, name: "Grid", type: K.U16, max: 999, dims: [2, 2], elementSize: 2, payload: Buffer.alloc(8) },
  { id: 0x0098f905, name: "Signed", min: -9, max: 9, dims: [2], payload: words(-1, 2) },
  { id: 0x0098f906, name: "Some", type: K.U32, dims: [9], flags: K.DYNAMIC_ARRAY, payload: words(5) },
  { id: 0x0098f907, name: "Size", type: K.AREA, elementSize: 8, payload: words(4, 3) },
  {
    id: 0x0098f908,
    name: "Region",
    type: K.RECT,
    flags: K.HAS_MIN_MAX,
    elementSize: 16,
    payload: words(0, 0, 8, 8),
    payloads: { 0x0f000000: words(1, 2, 30, 40), 0x0f020000: words(0, 0, 2, 2), 0x0f030000: words(0, 0, 640, 480) },
  },
  {
    id: 0x0098f909,
    name: "Blob",
    type: 0x200,
    elementSize: 3,
    payload: Buffer.from("010203", "hex"),
    rejects: (bytes) => bytes[0] === 0xff,
  },
  { id: 0x0098f90a, name: "Speeds", type: K.INTEGER_MENU, max: 2, items: { 0: -100, 2: 9007199254740993n } },
];

function deviceOn(controls, options) {
  const driver = new Driver(new K.Firmware(controls), options);
  return { driver, device: new V4l2Device(driver.open(), false) };
}

for (const architecture of ["x64", "arm"]) {
  test(`every type is written and read back on ${architecture}`, async () => {
    const { machine, firmware } = machineWith({ controls: EVERY_TYPE, usb: undefined, architecture });
    const controls = {
      wide: "9007199254740993",
      mask: "0x80000001",
      text: "xyz",
      grid: [
        [1, 2],
        [3, 999],
      ],
      signed: -9,
      some: [1, 2, 3],
      size: { width: 640, height: 480 },
      region: { left: -1, top: 2, width: 3, height: 4 },
      blob: { hex: "0A0b0c" },
      speeds: "9007199254740993",
    };
    hasStatus(await machine.apply({ controls }), 0);
    assert.equal(firmware.values, {
      Wide: 9007199254740993n,
      Mask: 0x80000001,
      Text: "78797a00",
      Grid: "010002000300e703",
      Signed: "f7fffffff7ffffff",
      Some: "010000000200000003000000",
      Size: "80020000e0010000",
      Region: "ffffffff020000000300000004000000",
      Blob: "0a0b0c",
      Speeds: 2,
    });
    assert.is((await machine.plan({ controls })).changed, false);
  });
}

test("a rectangle has the driver's default and bounds", async () => {
  const { machine, firmware } = machineWith({ controls: EVERY_TYPE });
  const tooWide = await machine.apply({ controls: { region: { left: 0, top: 0, width: 641, height: 10 } } });
  assert.match(messages(hasStatus(tooWide, 1)), "must fit in 640x480");
  hasStatus(await machine.apply({ controls: { region: "default" } }), 0);
  assert.equal(firmware.named("Region").payload, words(1, 2, 30, 40));
});

test("a compound that TRY refuses stops the apply before any write", async () => {
  const { machine, firmware } = machineWith({ controls: EVERY_TYPE });
  assert.match(
    messages(hasStatus(await machine.apply({ controls: { mask: 1, blob: { hex: "ff0000" } } }), 1)),
    "refused blob",
  );
  assert.equal(firmware.writes, []);
});

test("a payload that is larger than described is read again with the driver's size", async () => {
  const { device } = deviceOn([
    { id: 0x0098f901, name: "Blob", type: 0x200, elementSize: 2, payload: Buffer.from("010203", "hex") },
  ]);
  assert.equal((await device.readAll())[0].value, { hex: "010203" });
});

test("controls get their class's title, and menus keep their holes", async () => {
  const controls = await deviceOn(EVERY_TYPE).device.readAll();
  assert.equal([...new Set(controls.map(({ group }) => group))], ["User Controls"]);
  assert.equal(controls.at(-1).items, [
    { index: 0, label: "-100" },
    { index: 2, label: "9007199254740993" },
  ]);
});

test("a driver with only QUERYCTRL is enumerated, 64-bit and string controls included", async () => {
  const controls = await deviceOn([...WEBCAM, ...EVERY_TYPE], { generation: "queryctrl" }).device.readAll();
  assert.is(controls.length, WEBCAM.length + 4);
  assert.is(controls.find(({ name }) => name === "Text").value, "ab");
  assert.is(controls.find(({ name }) => name === "Wide").max, undefined);
  assert.is(controls.find(({ name }) => name === "Mask").max, 0x80000011n);
});

test("a driver with no NEXT and no extended calls is walked and written one by one", async () => {
  const { machine, firmware, driver } = machineWith({
    controls: [...WEBCAM.slice(0, 5), ...PRIVATE],
    usb: undefined,
    generation: "ancient",
  });
  assert.is((await machine.show()).controls.length, 7);
  hasStatus(await machine.apply({ controls: { brightness: 9, "private 1": 3 } }), 0);
  assert.equal(firmware.writes, [
    ["Brightness", 9],
    ["Private 1", 3],
  ]);
  assert.is(driver.calls.filter((name) => name === "S_CTRL").length, 2);
});

test("old-style private controls use S_CTRL on a current driver too", async () => {
  const { machine, firmware } = machineWith({ controls: PRIVATE, usb: undefined });
  hasStatus(await machine.apply({ controls: { private_0: 1 } }), 0);
  assert.is(firmware.values["Private 0"], 1);
});

for (const [place, broken] of [
  ["the first", ["Brightness"]],
  ["two neighbours", ["Pan, Absolute", "Tilt, Absolute"]],
  ["the first of a class", ["Auto Exposure"]],
  ["a vendor's", ["LED"]],
]) {
  test(`enumeration goes on past controls that cannot be queried: ${place}`, async () => {
    const all = [...WEBCAM, { id: 0x0a046d05, name: "LED" }, { id: 0x0a046d71, name: "Raw" }];
    const controls = await deviceOn(
      altered(all, Object.fromEntries(broken.map((name) => [name, { unqueryable: true }]))),
    ).device.readAll();
    assert.equal(
      controls.map(({ id, type }) => [id, type === "unknown"]),
      all.map(({ id, name }) => [id, broken.includes(name)]),
    );
  });
}

test("one unreadable control leaves the others readable", async () => {
  const controls = await deviceOn(altered(WEBCAM, { Contrast: { unreadable: "EPIPE" } })).device.readAll();
  assert.equal(
    controls.filter(({ value }) => value === undefined).map(({ name }) => name),
    ["Contrast"],
  );
});

test("a camera that times out on everything is given up on", async () => {
  const { machine, driver } = machineWith({
    controls: WEBCAM.map((control) => ({ ...control, unreadable: "ETIMEDOUT" })),
  });
  assert.equal(codes(hasStatus(await machine.show(), 1)), ["not-answering"]);
  assert.is(driver.calls.filter((name) => name === "G_EXT_CTRLS").length, 3);
});

test("on USB only the named controls and their modes are queried", async () => {
  const { machine, driver } = machineWith();
  await machine.plan({ controls: { exposure_absolute: 9, contrast: 1 } }, { device: driver });
  assert.equal([...driver.queried].toSorted(), ["Auto Exposure", "Contrast", "Exposure Time, Absolute"]);
});

test.run();
