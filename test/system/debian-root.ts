// A Debian 12 of its own, in which real dpkg and apt can do anything without touching this machine.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { folderWith } from "../service/support.ts";
import { tool, type Ran } from "./support.ts";

const CACHE = join(homedir(), ".cache/camstate-rig");
const PRISTINE = join(CACHE, "bookworm-with-nodejs");
const ENVIRONMENT = {
  PATH: "/usr/local/bin:/usr/sbin:/usr/bin:/sbin",
  LC_ALL: "C.UTF-8",
  DEBIAN_FRONTEND: "noninteractive",
};

export class DebianRoot {
  readonly folder = join(folderWith(), "debian");

  /** The first one is downloaded, and later ones are copies of it. */
  constructor() {
    if (process.getuid?.() !== 0) throw new Error("dpkg needs root, also in a folder. Run this test with sudo.");
    if (!existsSync(PRISTINE)) bootstrap();
    succeeded(tool("cp", ["--archive", "--reflink=auto", PRISTINE, this.folder]));
  }

  sh(command: string): Ran {
    const apart = ["--pid", "--fork", "--mount-proc", `--root=${this.folder}`];
    return tool("unshare", [...apart, "sh", "-ec", command], { env: ENVIRONMENT });
  }

  /** Of a command that must succeed. */
  output(command: string): string {
    return succeeded(this.sh(command));
  }
}

function bootstrap(): void {
  mkdirSync(CACHE, { recursive: true });
  const part = mkdtempSync(`${PRISTINE}.part-`);
  try {
    const root = join(part, "root");
    // With mounts of its own, so that none is left behind if it is interrupted.
    succeeded(tool("unshare", ["--mount", "debootstrap", "--variant=minbase", "--include=nodejs", "bookworm", root]));
    succeeded(tool("chroot", [root, "apt-get", "clean"]));
    if (!existsSync(PRISTINE)) renameSync(root, PRISTINE);
  } finally {
    rmSync(part, { recursive: true, force: true });
  }
}

function succeeded({ status, output }: Ran): string {
  if (status !== 0) throw new Error(`Status ${status}:\n${output}`);
  return output;
}
