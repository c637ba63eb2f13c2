// What keeps systemd from running a Node.js that runs well from a shell, and how to get one that it can run.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { orUndefined } from "../files/errors.ts";

const SNAP_REVISION = /^((?:\/var\/lib\/snapd)?\/snap\/[^/]+)\/x?\d+(?=\/)/;
const HOME_FOLDER = /^\/(?:(?:var\/)?home|root|var\/roothome)\//;

/** snap deletes a revision a few refreshes later, and keeps the link "current". */
export function lastingPath(path: string): string {
  return path.replace(SNAP_REVISION, "$1/current");
}

/** The file's SELinux label, or "" when it cannot be read. Nothing unless SELinux is enforcing. */
export function enforcedLabelOf(path: string): string | undefined {
  if (orUndefined(() => readFileSync("/sys/fs/selinux/enforce", "utf8"))?.trim() !== "1") return undefined;
  return orUndefined(() => execFileSync("stat", ["-c", "%C", "--", path], { encoding: "utf8", stdio: "pipe" })) ?? "";
}

/** The label decides, since mv takes it along, and chcon changes it in place. */
export function isHomeContent(path: string, label: string): boolean {
  const [, , type] = label.trim().split(":");
  return type === undefined ? HOME_FOLDER.test(path) : /(?:^|_)home_/.test(type);
}

/** The folder that holds bin/node, when it also holds shared libraries, such as the libnode.so of conda's build. */
export function prefixWithLibraries(node: string): string | undefined {
  if (basename(dirname(node)) !== "bin") return undefined;
  const prefix = dirname(dirname(node));
  const names = ["lib", "lib64"].flatMap((folder) => orUndefined(() => readdirSync(join(prefix, folder))) ?? []);
  return names.some((name) => /\.so(?:\.|$)/.test(name)) ? prefix : undefined;
}
