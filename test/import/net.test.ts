// Nothing that looks like a setting is dropped in silence, and nothing else is reported.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { imported, lines, refusal } from "./support.ts";

const SET = "v4l2-ctl -d /dev/cam -c";
const START = ["#!/bin/bash", `put() { ${SET} "$1=$2"; }; put sharpness 1`];

for (const [script, reason] of [
  [`night() { ${SET} "$1=$2"; }`, "night is never called"],
  [`night() { put gain 200; }`, "night is never called"],
  [`case $1 in night) put lamp 3 ;; esac`, "branch is not taken"],
  [`[ -n "$DARK" ] && ${SET} lamp=3`, "branch is not taken"],
  [`${SET} sharpness=1 || uvcdynctrl -s Lamp 3`, "command before it fails"],
  [`exit; ustreamer -r 640x480`, "does not get this far"],
  [`  -c lamp=3`, "a command of its own"],
  [`ssh shed ${SET} lamp=3`, "what ssh does"],
  [`sudo docker exec cam ${SET} gain=3`, "what docker does"],
  [`mjpg_streamer -i "input_uvc.so -br 50"`, "what mjpg_streamer does"],
  [`ffmpeg -f v4l2 -video_size 1280x720 -i /dev/cam a.mkv`, "what ffmpeg does"],
  [`fswebcam --set "White Balance Temperature"=4000 a.jpg`, "what fswebcam does"],
  [`rpicam-vid --shutter $TIME`, "what rpicam-vid does"],
  [`$(cat tool) --exposure 20`, "what this program does"],
  [`echo gain=3 > /etc/camera.conf`, "cannot tell"],
  [`echo 'RUN+="${SET} lamp=3"' > 99-logitech.rules`, "cannot tell"],
  [`{ echo gain=3; } >> camera.conf`, "cannot tell"],
  [`CAM_EXPOSURE=30`, "cannot tell"],
  [`source "$(dirname "$(date)")/camera.env"`, "sourced file .../camera.env"],
]) {
  test(`reports ${script}`, async () => {
    const { controls, diagnostics } = await imported(lines(...START, script));
    assert.equal([controls, diagnostics.map(({ source }) => source?.line)], [[["sharpness: 1"]], [3]]);
    assert.match(diagnostics[0]?.summary, reason);
  });
}

for (const script of [
  `# ${SET} gain=3`,
  `sleep 1 # was gain=3`,
  `usage() { cat <<END\nTry --gain 5 or put hue 3\nEND\n}`,
  `echo "Setting gain: 5" >&2`,
  `v4l2-ctl -d /dev/cam --get-ctrl gain 2>/dev/null`,
  `SHARPNESS=2; put sharpness $((SHARPNESS - 1))`,
  `AUTOFOCUS=0; [ "$AUTOFOCUS" = 1 ] || put sharpness 1`,
  `[ -e /dev/cam ] || exit 1; put sharpness 1`,
  `for n in {1..9}; do [ -e /dev/cam ] && break; sleep 1; done; put sharpness 1`,
  `until pgrep obs; do sleep 1; done; put sharpness 1`,
  `while sleep 9; do put sharpness 1; done`,
  `[[ $BASH_SOURCE == "$0" ]] && command -v v4l2-ctl && put sharpness 1`,
  `ffmpeg -i a.mkv -framerate 30 b.mkv; amixer set Master volume 3`,
]) {
  test(`says nothing of ${JSON.stringify(script)}`, async () => {
    const { controls, reports } = await imported(lines(...START, script));
    assert.equal([controls, reports], [[["sharpness: 1"]], []]);
  });
}

test("the net is under settings files too", async () => {
  const motion = await imported(lines("video_device /dev/cam", "video_params hue=1", "libcam_params Brightness=0.5"));
  const crowsnest = await imported(lines("[cam 1]", "device: /dev/cam", "brightness: 3", "v4l2ctl: hue=1"));
  assert.equal([motion.reports, crowsnest.reports], [["3 left-out"], ["3 left-out"]]);
});

for (const [file, kind, text] of [
  ["cam", "Python", lines("#!/usr/bin/env python3", "cap.set(cv2.CAP_PROP_EXPOSURE, value)")],
  ["cam", "Python", lines("import os", `os.system("${SET} %s=%d" % pair)`)],
  ["cam.js", "JavaScript", lines("// gain=1", `exec("${SET} lamp=1");`)],
  ["cam.c", "C or C++", lines("#include <linux/videodev2.h>", "ioctl(fd, VIDIOC_S_CTRL, &control);")],
  ["compose", "YAML", lines("services:", `  cam: { command: ${SET} gain=3 }`, "  devices: []")],
  ["settings", "YAML", lines("camera:", "  brightness: 3")],
  ["settings", "YAML", lines("model: yolo", "brightness: 3")],
  ["settings.yaml", "YAML", lines("# mine", "brightness: 3")],
  ["settings", "JSON", lines("{", '"brightness": 3', "}")],
]) {
  test(`refuses ${JSON.stringify(text)} as ${kind}, with its line`, () => {
    const [{ summary, source }] = refusal(text, undefined, file);
    assert.match(summary, kind);
    assert.is(source?.line, 2);
  });
}

test("--from list takes no YAML either", async () => {
  for (const text of [
    lines("cam:", "  gain: 3"),
    lines("video_device: /dev/video0", "brightness: -1"),
    lines("- gain: 3"),
  ]) {
    assert.match(refusal(text, "list")[0]?.summary, "YAML");
  }
  const { controls, reports } = await imported(lines("gain: 3", "lamp_level: 2"), "saved.yaml", "list");
  assert.equal([controls, reports], [[["gain: 3", "lamp_level: 2"]], ["2 not-standard"]]);
});

test.run();
