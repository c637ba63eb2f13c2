// vimc (sub-devices) and vim2m (a codec). Debian does not build them, so they are built from its kernel source.
import { cp, readFile, writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { runTool } from "../machine/tools.ts";
import type { KernelArchitecture } from "../platform.ts";
import { Archive, unpack } from "./archive.ts";
import { cached } from "./cache.ts";

export const MEDIA_KERNEL = "6.12";
export const MEDIA_MODULES = ["vimc", "vim2m"];

const SOURCE_PACKAGE = `linux-source-${MEDIA_KERNEL}`;
const SOURCES = ["v4l2-core/v4l2-mem2mem.c", "test-drivers/vim2m.c", "test-drivers/vimc"];
const COMPILERS: Record<KernelArchitecture, string> = { amd64: "x86_64-linux-gnu-", arm64: "aarch64-linux-gnu-" };

/** Returns the folder, inside `scratch`, that holds the modules. */
export async function buildMediaModules(
  release: string,
  architecture: KernelArchitecture,
  scratch: string,
): Promise<string> {
  const folder = join(scratch, "media");
  const [source, headers] = await Promise.all([
    fetchSource(release.replace(`-${architecture}`, "")),
    fetchHeaders(release, architecture, scratch),
  ]);
  await cp(source, folder, { recursive: true });
  await writeFile(join(folder, "Kbuild"), "obj-m += v4l2-mem2mem.o vim2m.o vimc/\nsubdir-ccflags-y += -g0\n");
  const settings = [
    "CONFIG_VIDEO_VIMC=m",
    "CONFIG_DEBUG_INFO_BTF_MODULES=",
    `CROSS_COMPILE=${COMPILERS[architecture]}`,
  ];
  await runTool("make", ["-s", `-j${availableParallelism()}`, "-C", headers, `M=${folder}`, ...settings, "modules"]);
  return folder;
}

function fetchSource(version: string): Promise<string> {
  return cached("media-source", [version, ...SOURCES], async (entry, scratch) => {
    await unpack(await (await Archive.of("amd64")).download([SOURCE_PACKAGE], scratch), scratch);
    const tarball = join(scratch, `usr/src/${SOURCE_PACKAGE}.tar.xz`);
    const members = SOURCES.map((path) => `${SOURCE_PACKAGE}/drivers/media/${path}`);
    await runTool("tar", ["-xf", tarball, "--strip-components=4", ...members], entry);
  });
}

async function fetchHeaders(release: string, architecture: KernelArchitecture, scratch: string): Promise<string> {
  const [host, target] = await Promise.all([Archive.of("amd64"), Archive.of(architecture)]);
  const name = `linux-headers-${release}`;
  // The shared headers, and the build's own programs, which run on the host.
  const common = (await target.dependenciesOf(name)).filter((other) => /^linux-(headers|kbuild)-/.test(other));
  const root = join(scratch, "headers");
  await unpack([...(await target.download([name], scratch)), ...(await host.download(common, scratch))], root);
  const makefile = join(root, "usr/src", name, "Makefile");
  await writeFile(makefile, (await readFile(makefile, "utf8")).replaceAll("/usr/src", join(root, "usr/src")));
  return join(root, "usr/src", name);
}
