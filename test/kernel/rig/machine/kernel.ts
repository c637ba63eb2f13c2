import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, rename, rm, symlink } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { INSTALL_HINT, runTool } from "./tools.ts";

export const KERNELS = ["6.1", "6.12"] as const;
export type KernelSeries = (typeof KERNELS)[number];

export interface Kernel {
  image: string;
  /** A folder of uncompressed modules, whose names sort in load order. */
  modules: string;
}

const CACHE = join(homedir(), ".cache/camstate-rig");
const METAPACKAGES: Record<KernelSeries, string> = { "6.1": "linux-image-amd64", "6.12": "linux-image-6.12-amd64" };
// vivid loads before uvcvideo so that it is /dev/video0 even with cameras present at power-on.
const MODULES = [
  "virtio_pci",
  "virtio_console",
  "9pnet_virtio",
  "9p",
  "overlay",
  "virtio_net",
  "xhci_pci",
  "vivid",
  "uvcvideo",
];

export function parseKernel(text: string): KernelSeries {
  const series = KERNELS.find((known) => known === text);
  if (!series) throw new Error(`Unknown kernel "${text}". Use ${KERNELS.join(" or ")}.`);
  return series;
}

/** Debian's kernel of that series, from the cache. On first use its package is unpacked, never installed. */
export async function fetchKernel(series: KernelSeries): Promise<Kernel> {
  // An entry holds only the modules listed above, so another list needs another entry.
  const entry = join(CACHE, `${series}-${createHash("sha256").update(MODULES.join()).digest("hex").slice(0, 8)}`);
  if (!existsSync(entry)) await fill(entry, series);
  return { image: join(entry, "vmlinuz"), modules: join(entry, "modules") };
}

async function fill(entry: string, series: KernelSeries): Promise<void> {
  await mkdir(CACHE, { recursive: true });
  const scratch = await mkdtemp(`${entry}.part-`);
  try {
    const release = await unpack(series, scratch);
    const fresh = join(scratch, "entry");
    await extractModules(scratch, release, join(fresh, "modules"));
    await rename(join(scratch, `boot/vmlinuz-${release}`), join(fresh, "vmlinuz"));
    await rename(fresh, entry);
  } catch (cause) {
    // Losing a race to fill the same entry is no failure.
    if (!existsSync(entry)) throw new Error(`Could not fetch Linux ${series}: ${cause}\n${INSTALL_HINT}`, { cause });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Returns the kernel's release, as `uname -r` prints it. */
async function unpack(series: KernelSeries, root: string): Promise<string> {
  const depends = await runTool("apt-cache", ["depends", METAPACKAGES[series]]);
  const release = /Depends: linux-image-(\S+)/.exec(depends)?.[1];
  if (!release?.startsWith(`${series}.`)) throw new Error(`apt knows no ${METAPACKAGES[series]} of that series`);

  await runTool("apt-get", ["download", "-qq", `linux-image-${release}`], root);
  await runTool("dpkg-deb", ["--extract", ...(await readdir(root)), "."], root);
  if (!existsSync(join(root, "lib"))) await symlink("usr/lib", join(root, "lib"));
  await runTool("depmod", ["--basedir", root, release]);
  return release;
}

async function extractModules(root: string, release: string, target: string): Promise<void> {
  const steps = await runTool("modprobe", ["-C", "/dev/null", "-d", root, "-S", release, "-D", "-a", ...MODULES]);
  const paths = new Set(steps.match(/(?<=^insmod ).+\.ko(\.xz)?/gm));
  await mkdir(target, { recursive: true });
  for (const [order, path] of [...paths].entries()) {
    const file = join(target, `${String(order).padStart(2, "0")}-${basename(path)}`);
    await rename(path, file);
    if (file.endsWith(".xz")) await runTool("xz", ["--decompress", file]);
  }
}
