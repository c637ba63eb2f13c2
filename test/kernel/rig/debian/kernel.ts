import { mkdir, readdir, readFile, rename } from "node:fs/promises";
import { basename, join } from "node:path";
import { runTool } from "../machine/tools.ts";
import type { KernelArchitecture, KernelSeries } from "../platform.ts";
import { Archive, unpack } from "./archive.ts";
import { cached } from "./cache.ts";
import { buildMediaModules, MEDIA_KERNEL, MEDIA_MODULES } from "./media.ts";

export interface Kernel {
  image: string;
  /** A folder of uncompressed modules, whose names sort in load order. */
  modules: string;
}

const MACHINE_MODULES = ["virtio_pci", "virtio_console", "9pnet_virtio", "9p", "overlay", "virtio_net", "xhci_pci"];

/** Debian's kernel of that series, from the cache. */
export async function fetchKernel(series: KernelSeries, architecture: KernelArchitecture): Promise<Kernel> {
  const media = series === MEDIA_KERNEL ? MEDIA_MODULES : [];
  // uvcvideo is last, so that the others' nodes keep their numbers with cameras present at power-on.
  const modules = [...MACHINE_MODULES, "vivid", ...media, "uvcvideo"];
  const folder = await cached(`linux-${series}-${architecture}`, modules, async (entry, scratch) => {
    const archive = await Archive.of(architecture);
    const { release, name } = newestImage(await archive.namesStarting("linux-"), series, architecture);
    const root = join(scratch, "image");
    await unpack(await archive.download([name], scratch), root);
    const built = media.length > 0 ? [await buildMediaModules(release, architecture, scratch)] : [];
    const packaged = join(root, "lib/modules", release);
    await moveModules(await inLoadOrder(modules, packaged, built), join(entry, "modules"));
    await rename(join(root, `boot/vmlinuz-${release}`), join(entry, "vmlinuz"));
  });
  return { image: join(folder, "vmlinuz"), modules: join(folder, "modules") };
}

/**
 * The newest release that has both an image and headers. The metapackages will not do: after an upload they name the
 * old signed image for some days, while its headers are already gone.
 */
export function newestImage(
  packages: string[],
  series: KernelSeries,
  architecture: KernelArchitecture,
): { release: string; name: string } {
  const headers = new RegExp(String.raw`^linux-headers-(\d[\w.+]*(?:-\d+)?-${architecture})$`);
  const releases = packages
    .flatMap((name) => headers.exec(name)?.[1] ?? [])
    .filter((release) => release.startsWith(`${series}.`))
    .toSorted((a, b) => b.localeCompare(a, "en", { numeric: true }));
  for (const release of releases) {
    const name = [`linux-image-${release}`, `linux-image-${release}-unsigned`].find((each) => packages.includes(each));
    if (name) return { release, name };
  }
  throw new Error(`apt knows no Linux ${series} for ${architecture} with both an image and headers`);
}

function moduleName(path: string): string {
  return basename(path)
    .replace(/\.ko(\.xz)?$/, "")
    .replaceAll("-", "_");
}

/** The modules' files, each after those that it needs. depmod would decompress thousands of others to say so. */
async function inLoadOrder(wanted: string[], packaged: string, others: string[]): Promise<string[]> {
  const builtIn = (await readFile(join(packaged, "modules.builtin"), "utf8")).split("\n").map(moduleName);
  const files = new Map<string, string>();
  for (const folder of [packaged, ...others]) {
    for (const path of await readdir(folder, { recursive: true })) {
      if (/\.ko(\.xz)?$/.test(path)) files.set(moduleName(path), join(folder, path));
    }
  }
  const ordered = new Set<string>();
  const add = async (name: string): Promise<void> => {
    const file = files.get(name);
    if (!file && !builtIn.includes(name)) throw new Error(`The kernel has no module ${name}`);
    if (!file || ordered.has(file)) return;
    const needed = (await runTool("modinfo", ["--field", "depends", file])).match(/[\w-]+/g) ?? [];
    for (const other of needed) await add(moduleName(other));
    ordered.add(file);
  };
  for (const name of wanted) await add(name);
  return [...ordered];
}

async function moveModules(paths: string[], target: string): Promise<void> {
  await mkdir(target);
  for (const [order, path] of paths.entries()) {
    const file = join(target, `${String(order).padStart(2, "0")}-${basename(path)}`);
    await rename(path, file);
    if (file.endsWith(".xz")) await runTool("xz", ["--decompress", file]);
  }
}
