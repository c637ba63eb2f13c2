// A machine with as many V4L2 nodes as a Raspberry Pi, on which the units' processes and CPU time can be counted.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { put } from "../service/support.ts";
import { cameras, type Lab, type LabOptions } from "./rig/index.ts";
import { PATIENT, settle } from "./service-support.ts";

export const NODES = 15;
export const DESK = { brightness: 140, wb_auto: 0, wb_temperature: 4600 };

const STARTED = "a Node.js process started";
const PROFILE = `match: { serial: A1B2C3D4 }
controls: { brightness: 140, white_balance_automatic: false, white_balance_temperature: 4600 }
`;

/** Adds one profile and the means to count to an image. vivid gives 13 nodes, and the webcam two. */
export function countedBoot(overlay: string): Omit<LabOptions, "kernel"> {
  put(join(overlay, "etc/camstate/desk.yaml"), PROFILE);
  put(join(overlay, "count.cjs"), `require("fs").writeSync(2, "${STARTED}\\n");`);
  // The first name covers every unit that begins with "camstate-".
  for (const units of ["camstate-.service", "camstate@.service"]) {
    put(
      join(overlay, `usr/local/lib/systemd/system/${units}.d/count.conf`),
      "[Service]\nSlice=counted.slice\nEnvironment=NODE_OPTIONS=--require=/count.cjs\n",
    );
  }
  // They serve nothing here, and would run at each of dpkg's reloads of systemd.
  for (const name of readdirSync("/usr/lib/systemd/system-generators")) {
    put(join(overlay, "etc/systemd/system-generators", name), "");
  }
  return { systemd: true, overlay, vivid: "n_devs=2 node_types=0xe1d3d,0x111", plug: [cameras.webcam] };
}

/** With real dpkg, so that the guest can upgrade and remove it. The guest has the host's Node.js. */
export function installInImage(overlay: string, deb: string): void {
  mkdirSync(join(overlay, "var/lib/dpkg"), { recursive: true });
  mkdirSync(join(overlay, "etc"), { recursive: true });
  const flags = ["--force-depends", "--force-not-root", "--force-bad-path", "--force-script-chrootless"];
  execFileSync("dpkg", ["--root", overlay, "--log", "/dev/null", ...flags, "--install", deb], { stdio: "pipe" });
}

/** Waits until no unit of a device runs, nor the process that serves them. Resolves to our units that failed. */
export async function atRest(lab: Lab): Promise<string[]> {
  const failed = await settle(lab);
  await lab.output(
    "until systemctl is-active camstate-arrivals.service | grep -qx 'inactive\\|failed'; do sleep 1; done",
    PATIENT,
  );
  return failed;
}

/** How many the units have started since boot. */
export async function nodeProcesses(lab: Lab): Promise<number> {
  const log = await lab.output("journalctl --sync; journalctl --output cat --identifier camstate", PATIENT);
  return log.split(STARTED).length - 1;
}

/** Of all the units' processes since boot, shells and systemd's preparing of each included. */
export async function cpuSeconds(lab: Lab): Promise<number> {
  return Number(/^usage_usec (\d+)/m.exec(await lab.output("cat /sys/fs/cgroup/counted.slice/cpu.stat"))?.[1]) / 1e6;
}
