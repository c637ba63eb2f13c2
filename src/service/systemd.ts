// The running systemd and udev.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { reasonOf } from "../files/errors.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import { enforcedLabelOf } from "./node-path.ts";

export interface Systemd {
  isRoot: boolean;
  isRunning: boolean;
  /** Resolves to the command's complaint, or to nothing when it succeeds. */
  call(program: "systemctl" | "udevadm", ...words: string[]): Promise<string | undefined>;
  /** A file's SELinux label. Nothing unless SELinux is enforcing. */
  enforcedLabelOf(path: string): string | undefined;
}

export function realSystemd(): Systemd {
  return {
    isRoot: process.geteuid?.() === 0,
    // The test that sd_booted(3) makes.
    isRunning: existsSync("/run/systemd/system"),
    enforcedLabelOf,
    call: (program, ...words) =>
      new Promise((resolve) =>
        execFile(program, words, (failure, _, stderr) =>
          resolve(failure ? stderr.trim() || reasonOf(failure) : undefined),
        ),
      ),
  };
}

/** Throws Refusal when it fails. */
export async function systemctl(systemd: Systemd, ...words: string[]): Promise<void> {
  const complaint = await systemd.call("systemctl", ...words);
  if (complaint === undefined) return;
  const fix = `${complaint}\nMend that, then run this command again.`;
  throw new Refusal(error("systemd", `systemctl ${words.join(" ")} failed`, fix));
}

export async function isActive(systemd: Systemd, unit: string): Promise<boolean> {
  return systemd.isRunning && (await systemd.call("systemctl", "is-active", "--quiet", unit)) === undefined;
}

/** Throws Refusal for another user. */
export function requireRoot({ isRoot }: Systemd, command: string): void {
  if (isRoot) return;
  const fix = `Run it with sudo. Where sudo does not find it:\n  sudo "$(command -v node)" "$(command -v camstate)" service ${command}\nTo only look, add --dry-run.`;
  throw new Refusal(error("not-root", `service ${command} needs root`, fix));
}

/** Throws Refusal on a system that another init runs, or in a container or a chroot. */
export function requireSystemd({ isRunning }: Systemd): void {
  if (isRunning) return;
  const fix =
    "For an image or a chroot, stage the files with --root DIR (--root / inside it). " +
    "With another init system, have it run: camstate watch /etc/camstate";
  throw new Refusal(error("no-systemd", "systemd is not running here", fix));
}
