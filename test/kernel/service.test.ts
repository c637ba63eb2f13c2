// The default service under real systemd and udev, from a cold boot to its removal. Each test builds on the last.
import { basename } from "node:path";
import * as assert from "uvu/assert";
import type { ServiceChangeReport, ServiceStatusReport } from "../../src/generated/types.ts";
import { cameras, type Camera } from "./rig/index.ts";
import { bootImage, holds, PATIENT, settle, sleepAndResume, untilHolds } from "./service-support.ts";

const DESK = { brightness: 140, wb_auto: 0, wb_temperature: 4600 };
const LEFT = { ...cameras.webcam, serial: "LEFT" };
const RIGHT = { ...cameras.webcam, serial: "RIGHT" };
const HOME = `/home/user/my %i $HOME "cam" 'state`;

/** Its write shows in the firmware's log when it ran. */
function streamer(profile: string, serial: string): string {
  return `[Unit]
Requires=camstate-profile@${profile}.service
After=camstate-profile@${profile}.service
[Service]
Type=oneshot
ExecStart=udevadm settle
ExecStart=sh -c 'v4l2-ctl -d /dev/v4l/by-id/*${serial}-video-index0 -c sharpness=7'
`;
}

const { lab, test } = await bootImage("service", {
  home: HOME,
  flags: [],
  plug: [cameras.webcam, cameras.module],
  files: {
    "/etc/camstate/desk.yaml": `match: { serial: A1B2C3D4 }
controls: { brightness: 140, white_balance_automatic: false, white_balance_temperature: 4600 }`,
    "/etc/camstate/stereo-rig.yaml": `devices:
  - { match: { serial: LEFT }, controls: { contrast: 11 } }
  - { match: { serial: RIGHT }, controls: { contrast: 22 } }`,
    "/etc/systemd/system/desk-stream.service": streamer("desk", "A1B2C3D4"),
    "/etc/systemd/system/rig-stream.service": streamer("stereo-rig", "RIGHT"),
    "/etc/systemd/system/multi-user.target.d/stream.conf": "[Unit]\nWants=desk-stream.service\n",
  },
});

const unitOf = (camera: Camera): string => `camstate@${basename(camera.node)}.service`;

async function service<Report>(words: string): Promise<Report> {
  return JSON.parse((await lab.sh(`camstate service ${words} --json`, PATIENT)).stdout) as Report;
}

test("a cold boot applies the profile, before the service that is ordered after it", async () => {
  await untilHolds(lab, lab.camera(1), { ...DESK, sharpness: 7 });
  assert.equal(await settle(lab), []);
  assert.equal(lab.camera(1).writes.slice(3), [["sharpness", 7]]);
});

test("a camera with no profile and a metadata node fail no unit", async () => {
  const other = lab.camera(2);
  assert.match(await lab.output(`journalctl -u ${unitOf(other)}`), "no profile fits Lab Module");
  assert.equal(other.writes, []);
  const metadata = `camstate@${basename(other.metadataNode)}.service`;
  assert.not.match(await lab.output(`journalctl -u ${metadata}`), "Starting");
  await lab.output(`systemctl start ${metadata}`, PATIENT);
  await other.unplug();
});

test("undo finds the units' journal", async () => {
  await lab.output("camstate undo", PATIENT);
  assert.ok(holds(lab.camera(1), { brightness: 128, wb_auto: 1 }));
});

test("a file with two devices applies when the last comes, and touches no other camera", async () => {
  lab.camera(1).setFaults({});
  // From here on, the units reach camstate through a home folder that only its owner may enter.
  await lab.output("chmod 700 /home/user; chown 1000 /home/user");
  const left = await lab.plug(2, LEFT);
  assert.equal(await settle(lab), []);
  await lab.output(
    `systemctl start --no-block rig-stream.service
    until journalctl -u camstate-profile@stereo-rig.service | grep -q Waiting; do sleep 1; done`,
    PATIENT,
  );
  assert.equal(left.writes, []);
  const right = await lab.plug(3, RIGHT);
  await untilHolds(lab, right, { contrast: 22, sharpness: 7 });
  assert.equal(await settle(lab), []);
  assert.equal(left.writes, [["contrast", 11]]);
  assert.equal(right.writes, [
    ["contrast", 22],
    ["sharpness", 7],
  ]);
  assert.equal(lab.camera(1).writes, []);
  await Promise.all([left.unplug(), right.unplug()]);
});

test("a replug while the unit still runs applies again", async () => {
  const first = await lab.plug(1, { ...cameras.webcam, faults: { write_delay_ms: 2000 } });
  await untilHolds(lab, first, { wb_auto: 0 });
  await lab.sh("systemctl kill -s STOP camstate-arrivals.service");
  const second = await lab.plug(1, cameras.webcam);
  await lab.sh("systemctl kill -s CONT camstate-arrivals.service");
  await untilHolds(lab, second, DESK);
  assert.equal(await settle(lab), []);
});

