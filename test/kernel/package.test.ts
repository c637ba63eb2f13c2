// The Debian package under real systemd, udev and dpkg, alone and beside the units of camstate 0.1.0. Each test builds
// on the last.
import { basename, join } from "node:path";
import * as assert from "uvu/assert";
import { copyPackage } from "../service/package.ts";
import { installReleased, RELEASED_HOME } from "../service/released.ts";
import { folderWith, put } from "../service/support.ts";
import { makePackages } from "../support/deb.ts";
import { atRest, countedBoot, cpuSeconds, DESK, installInImage, nodeProcesses, NODES } from "./boot-cost.ts";
import { cameras } from "./rig/index.ts";
import { PATIENT, settle, sleepAndResume, untilHolds } from "./service-support.ts";
import { kernelSuite } from "./suite.ts";

const overlay = folderWith();
const [deb] = makePackages(overlay, "amd64");
installInImage(overlay, deb);
copyPackage(join(overlay, RELEASED_HOME));
for (const mode of ["udev", "watch"]) installReleased(join(overlay, `released-${mode}`), mode);
put(
  join(overlay, "usr/local/lib/systemd/system/camstate-arrivals.service.d/hold.conf"),
  "[Service]\nExecStopPost=sh -c 'while [ -e /hold ]; do sleep 1; done'\nTimeoutStopSec=infinity\n",
);
const { lab, test } = await kernelSuite("package", countedBoot(overlay));

const sh = (command) => lab.output(command, PATIENT);
const unitOf = (camera) => `camstate@${basename(camera.node)}.service`;
const watcherPid = async () => Number(await sh("systemctl show --value -p MainPID camstate-watch.service"));
// A container's image forbids packages to start services.
const dpkg = (words) => sh(`rm -f /usr/sbin/policy-rc.d; dpkg --force-depends --log /dev/null ${words}`);

async function untilWatcherIsCounted() {
  await sh(`until journalctl _PID=${await watcherPid()} | grep -q Node.js; do sleep 1; done`);
}

/** Plugs the webcam in again, and resolves to the number of Node.js processes that this started. */
async function replug(wanted) {
  const before = await nodeProcesses(lab);
  const camera = await lab.plug(1, cameras.webcam);
  if (wanted) await untilHolds(lab, camera, wanted);
  assert.equal(await settle(lab), []);
  assert.is(camera.writes.length, Object.keys(wanted ?? {}).length);
  return (await nodeProcesses(lab)) - before;
}

test("a cold boot with 15 nodes applies the profile, and starts at most 3 Node.js processes", async () => {
  await untilHolds(lab, lab.camera(1), DESK);
  assert.equal(await atRest(lab), []);
  assert.is(Number(await sh("ls /sys/class/video4linux | wc -l")), NODES);
  // All but the webcam's metadata node.
  assert.is((await sh("journalctl -u 'camstate@*'")).match(/Finished/g).length, NODES - 1);
  const count = await nodeProcesses(lab);
  assert.ok(count >= 1 && count <= 3, `${count} processes`);
});

test("the sandboxed unit has kept a code cache, and its next start has no need to save one", async () => {
  const caches = () => sh("find /var/lib/camstate /usr/lib/camstate -name '*.cache*' -printf '%p %i\\n'");
  const saved = await caches();
  assert.match(saved, new RegExp(`^/var/lib/camstate/code-cache/service-\\S+-${process.version}-\\S+ \\d+\\n$`));
  await sh("systemctl start camstate@video0.service");
  await atRest(lab);
  assert.is(await caches(), saved);
});

test("a camera that appears while the shared process is ending is not missed", async () => {
  await sh(`touch /hold; systemctl start camstate@video0.service
    until systemctl is-active camstate-arrivals.service | grep -q deactivating; do sleep 1; done`);
  const camera = await lab.plug(1, cameras.webcam);
  await sh(`until systemctl is-active ${unitOf(camera)} | grep -q activating; do sleep 1; done`);
  assert.equal(camera.writes, []);
  await sh("rm /hold");
  await untilHolds(lab, camera, DESK);
});

