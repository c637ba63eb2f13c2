// The programs that a guest runs.
import { mkdir, realpath, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { locate, runTool } from "../machine/tools.ts";
import type { Architecture } from "../platform.ts";
import { Archive, unpack } from "./archive.ts";
import { cached } from "./cache.ts";

export interface UserSpace {
  /** The host's folder that is the guest's /usr. */
  usr: string;
  /** On the host. */
  busybox: string;
  /** In the guest. */
  node: string;
  /** The host's folder that is copied to /var/lib/dpkg, so that dpkg knows what is installed. */
  dpkg?: string;
}

const PACKAGES = [
  "bash busybox-static coreutils dash findutils grep sed util-linux",
  "diffutils dpkg init-system-helpers libc-bin perl-base",
  "nodejs systemd tzdata udev v4l-utils",
].flatMap((line) => line.split(" "));

/** On amd64 they are the host's own. On ARM they are Debian 12's, Node.js 18 among them, from the cache. */
export async function fetchUserSpace(architecture: Architecture): Promise<UserSpace> {
  if (architecture === "amd64") {
    return { usr: "/usr", busybox: await realpath(locate("busybox")), node: process.execPath };
  }
  const folder = await cached(`debian-${architecture}`, PACKAGES, async (entry, scratch) => {
    const files = await (await Archive.of(architecture)).download(PACKAGES, scratch, { dependencies: true });
    await unpack(files, scratch);
    await rename(join(scratch, "usr"), join(entry, "usr"));
    await recordAsInstalled(files, join(entry, "dpkg"));
  });
  const usr = join(folder, "usr");
  return { usr, busybox: join(usr, "bin/busybox"), node: "/usr/bin/node", dpkg: join(folder, "dpkg") };
}

async function recordAsInstalled(files: string[], database: string): Promise<void> {
  for (const folder of ["info", "updates"]) await mkdir(join(database, folder), { recursive: true });
  const records: string[] = [];
  for (const file of files) {
    const fields = await runTool("dpkg-deb", ["--field", file]);
    records.push(`${fields.trimEnd()}\nStatus: install ok installed\n`);
    await writeFile(join(database, `info/${/^Package: (.*)/m.exec(fields)?.[1]}.list`), "");
  }
  await writeFile(join(database, "status"), records.join("\n"));
}
