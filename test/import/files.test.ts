import { test } from "uvu";
import * as assert from "uvu/assert";
import { CAMERACTRLS, CROWSNEST, GUVCVIEW, LIST, MOTION, V4L2CTRL } from "./samples.ts";
import { imported, lines } from "./support.ts";

test("guvcview: every kind of record", async () => {
  const { controls, matches, reports, draft } = await imported(GUVCVIEW);
  assert.equal(controls, [
    [
      "hue: -7",
      "auto_exposure: 3",
      "# exposure_time_absolute: 81",
      "0x0a0b0c01: 4",
      "0x0098f001: 9007199254740993",
      '0x0098f002: "door: {left}"',
    ],
  ]);
  assert.equal([matches, reports], [[{}], ["9 automatic"]]);
  assert.is(draft.entries[0]?.settings[1]?.comment, "Aperture Priority Mode");
  assert.is(draft.entries[0]?.settings[3]?.comment, "Lamp Level");
});

test("guvcview: buttons, damage, a value out of range and a record with no name", async () => {
  const { controls, reports } = await imported(
    lines(
      "#Wipe Lens",
      "ID{0x0a0b0c02};CHK{0:0:0:0}=VAL{0}",
      "#Pan Reset",
      "ID{0x0a0b0c03};CHK{0:1:1:0}=VAL{0}",
      "ID{0x00980913};CHK{1:9:1:1}=VAL{0}",
      "ID{0x00980903};CHK{0:9",
    ),
  );
  assert.equal([controls, reports], [[["gain: 0"]], ["2 action", "4 action", "5 out-of-range", "6 left-out"]]);
});

test("cameractrls: labels, item values, vendor keys and further presets", async () => {
  const { controls, matches, reports } = await imported(CAMERACTRLS);
  assert.equal(controls, [
    [
      "auto_exposure: Manual Mode",
      "power_line_frequency: 50 Hz",
      "auto_exposure_bias: { item: 1000 }",
      "h264_level: { index: 12 }",
      "lamp_mode: { value: blink, optional: true }",
      "logitech_brio_fov: 78",
      "# auto_exposure: Aperture Priority Mode",
    ],
  ]);
  assert.equal([matches, reports], [[{}], ["9 other-preset"]]);
});

test("cameractrls: the file's name is the camera's link", async () => {
  const { matches } = await imported(CAMERACTRLS, "saved/usb-Acme_Cam_2-video-index0.ini");
  assert.equal(matches, [{ path: "/dev/v4l/by-id/usb-Acme_Cam_2-video-index0" }]);
});

test("crowsnest: an optional entry for each camera that has settings", async () => {
  const { controls, matches, reports, draft } = await imported(CROWSNEST);
  assert.equal(controls, [["gain: 3", "focus_automatic_continuous: false", "focus_absolute: 35"], ["hue: -2"]]);
  assert.equal(matches, [{ path: "/dev/v4l/by-path/platform-xhci-usb-0:1:1.0-video-index0" }, { path: "/dev/video2" }]);
  assert.equal(
    draft.entries.map(({ comment, optional }) => [comment, optional]),
    [
      ["cam bed", true],
      ["cam nozzle", true],
    ],
  );
  assert.equal(reports, ["8 unstable-path"]);
});

test("crowsnest: a libcamera camera is left out whole, and the others stay", async () => {
  const { matches, reports } = await imported(
    lines(
      "[cam 1]",
      "device: /base/soc/i2c/sensor@10",
      "v4l2ctl: Brightness=2",
      "max_fps: 9",
      "[cam 2]",
      "device: /dev/cam",
      "v4l2ctl: gain=2",
    ),
  );
  assert.equal([matches, reports], [[{ path: "/dev/cam" }], ["3 left-out"]]);
});

test("Motion: names with commas, IDs and decimal numbers", async () => {
  const { controls, matches, reports } = await imported(MOTION);
  assert.equal(controls, [["auto_exposure: 1", "exposure_time_absolute: 200", "brightness: 7"]]);
  assert.equal([matches, reports], [[{ path: "/dev/yard" }], ["3 left-out"]]);
});

test("Motion: older option names, and what is not read", async () => {
  const { controls, reports } = await imported(
    lines(
      "videodevice /dev/yard",
      "brightness 0",
      "contrast 80",
      "v4l2_params gain=1",
      'vid_control_params "hue=2,gamma=3"',
      "camera shed.conf",
    ),
  );
  assert.equal([controls, reports], [[["contrast: 80", "gain: 1", "hue: 2", "gamma: 3"]], ["6 other-file"]]);
});

test("v4l2ctrl: actions, read-only controls and a standard ID under another name", async () => {
  const { controls, reports } = await imported(V4L2CTRL);
  assert.equal(controls, [["hue: -3", "# pixel_rate: 48000000", "0x00980911: 6"]]);
  assert.equal(reports, ["2 action", "3 read-only"]);
});

test("a plain list", async () => {
  const { controls, reports } = await imported(LIST);
  assert.equal(controls, [
    ["brightness: 61", "focus_automatic_continuous: false", "auto_exposure: 1", "gain: 1", "hue: 2"],
  ]);
  assert.equal(reports, ["6 not-a-control"]);
});

test("a decimal comma in a list is not cut short", async () => {
  const { controls, reports } = await imported(lines("gain=1", "hue=1,5"));
  assert.equal([controls, reports], [[["gain: 1"]], ["2 left-out"]]);
});

test.run();
