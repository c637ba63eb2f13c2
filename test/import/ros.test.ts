import { test } from "uvu";
import * as assert from "uvu/assert";
import { LAUNCH, USB_CAM } from "./samples.ts";
import { imported, lines, refusal } from "./support.ts";

test("usb_cam in ROS 2: -1 leaves alone, and a switch holds its value back", async () => {
  const { controls, matches, streams, reports } = await imported(USB_CAM);
  assert.equal(controls, [
    [
      "gain: 10",
      "white_balance_automatic: true",
      "auto_exposure: 3",
      "focus_automatic_continuous: false",
      "focus_absolute: 20",
    ],
  ]);
  assert.equal([matches, streams], [[{ path: "/dev/head" }], [{ pixel_format: "MJPG", size: "640x480", fps: 30 }]]);
  assert.equal(reports, ["8 left-alone", "11 automatic"]);
});

test("usb_cam in ROS 1: flat parameters and intrinsic controls", async () => {
  const { controls, reports } = await imported(
    lines(
      "video_device: /dev/head",
      "autoexposure: true",
      "exposure: 50",
      "intrinsic_controls:",
      "  focus_auto: true",
      "  gain: 4",
      "  ignore: [hue, gain]",
    ),
  );
  assert.equal(controls, [["focus_automatic_continuous: true"]]);
  assert.equal(reports, ["2 left-alone", "3 automatic", "6 left-alone"]);
});

test("v4l2_camera: -1 is a value, and another node's gain is no control", async () => {
  const { controls, streams, reports } = await imported(
    lines(
      "front:",
      "  ros__parameters:",
      "    video_device: /dev/front",
      "    image_size: [1280, 720]",
      "    time_per_frame:",
      "      - 1",
      "      - 15",
      "    brightness: -1",
      "    white_balance_automatic: false",
      "    lamp_level: 2",
      "    use_sim_time: false",
      "steering:",
      "  ros__parameters:",
      "    gain: 5",
    ),
  );
  assert.equal(controls, [["brightness: -1", "white_balance_automatic: false"]]);
  assert.equal([streams, reports], [[{ size: "1280x720", fps: 15 }], ["10 left-out", "14 left-out"]]);
});

test("the wildcard's parameters go to each camera node", async () => {
  const node = (name: string, more: string): string =>
    `${name}: { ros__parameters: { video_device: /dev/${name}${more} } }`;
  const { controls } = await imported(
    lines("/**:", "  ros__parameters:", "    gain: 1", node("left", ""), node("right", ", gain: 2")),
  );
  assert.equal(controls, [["gain: 1"], ["gain: 2"]]);
});

test("a launch file, with the defaults of its arguments", async () => {
  const { controls, matches, reports } = await imported(LAUNCH);
  assert.equal(controls, [["auto_exposure: 1", "exposure_time_absolute: 90", "contrast: 30", "sharpness: 90"]]);
  assert.equal(
    [matches, reports],
    [[{ path: "/dev/head" }], ["9 unknown-value", "13 left-out", "15 other-file", "17 left-out"]],
  );
});

test("rosrun and ros2 run", async () => {
  const { controls, matches } = await imported(
    lines(
      "rosrun usb_cam usb_cam_node _video_device:=/dev/a _contrast:=3 &",
      "ros2 run v4l2_camera v4l2_camera_node --ros-args -p video_device:=/dev/b -p hue:=-3 -r gain:=other",
    ),
  );
  assert.equal(
    [controls, matches],
    [
      [["contrast: 3"], ["hue: -3"]],
      [{ path: "/dev/a" }, { path: "/dev/b" }],
    ],
  );
});

test("broken YAML and XML are refused with their line", () => {
  for (const text of [lines("a:", "  ros__parameters:", "\tgain: 1"), lines("<launch>", "<node>", "</launch>")]) {
    const [{ code, source }] = refusal(text);
    assert.equal([code, source?.line], ["syntax", 3]);
  }
});

test.run();
