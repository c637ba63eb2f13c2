// The --watch variant under real systemd and udev, from a cold boot. Each test builds on the last.
import * as assert from "uvu/assert";
import type { ServiceStatusReport } from "../../src/generated/types.ts";
import { cameras } from "./rig/index.ts";
import { bootImage, PATIENT, settle, sleepAndResume, untilHolds } from "./service-support.ts";

const STAGE = { brightness: 90, focus_auto: 0, focus: 35 };

const { lab, test } = await bootImage("service --watch", {
  home: "/opt/camstate",
  flags: ["--watch"],
  plug: [cameras.ptz],
  files: {
    "/etc/camstate/stage.yaml": `match: { usb: 1209:0003 }
controls: { brightness: 90, focus_automatic_continuous: false, focus_absolute: 35 }`,
  },
});

const LEFT_BEHIND = `find /etc/systemd /etc/udev -name '*camstate*'; systemctl list-units --all --plain --no-legend 'camstate*'`;

test("a cold boot applies the profile", async () => {
  await untilHolds(lab, lab.camera(1), STAGE);
  assert.equal(await settle(lab), []);
});

// Before anything else opens the node, so that no rewrite by the watcher is pending.
test("resume rewrites what the camera lost", async () => {
  lab.camera(1).poke({ brightness: 128 });
  await sleepAndResume(lab, "suspend");
  await untilHolds(lab, lab.camera(1), STAGE);
  assert.equal(await settle(lab), []);
});

test("a replugged camera is right again", async () => {
  await untilHolds(lab, await lab.plug(1, cameras.ptz), STAGE);
});

test("a reset at stream start is mended", async () => {
  const camera = lab.camera(1);
  await lab.output(`v4l2-ctl -d ${camera.node} --stream-mmap --stream-count=30`, PATIENT);
  await untilHolds(lab, camera, STAGE);
});

test("drift is corrected", async () => {
  const camera = lab.camera(1);
  await lab.output(`v4l2-ctl -d ${camera.node} -c brightness=5,contrast=6`);
  await untilHolds(lab, camera, { ...STAGE, contrast: 6 });
});

test("status, with no root, has the watcher's last result", async () => {
  const asUser = "setpriv --reuid 1000 --regid 1000 --groups 44";
  const output = await lab.output(`cd /; ${asUser} camstate service status --json`, PATIENT);
  const { installed, profiles } = JSON.parse(output) as ServiceStatusReport;
  assert.is(installed?.mode, "watch");
  assert.equal(
    profiles.map(({ state, last }) => [state, last?.cause, last?.succeeded]),
    [["in-sync", "watch", true]],
  );
});

test("switching to the udev rule leaves nothing of the watcher", async () => {
  await lab.output("camstate service install", PATIENT);
  assert.not.match(await lab.output(LEFT_BEHIND), "camstate-watch");
  await untilHolds(lab, await lab.plug(1, cameras.ptz), STAGE);
  assert.equal(await settle(lab), []);
});

test("switching back leaves nothing of the rule, and starts the watcher", async () => {
  await lab.output("camstate service install --watch && udevadm settle", PATIENT);
  assert.not.match(await lab.output(LEFT_BEHIND), /camstate@|\.rules/);
  await untilHolds(lab, await lab.plug(1, cameras.ptz), STAGE);
});

test.run();
