// A Raspberry Pi as near as QEMU gets: Debian 12 for ARM with its Node.js 18, and camstate from the Debian package.
// One boot for each kind of ARM serves every file in arm/. CAMSTATE_CASES=a,b runs only arm/a.ts and arm/b.ts.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { Product } from "./product.ts";
import { cameras, REPOSITORY } from "./rig/index.ts";
import { createStateFolder } from "./rig/machine/state-folder.ts";
import { settle, untilHolds } from "./service-support.ts";
import { kernelSuite, PLATFORM } from "./suite.ts";

const PROFILES = {
  "desk.yaml": `match: { serial: ${cameras.webcam.serial} }
controls: { white_balance_temperature: 4600, white_balance_automatic: false, brightness: 140 }`,
  "sensor.yaml": "match: { card: Sensor B }\ncontrols: { contrast: 99 }",
};

function packageAndProfiles(): string {
  const folder = createStateFolder();
  const words = ["--import", "tsx", "scripts/deb/main.ts", PLATFORM.architecture, "--out", folder];
  execFileSync(process.execPath, words, { cwd: REPOSITORY });
  mkdirSync(join(folder, "etc/camstate"), { recursive: true });
  for (const [name, text] of Object.entries(PROFILES)) writeFileSync(join(folder, "etc/camstate", name), text);
  return folder;
}

const folder = new URL("arm/", import.meta.url);
const files = process.env.CAMSTATE_CASES?.split(",").map((name) => `${name}.ts`) ?? readdirSync(folder).toSorted();
const cases = await Promise.all(
  files.filter((file) => !file.endsWith(".resident.ts")).map((file) => import(new URL(file, folder).href)),
);

const { lab, test } = await kernelSuite(PLATFORM.architecture, {
  systemd: true,
  media: true,
  forward: "free",
  plug: [cameras.webcam],
  overlay: packageAndProfiles(),
  beforeBoot: "dpkg --install /camstate_*.deb",
});
const product = await Product.packaged(lab);

test("the guest has this kind of ARM, Debian's Node.js 18 and the package", async () => {
  const node = await lab.output("node -p 'process.arch + process.version'");
  assert.match(node, lab.architecture === "armhf" ? /^armv18\./ : /^arm64v18\./);
  const status = await lab.output("dpkg-query --show --showformat '${Status} ${Architecture}' camstate");
  assert.is(status, `install ok installed ${lab.architecture}`);
});

test("a cold boot gives a USB camera and a sensor their values", async () => {
  await untilHolds(lab, lab.camera(1), { brightness: 140, wb_auto: 0, wb_temperature: 4600 });
  assert.equal(await settle(lab), []);
  const contrasts = await lab.output(`for name in 'Sensor A' 'Sensor B'; do
    v4l2-ctl -d /dev/$(grep -lx "$name" /sys/class/video4linux/*/name | cut -d/ -f5) -C contrast; done`);
  assert.is(contrasts, "contrast: 128\ncontrast: 99\n");
});

// It also leaves the units nothing to do during the tests below.
test("with no profile, a camera is left alone", async () => {
  await lab.output("rm /etc/camstate/*");
  const camera = await lab.plug(1, cameras.webcam);
  assert.equal(await settle(lab), []);
  assert.equal(camera.writes, []);
});

for (const { default: addTests } of cases) await addTests({ lab, test, product });

test.run();
