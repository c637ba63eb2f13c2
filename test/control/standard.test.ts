import { test } from "uvu";
import * as assert from "uvu/assert";
import { CID } from "../../src/control/ids.ts";
import { identifierOf } from "../../src/control/spelling.ts";
import { CLASSES } from "../../src/control/standard-controls.ts";
import { BITS, MENUS } from "../../src/control/standard-menus.ts";
import { classTitle, standardBits, standardItems, standardNamed, standardWithId } from "../../src/control/standard.ts";

const ROWS = CLASSES.flatMap(({ id, table }) =>
  table
    .trim()
    .split("\n")
    .map((row) => {
      const [offset = "", macro = "", name = ""] = row.split(/[=|]/);
      return { id: id + parseInt(offset, 16), macro, name };
    }),
);

function idOf(name: string): number | undefined {
  return standardNamed(name)?.id;
}

test("finds a control by every spelling", () => {
  const expected = { id: 0x009a0902, macro: "EXPOSURE_ABSOLUTE", name: "Exposure Time, Absolute" };
  assert.equal(standardWithId(0x009a0902), expected);
  for (const name of [expected.name, "exposure-time-absolute", "V4L2_CID_EXPOSURE_ABSOLUTE", "Exposure (Absolute)"]) {
    assert.equal(standardNamed(name), expected, name);
  }
  assert.is(idOf("hflip"), 0x00980914);
  assert.is(idOf("V4L2_CID_WHITENESS"), 0x00980910);
  assert.is(idOf("region_of_interest_rectangle"), 0x00981ae1);
});

test("knows uvcvideo's names from before Linux 5.16", () => {
  const former = {
    white_balance_temperature_auto: 0x0098090c,
    white_balance_component_auto: 0x0098090c,
    white_balance_red_component: 0x0098090e,
    white_balance_blue_component: 0x0098090f,
    hue_auto: 0x00980919,
    exposure_auto: 0x009a0901,
    exposure_absolute: 0x009a0902,
    exposure_auto_priority: 0x009a0903,
    focus_auto: 0x009a090c,
    "Pan (Absolute)": 0x009a0908,
    "Focus (absolute)": 0x009a090a,
    "Tilt (Speed)": 0x009a0921,
  };
  for (const [name, id] of Object.entries(former)) assert.is(idOf(name), id, name);
});

test("a display name beats a bare macro, and the prefix turns that round", () => {
  assert.is(standardNamed("audio_mute")?.macro, "MPEG_AUDIO_MUTE");
  assert.is(standardNamed("V4L2_CID_AUDIO_MUTE")?.name, "Mute");
  assert.is(idOf("V4L2_CID_HORIZONTAL_FLIP"), undefined);
});

test("every row is found by its ID, its macro and its name, and fits a device's 31 bytes", () => {
  for (const row of ROWS) {
    assert.equal(standardWithId(row.id), row);
    assert.is(idOf(`V4L2_CID_${row.macro}`), row.id, row.macro);
    assert.match(row.name, /^[ -~]{1,31}$/);
    // A radio receiver's RDS controls share their names with the modulator's.
    assert.is(standardNamed(identifierOf(row.name))?.macro, row.macro.replace(/^RDS_RX_/, "RDS_TX_"));
  }
});

test("the specially treated controls, the menus and the bitmasks are all in the table", () => {
  for (const [key, id] of Object.entries(CID)) assert.is(standardWithId(id)?.macro, key.replace("LOCK_3A", "3A_LOCK"));
  for (const macro of [...MENUS.keys(), ...BITS.keys()]) assert.is(standardNamed(`V4L2_CID_${macro}`)?.macro, macro);
});

test("anything else is unknown", () => {
  for (const name of ["", "__proto__", "constructor", "V4L2_CID_", "0900", "led1_mode", "gainé", "gain|gain"]) {
    assert.is(standardNamed(name), undefined, name);
  }
  for (const id of [0, 0x00980001, 0x08000000, 0x10980900]) assert.is(standardWithId(id), undefined);
});

test("gives menu labels, bit names and class titles", () => {
  assert.equal(standardItems(CID.EXPOSURE_AUTO)?.[3], { index: 3, label: "Aperture Priority Mode" });
  assert.equal(standardItems(0x00990a67)?.[11], { index: 11, label: "4" });
  assert.is(standardItems(CID.BRIGHTNESS), undefined);
  assert.equal(standardBits(CID.LOCK_3A), ["exposure", "white_balance", "focus"]);
  assert.is(standardBits(CID.UVC_REGION_OF_INTEREST_AUTO)?.[4], "face_detect");
  assert.is(standardBits(CID.BRIGHTNESS), undefined);
  assert.is(classTitle(0x009a2003), "Camera Controls");
  assert.is(classTitle(0x0a046d05), "Driver Controls");
});

test.run();
