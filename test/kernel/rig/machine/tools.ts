import { execFile, spawn, type ChildProcessByStdio } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Readable } from "node:stream";
import { promisify } from "node:util";

export const INSTALL_HINT = "Run test/kernel/rig/install-packages.sh to install what the rig needs.";

const HOST_TOOLS = [
  "aarch64-linux-gnu-gcc apt-cache apt-get busybox cpio dpkg-deb gcc make modinfo",
  "qemu-system-aarch64 qemu-system-x86_64 setpriv tar xz",
].flatMap((line) => line.split(" "));
const GUEST_TOOLS = ["/usr/bin/bash", "/usr/bin/v4l2-ctl", "/usr/bin/udevadm", "/usr/bin/systemctl"];

// An ordinary user's PATH lacks /usr/sbin, where modinfo is.
const SEARCH_PATH = [...(process.env.PATH?.split(delimiter) ?? []), "/usr/sbin", "/sbin"];

function find(tool: string): string | undefined {
  return SEARCH_PATH.map((folder) => join(folder, tool)).find((path) => existsSync(path));
}

export function locate(tool: string): string {
  const path = find(tool);
  if (!path) throw new Error(`Missing ${tool}. ${INSTALL_HINT}`);
  return path;
}

export function requireTools(): void {
  const missing = [...HOST_TOOLS.filter((tool) => !find(tool)), ...GUEST_TOOLS.filter((path) => !existsSync(path))];
  if (missing.length > 0) throw new Error(`Missing ${missing.join(", ")}. ${INSTALL_HINT}`);
}

/** Runs a host tool to its end and returns its output. */
export async function runTool(tool: string, args: string[], cwd?: string): Promise<string> {
  const { stdout } = await promisify(execFile)(locate(tool), args, { cwd, env: { ...process.env, LC_ALL: "C" } });
  return stdout;
}

export type TiedProcess = ChildProcessByStdio<null, Readable, Readable>;

/** Starts a process that gets SIGTERM from the kernel when this one ends, even by SIGKILL. */
export function spawnTied(command: string, args: string[], env = process.env): TiedProcess {
  return spawn(locate("setpriv"), ["--pdeathsig", "TERM", command, ...args], {
    env,
    stdio: ["ignore", "pipe", "pipe"],
  });
}