test("a broken profile is logged and stops no other, on a camera that is not ready at first", async () => {
  await lab.writeFile("/etc/camstate/broken.yaml", "controls:\n  brightness: [\n");
  const camera = await lab.plug(1, { ...cameras.webcam, faults: { brightness: { refuse: 8, code: 1 } } });
  await untilHolds(lab, camera, DESK);
  assert.equal(await settle(lab), []);
  assert.match(await lab.output(`journalctl -p err -u ${unitOf(camera)}`), "/etc/camstate/broken.yaml:");
});

test("status gives each profile's device, state and last result", async () => {
  await lab.output(`v4l2-ctl -d ${lab.camera(1).node} -c brightness=1`);
  const { status, installed, profiles } = await service<ServiceStatusReport>("status");
  assert.is(status, 1);
  assert.is(installed?.camstate, `${HOME}/dist/camstate.cjs`);
  assert.equal(
    profiles.map(({ file, state, devices, last }) => [basename(file), state, devices[0]?.device.path, last?.succeeded]),
    [
      ["broken.yaml", "error", undefined, false],
      ["desk.yaml", "out-of-sync", lab.camera(1).node, true],
      ["stereo-rig.yaml", "absent", undefined, true],
    ],
  );
  await lab.output("rm /etc/camstate/broken.yaml");
});

test("install applies to the camera present, and warns of code that a user can replace", async () => {
  const { status, changed, files, diagnostics } = await service<ServiceChangeReport>("install");
  assert.equal([status, changed, files.filter(({ action }) => action !== "keep")], [0, true, []]);
  assert.ok(diagnostics.some(({ code }) => code === "writable-code"));
  assert.ok(holds(lab.camera(1), DESK));
});

for (const kind of ["suspend", "hibernate", "hybrid-sleep", "suspend-then-hibernate"]) {
  test(`what the camera lost behind the driver's cache is rewritten after ${kind}`, async () => {
    lab.camera(1).poke({ brightness: 128 });
    await sleepAndResume(lab, kind);
    await untilHolds(lab, lab.camera(1), DESK);
    assert.equal(await settle(lab), []);
  });
}

test("a unit can write only to its state folder, and open only video devices", async () => {
  const places = "/ /etc/camstate /usr /home/user /root /tmp /run /dev /dev/shm /var/lib /var/lib/camstate";
  await lab.writeFile(
    "/probe.sh",
    `for place in ${places}; do touch $place/probe 2>/dev/null && echo "can write $place"; done
    for node in /dev/video0 /dev/ttyS0 /dev/bus/usb/001/001; do (: <$node) 2>/dev/null && echo "can open $node"; done
    (: </dev/udp/127.0.0.1/9) 2>/dev/null && echo "can connect"
    true`,
  );
  const dropIn = "/run/systemd/system/camstate-profile@probe.service.d/probe.conf";
  await lab.writeFile(dropIn, "[Service]\nExecStart=\nExecStart=bash /probe.sh\nStandardOutput=file:/probe.out\n");
  const abilities = await lab.output(
    `systemctl start camstate-profile@probe.service && cat /probe.out && rm ${dropIn}`,
    PATIENT,
  );
  assert.is(abilities, "can write /var/lib/camstate\ncan open /dev/video0\n");
});

test("a profile that its camera cannot take fails that camera's unit", async () => {
  await lab.writeFile("/etc/camstate/module.yaml", "match: { usb: 1209:0002 }\ncontrols: { brightness: 999 }\n");
  const camera = await lab.plug(2, cameras.module);
  assert.equal(await settle(lab), [unitOf(camera)]);
  assert.equal(camera.writes, []);
});

test("uninstall leaves the profiles and nothing else, and a camera is then left alone", async () => {
  assert.is((await service<ServiceChangeReport>("uninstall")).status, 0);
  assert.is(await lab.output("find /etc/systemd /etc/udev -name '*camstate*'"), "");
  assert.is(await lab.output("ls /etc/camstate"), "desk.yaml\nmodule.yaml\nstereo-rig.yaml\n");
  const camera = await lab.plug(1, cameras.webcam);
  assert.equal(await settle(lab), []);
  assert.equal(camera.writes, []);
});

test("a fresh install takes effect with no reboot", async () => {
  await lab.camera(2).unplug();
  assert.is((await service<ServiceChangeReport>("install")).status, 0);
  await untilHolds(lab, await lab.plug(1, cameras.webcam), DESK);
});

test.run();
