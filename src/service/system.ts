// Where the service is installed: on this machine, or in a folder that stands for another's root.
import { lstatSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { orUndefined } from "../files/errors.ts";
import { realEnvironment, type Environment } from "../operations/environment.ts";
import { isFolder } from "../profile/load.ts";
import { realPath } from "../profile/read.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import { realSystemd, type Systemd } from "./systemd.ts";

export interface System {
  /** A real path. */
  root: string;
  environment: Environment;
  /** Absent when files are only staged. Then no command runs and no device is opened. */
  systemd?: Systemd;
}

/** Throws Refusal when the root is no folder. */
export function systemAt(root: string | undefined): System {
  const environment = realEnvironment();
  if (root === undefined) return { root: "/", environment, systemd: realSystemd() };
  if (isFolder(realPath(root))) return { root: realPath(root), environment };
  throw new Refusal(
    error("bad-root", `${root} is not a folder`, "--root takes a folder that exists. Create it first."),
  );
}

export function isWithin(folder: string, path: string): boolean {
  return join(path, sep).startsWith(join(folder, sep));
}

/** The path, and each folder above it. */
export function withParents(path: string): string[] {
  return path === dirname(path) ? [path] : [path, ...withParents(dirname(path))];
}

/** Where one of the system's folders is from here. Throws Refusal when a link leads out of the root. */
export function folderIn({ root }: System, folder: string): string {
  const path = join(root, folder);
  const existing = withParents(path).find((each) => orUndefined(() => lstatSync(each))) ?? root;
  if (isWithin(root, realPath(existing))) return path;
  const fix = "Make the link relative, or run camstate service in a chroot with --root /.";
  throw new Refusal(error("bad-root", `${existing} leads to ${realPath(existing)}, outside ${root}`, fix));
}

/** As the installed system will name it. A path outside the root is taken to be the same there. */
export function seenFromInside({ root }: System, path: string): string {
  return isWithin(root, path) ? join("/", path.slice(root.length)) : path;
}
