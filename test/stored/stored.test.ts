// What users stored with an earlier release must open whole. The files beside this test are never edited.
import { cpSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { plan } from "../../src/index.ts";
import { ROOT } from "../support/files.ts";
import { machineWith } from "../support/machine.ts";
import { changes, hasStatus } from "../support/reports.ts";
import { cameraWith } from "../support/stream.ts";

const V1 = `${ROOT}test/stored/v1/`;

test("a profile and a snapshot of version 1", async () => {
  assert.equal(changes(hasStatus(await plan({ profiles: [`${V1}profile.yaml`], device: `${V1}snapshot.json` }), 0)), [
    "focus_automatic_continuous true -> false",
    "brightness 128 -> 153",
    "focus_absolute (automatic) -> 30",
  ]);
});

test("a saved plan and a journal of version 1", async () => {
  const { machine, firmware, driver } = machineWith({ serial: "A1" });
  const before = firmware.values;
  hasStatus(await machine.apply(`${V1}plan.json`), 0);
  assert.is(firmware.values.Brightness, 153);
  machine.state = `${machine.state}-stored`;
  cpSync(`${V1}state`, machine.state, { recursive: true });
  hasStatus(await machine.undo({ device: driver }), 0);
  assert.equal(firmware.values, before);
});

test("a saved plan and a journal with a stream", async () => {
  const { machine, driver, stream } = cameraWith({}, { serial: "A1" });
  hasStatus(await machine.apply(`${ROOT}test/stored/stream/plan.json`), 0);
  assert.is(stream.present, "MJPG 1280x720 60");
  machine.state = `${machine.state}-stored`;
  cpSync(`${ROOT}test/stored/stream/state`, machine.state, { recursive: true });
  hasStatus(await machine.undo({ device: driver }), 0);
  assert.is(stream.present, "YUYV 640x480 30");
});

test("a snapshot with modes", async () => {
  const profiles = [{ stream: { pixel_format: "MJPG", size: "1280x720", fps: 60 } }];
  const report = hasStatus(await plan({ profiles, device: `${ROOT}test/stored/stream/snapshot.json` }), 0);
  assert.equal(changes(report), ["pixel_format YUYV -> MJPG", "size 640x480 -> 1280x720", "fps 30 -> 60"]);
  assert.equal(report.diagnostics, []);
});

test.run();
