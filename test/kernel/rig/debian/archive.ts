// Debian's packages, from the host's mirror. They are only ever unpacked into a folder, never installed.
import { mkdir, mkdtemp, readdir, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createStateFolder } from "../machine/state-folder.ts";
import { runTool } from "../machine/tools.ts";
import type { Architecture } from "../platform.ts";

/** The host may have another source with a newer Node.js. */
const PREFER_DEBIAN = "Package: *\nPin: release o=Debian\nPin-Priority: 990\n";

const archives = new Map<Architecture, Promise<Archive>>();

export class Archive {
  readonly #options: string[];

  static of(architecture: Architecture): Promise<Archive> {
    const archive = archives.get(architecture) ?? Archive.#open(architecture);
    archives.set(architecture, archive);
    return archive;
  }

  /** ARM gets package lists of its own, so that the host's stay as they are. */
  static async #open(architecture: Architecture): Promise<Archive> {
    if (architecture === "amd64") return new Archive({});
    const state = createStateFolder();
    for (const folder of ["lists/partial", "preferences.d"]) await mkdir(join(state, folder), { recursive: true });
    await writeFile(join(state, "status"), "");
    await writeFile(join(state, "preferences.d/debian"), PREFER_DEBIAN);
    const archive = new Archive({
      "APT::Architecture": architecture,
      "APT::Architectures": architecture,
      "Acquire::Languages": "none",
      "Dir::Cache": state,
      "Dir::Etc::PreferencesParts": join(state, "preferences.d"),
      "Dir::State": state,
      "Dir::State::status": join(state, "status"),
      "Debug::NoLocking": "true",
    });
    await archive.#aptGet(["update"]);
    return archive;
  }

  private constructor(settings: Record<string, string>) {
    // As root, apt would download as a user who cannot enter our folders.
    const all = { ...settings, "APT::Sandbox::User": "root", "Acquire::Retries": "3" };
    this.#options = Object.entries(all).flatMap(([name, value]) => ["-o", `${name}=${value}`]);
  }

  /** Only packages that can be downloaded. */
  async namesStarting(prefix: string): Promise<string[]> {
    const listing = await runTool("apt-cache", [...this.#options, "search", "--names-only", `^${prefix}`]);
    return listing.match(/^\S+/gm) ?? [];
  }

  async dependenciesOf(name: string): Promise<string[]> {
    const listing = await runTool("apt-cache", [...this.#options, "depends", name]);
    return listing.match(/(?<=Depends: )\S+/g) ?? [];
  }

  /** Returns the paths of the files, in a new folder inside `scratch`. */
  async download(names: string[], scratch: string, { dependencies = false } = {}): Promise<string[]> {
    const folder = await mkdtemp(join(scratch, "packages-"));
    await mkdir(join(folder, "partial"));
    const verb = dependencies
      ? ["install", "-y", "--download-only", "--no-install-recommends", "-o", `Dir::Cache::archives=${folder}`]
      : ["download"];
    await this.#aptGet([...verb, ...names], folder);
    return (await readdir(folder)).filter((file) => file.endsWith(".deb")).map((file) => join(folder, file));
  }

  #aptGet(words: string[], cwd?: string): Promise<string> {
    return runTool("apt-get", [...this.#options, "-qq", ...words], cwd);
  }
}

/** Into a new folder, laid out as Debian 12 is: /bin, /sbin and /lib are links into /usr. */
export async function unpack(files: string[], root: string): Promise<void> {
  for (const link of ["bin", "sbin", "lib"]) {
    await mkdir(join(root, "usr", link), { recursive: true });
    await symlink(`usr/${link}`, join(root, link));
  }
  const script = 'for file; do dpkg-deb --fsys-tarfile "$file" | tar -x --keep-directory-symlink; done';
  await runTool("bash", ["-eo", "pipefail", "-c", script, "unpack", ...files], root);
}
