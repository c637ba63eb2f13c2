import { readdirSync, readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, plan } from "../../src/index.ts";
import { fileWith, RECORDED_WEBCAM, ROOT } from "../support/files.ts";
import { changes, codes, hasStatus } from "../support/reports.ts";

const rightEye = fileWith(
  readFileSync(RECORDED_WEBCAM, "utf8").replace('"port": "1-1"', '"port": "1-2"'),
  "right.json",
);
const EXAMPLES = {
  "video-call.yaml": [[RECORDED_WEBCAM], "power_line_frequency 60 Hz -> 50 Hz"],
  "printer-timelapse.yaml": [[RECORDED_WEBCAM], "focus_absolute (automatic) -> 40"],
  "printer-720p.yaml": [
    [`${ROOT}profiles/recorded/brio.json`],
    "pixel_format YUYV -> MJPG",
    "size 640x480 -> 1280x720",
  ],
  "brio-calls.yaml": [
    [`${ROOT}profiles/recorded/brio.json`],
    "size 640x480 -> 1920x1080",
    "logitech_brio_fov 90 -> 65",
  ],
  stereo: [[RECORDED_WEBCAM, rightEye], "gain 0 -> 32", "gain 0 -> 36"],
  "raspberry-pi-imx219.yaml": [[`${ROOT}profiles/recorded/imx219.txt`], "exposure 1600 -> 4000"],
};

test("every example is tested", () => {
  assert.equal(readdirSync(`${ROOT}profiles`).toSorted(), [...Object.keys(EXAMPLES), "recorded"].toSorted());
});

for (const [name, [device, ...expected]] of Object.entries(EXAMPLES)) {
  test(`${name} plans and rehearses`, async () => {
    for (const operation of [plan, apply]) {
      const report = hasStatus(await operation({ profiles: [`${ROOT}profiles/${name}`], device }), 0);
      assert.equal(codes(report, "warning"), []);
      assert.equal(
        changes(report).filter((change) => expected.includes(change)),
        expected,
      );
    }
  });
}

test("one profile, in either spelling, is valid against listings from before and after the rename", async () => {
  const listing = (mode, value) =>
    fileWith(
      `${mode} (menu) : min=0 max=3 default=3 value=3\n${value} (int) : min=3 max=2047 step=1 default=250 value=250 flags=inactive\n`,
      "l.txt",
    );
  const spellings = [
    ["exposure_auto", "exposure_absolute"],
    ["auto_exposure", "exposure_time_absolute"],
  ];
  for (const names of spellings) {
    for (const [mode, value] of spellings) {
      const report = await plan({
        profiles: [{ controls: { [mode]: "manual", [value]: 100 } }],
        device: listing(...names),
      });
      assert.equal(changes(hasStatus(report, 0)), [
        `${names[0]} Aperture Priority Mode -> Manual Mode`,
        `${names[1]} (automatic) -> 100`,
      ]);
      assert.equal(codes(report, "note"), ["unchecked"]);
    }
  }
});

test.run();
