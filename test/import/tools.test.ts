// The command lines of the programs other than v4l2-ctl, and the stream from each format.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CAMERACTRLS, PIPELINE, USTREAMER } from "./samples.ts";
import { imported, lines } from "./support.ts";

test("GStreamer: each v4l2src with its own caps, and no encoder", async () => {
  const { controls, matches, streams, reports } = await imported(PIPELINE);
  assert.equal(matches, [{ path: "/dev/left" }, { path: "/dev/right" }]);
  assert.equal(controls, [
    ["auto_exposure: 1", "exposure_time_absolute: 30", "contrast: 4"],
    ["gain: 5", "focus_automatic_continuous: false"],
  ]);
  assert.equal(streams, [
    { pixel_format: "YUYV", size: "1280x720", fps: 7.5 },
    { pixel_format: "MJPG", size: "1920x1080", fps: 29.97 },
  ]);
  assert.equal(reports, ["4 left-out"]);
});

test("GStreamer: a pipeline in one word, a capsfilter, and a list with no name", async () => {
  const { controls, streams, reports } = await imported(
    lines(
      `test-launch "( v4l2src device=/dev/a extra-controls=\\"c,hue=2\\" ! capsfilter caps=video/x-h264 ! rtph264pay )"`,
      "gst-launch-1.0 v4l2src device=/dev/a extra-controls=gain=4,hue=9 ! videoscale ! video/x-raw,width=9,height=9",
    ),
  );
  assert.equal([controls, streams, reports], [[["hue: 2"]], [{ pixel_format: "H264" }], ["2 left-out"]]);
});

test("ustreamer in a unit", async () => {
  const { controls, matches, streams, reports } = await imported(USTREAMER);
  assert.equal(controls, [
    [
      "brightness: 120",
      "white_balance_automatic: false",
      "white_balance_temperature: 4500",
      "gain_automatic: true",
      'contrast: "default"',
      "vertical_flip: true",
    ],
  ]);
  assert.equal([matches, reports], [[{ path: "/dev/bed" }], []]);
  assert.equal(streams, [{ pixel_format: "MJPG", size: "1920x1080", fps: 30 }]);
});

test("ustreamer: --image-default replaces the flags before it, and not those after it", async () => {
  const { controls, streams } = await imported("ustreamer -f 0 --hue 1 --image-default --gain 2");
  assert.equal(
    controls[0]?.filter((line) => /^(?:hue|gain)/.test(line)),
    ['hue: { value: "default", optional: true }', "gain: 2"],
  );
  assert.equal(streams, [undefined]);
});

test("crowsnest: the stream, decimal numbers, and custom_flags last", async () => {
  const { controls, streams, reports } = await imported(
    lines(
      "[cam bed]",
      "custom_flags: --format=yuyv --gain 7",
      "v4l2ctl: hue=050, gain=1, -c contrast=3, fps=5",
      "device: /dev/bed",
      "resolution: 800x600  # small",
      "max_fps: 15",
      "[cam nozzle]",
      "mode: camera-streamer",
      "device: /dev/nozzle",
      "custom_flags: --camera-options=hue=4 --camera-fps=10",
    ),
  );
  assert.equal(controls, [["hue: 50", "gain: 7"], ["hue: 4"]]);
  assert.equal(streams, [{ pixel_format: "YUYV", size: "800x600", fps: 15 }, { fps: 10 }]);
  assert.equal(reports, ["3 set-twice", "3 left-out", "3 left-out", "10 format-not-set"]);
});

const STREAM = { pixel_format: "MJPG", size: "640x480", fps: 25 };
for (const text of [
  "v4l2-ctl -d /dev/a -v width=640 -p25; v4l2-ctl -d /dev/a -v height=480,pixelformat=MJPG",
  "cameractrls.py -d /dev/a -c pixelformat=MJPG,resolution=640x480,fps=25",
  lines("[preset_2]", "fps = 5", "[preset_1]", "pixelformat = MJPG", "resolution = 640x480", "fps = 25.0"),
  lines("videodevice /dev/a", "v4l2_palette 8", "width 640", "height 480", "framerate 25"),
  lines("gain=1", "pixelformat=MJPEG", "width=640", "height=480", "fps=25"),
]) {
  test(`the stream of ${JSON.stringify(text)}`, async () => {
    assert.equal((await imported(text)).streams, [STREAM]);
  });
}

test("what is no stream is reported", async () => {
  const { streams, reports } = await imported(
    lines(
      "v4l2-ctl -d /dev/a -c gain=1 -v pixelformat=1",
      "v4l2-ctl -d /dev/a -v width=640",
      "v4l2-ctl -d /dev/a -p fast",
    ),
  );
  assert.equal([streams, reports], [[undefined], ["1 left-out", "2 left-out", "3 left-out"]]);
});

test("Motion: no stream for a network camera or the default palette, and no params_file", async () => {
  const network = await imported(lines("netcam_url rtsp://shed", "width 640", "height 480", "video_params hue=1"));
  assert.equal(network.streams, [undefined]);
  const { controls, streams, reports } = await imported(
    lines("video_device /dev/a", "vid_control_params gain=2", "video_params params_file=/etc/a,palette=17,hue=1"),
  );
  assert.equal([controls, streams], [[["gain: 2", "hue: 1"]], [undefined]]);
  assert.equal(reports, ["2 merged", "3 other-file", "3 left-alone"]);
});

test("Motion: an old one scales its picture options, so only the frequency is imported", async () => {
  const { controls, reports } = await imported(lines("videodevice /dev/a", "hue 80", "power_line_frequency 1"));
  assert.equal([controls, reports], [[["power_line_frequency: 1"]], ["2 left-out"]]);
});

test("vendor keys: a state, one that cannot be read, an action, the flash, and strangers", async () => {
  const { controls, reports } = await imported(
    lines(
      "[preset_1]",
      "logitech_led1_mode = off",
      "kiyo_pro_hdr = on",
      "logitech_pan_relative = 1",
      "kiyo_pro_save = save",
      "logitech_brio_fov = 70",
      "uvcx_h264_level = 3",
    ),
  );
  assert.equal(controls, [['logitech_led1_mode: "off"', 'kiyo_pro_hdr: { value: "on", trigger: true }']]);
  assert.equal(reports, ["4 action", "5 left-out", "6 left-out", "7 left-out"]);
  assert.equal((await imported(CAMERACTRLS)).streams, [{ fps: 25 }]);
  assert.equal((await imported("logitech_brio_fov=65")).controls, [["logitech_brio_fov: 65"]]);
});

test("uvcdynctrl does not read hexadecimal", async () => {
  const { controls, reports } = await imported(
    lines("uvcdynctrl -d /dev/a -s Hue 1", "uvcdynctrl -d /dev/a -s Gain 0x10"),
  );
  assert.equal([controls, reports], [[["hue: 1"]], ["2 left-out"]]);
});

test.run();
