import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Test } from "uvu";
import { copyPackage } from "../service/package.ts";
import type { Camera, CameraDescription, Lab, Values } from "./rig/index.ts";
import { poll } from "./rig/wait.ts";
import { kernelSuite } from "./suite.ts";

/** Several processes may start at once on an emulated CPU that other work slows down. */
export const PATIENT = { timeoutMs: 240_000 };
/** One failure tends to fail the tests after it, and they need not all take that long to say so. */
const AFTER_A_FAILURE_MS = 30_000;

let patienceMs = PATIENT.timeoutMs;

export interface Image {
  /** Where the package is installed in the guest. /usr/local/bin/camstate leads there. */
  home: string;
  flags: string[];
  files: Record<string, string>;
  plug: CameraDescription[];
}

/** Cold-boots an image in which `service install --root` has staged the service. */
export async function bootImage(name: string, { home, flags, files, plug }: Image): Promise<{ lab: Lab; test: Test }> {
  const overlay = mkdtempSync(join(tmpdir(), "camstate-image-"));
  const place = (path: string): string => {
    mkdirSync(dirname(join(overlay, path)), { recursive: true });
    return join(overlay, path);
  };
  try {
    for (const [path, text] of Object.entries(files)) writeFileSync(place(path), text);
    const command = copyPackage(place(home));
    symlinkSync(join(home, "dist/camstate.cjs"), place("/usr/local/bin/camstate"));
    execFileSync(process.execPath, [command, "service", "install", "--root", overlay, ...flags], { stdio: "pipe" });
    return await kernelSuite(name, { systemd: true, overlay, plug });
  } finally {
    rmSync(overlay, { recursive: true });
  }
}

export function holds(camera: Camera, wanted: Values): boolean {
  return isDeepStrictEqual({ ...camera.values, ...wanted }, camera.values);
}

/** Waits for the firmware to hold the values, and fails with the units' log. */
export async function untilHolds(lab: Lab, camera: Camera, wanted: Values): Promise<void> {
  try {
    await poll(patienceMs, () => holds(camera, wanted) || undefined, Error);
  } catch {
    patienceMs = AFTER_A_FAILURE_MS;
    const log = await lab.output("journalctl --no-pager -n 40 -u 'camstate*'");
    throw new Error(`Wanted ${JSON.stringify(wanted)}, and the firmware has ${JSON.stringify(camera.values)}\n${log}`);
  }
}

/** Waits until systemd has heard of every device and has finished its jobs. Resolves to our units that failed. */
export async function settle(lab: Lab): Promise<string[]> {
  const listing = await lab.output(
    `udevadm settle
    while [ -n "$(systemctl list-jobs --no-legend)" ]; do sleep 1; done
    systemctl list-units --failed --plain --no-legend 'camstate*'`,
    PATIENT,
  );
  return listing.match(/^\S+/gm) ?? [];
}

/** Runs the units around a sleep, and not the sleep itself. */
export async function sleepAndResume(lab: Lab, kind: string): Promise<void> {
  const folder = `/run/systemd/system/systemd-${kind}.service.d`;
  await lab.output(
    `mkdir -p ${folder}
    printf '[Service]\\nExecStart=\\nExecStart=/usr/bin/true\\n' >${folder}/no-sleep.conf
    systemctl start ${kind}.target`,
    PATIENT,
  );
}