test("a camera that comes back while its own unit is ending is not missed", async () => {
  assert.equal(await settle(lab), []);
  await sh("rm -r /var/lib/camstate/results");
  const first = await lab.plug(1, { ...cameras.webcam, faults: { write_delay_ms: 2000 } });
  await untilHolds(lab, first, { wb_auto: 0 });
  const unit = unitOf(first);
  await lab.sh(`systemctl kill -s STOP ${unit}`);
  await untilHolds(lab, first, DESK);
  // The result is saved just before the answer is sent.
  await sh("until [ -e /var/lib/camstate/results/desk.yaml.json ]; do sleep 1; done");
  const second = await lab.plug(1, cameras.webcam);
  await lab.sh(`systemctl kill -s CONT ${unit}`);
  await untilHolds(lab, second, DESK);
  assert.equal(await atRest(lab), []);
});

test("a unit fails when Node.js is gone, and works again when it is back", async () => {
  await sh("mount --bind /dev/null /usr/bin/node");
  const { status } = await lab.sh("systemctl start camstate@video0.service", PATIENT);
  await sh("umount /usr/bin/node");
  assert.is(status, 1);
  // The socket refuses until its limit's interval is over.
  await sh("until systemctl start camstate@video0.service; do sleep 2; done");
  assert.equal(await atRest(lab), []);
});

test("with no profile, neither a camera nor a resume starts a process", async () => {
  await sh("mv /etc/camstate/desk.yaml /");
  const idle = await cpuSeconds(lab);
  await sleepAndResume(lab, "suspend");
  await replug(undefined);
  assert.is(await cpuSeconds(lab), idle);
});

test("a new file needs no install", async () => {
  const { node } = lab.camera(1);
  await sh(`v4l2-ctl -d ${node} -c contrast=77; camstate capture -d ${node} -o /etc/camstate/new.yaml`);
  assert.is(await replug({ contrast: 77 }), 1);
  await sh("rm /etc/camstate/new.yaml; mv /desk.yaml /etc/camstate");
});

test("with --watch, the watcher alone applies, and an upgrade restarts it", async () => {
  await sh("camstate service install --watch");
  await atRest(lab);
  const earlier = await watcherPid();
  await dpkg(`--install /${basename(deb)}`);
  assert.not.ok([0, earlier].includes(await watcherPid()));
  await untilWatcherIsCounted();
  assert.is(await replug(DESK), 0);
});

test("remove stops the watcher", async () => {
  await dpkg("--remove camstate");
  assert.is(await watcherPid(), 0);
  await dpkg("--purge camstate");
});

test("the units of 0.1.0 run this program, once, beside the package", async () => {
  await sh("cp -a /released-udev/etc /");
  assert.match(await dpkg(`--install /${basename(deb)}`), "earlier install from npm");
  assert.is(await replug(DESK), 1);
  lab.camera(1).poke({ brightness: 128 });
  const before = await nodeProcesses(lab);
  await sleepAndResume(lab, "suspend");
  await untilHolds(lab, lab.camera(1), DESK);
  await sh("systemctl start camstate-profile@desk.service");
  assert.equal([await settle(lab), (await nodeProcesses(lab)) - before], [[], 2]);
});

test("the package takes over from them", async () => {
  await sh("camstate service install");
  assert.is(await sh("find /etc/systemd /etc/udev -name '*camstate*'"), "");
  assert.is(await replug(DESK), 1);
});

test("the watcher of 0.1.0 runs this program, and the package yields to it", async () => {
  await atRest(lab);
  await sh("cp -a /released-watch/etc /; systemctl daemon-reload; systemctl start camstate-watch.service");
  await untilWatcherIsCounted();
  assert.is(await replug(DESK), 0);
});

test("after uninstall, a camera is left alone", async () => {
  assert.match(await sh("camstate service uninstall"), "Turned off");
  assert.equal([await replug(undefined), await watcherPid()], [0, 0]);
});

test.run();
