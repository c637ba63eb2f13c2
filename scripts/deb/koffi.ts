// koffi as a package holds it: its loader, and the binary for one architecture.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { list } from "tar";

/** Debian's name for each, and Node.js's. */
export const ARCHITECTURES = { amd64: "x64", arm64: "arm64", armhf: "arm" };
export type Architecture = keyof typeof ARCHITECTURES;

const DOWNLOADS = "node_modules/.cache/camstate";
/** The rest of koffi is its C++ source and its manual. */
const LOADER = /^(?:package\.json|index\.c?js|src\/koffi\/(?:index|src\/static)\.c?js)$/;
const GLIBC_BUILD = /^(?!musl_|README)/;
/** The release of libstdc++6 that first had each GLIBCXX_3.4.N, newest first. */
const LIBSTDCXX: [number, string][] = [
  [33, "14"],
  [32, "13.2"],
  [31, "13.1"],
  [30, "12"],
  [29, "11"],
  [0, "10.2"],
];

interface Lockfile {
  packages: Record<string, { version: string; integrity: string } | undefined>;
}

/** By their paths under node_modules. */
export function koffiFiles(architecture: Architecture): Map<string, Buffer> {
  return new Map([
    ...filesOf("koffi", LOADER),
    ...filesOf(`@koromix/koffi-linux-${ARCHITECTURES[architecture]}`, GLIBC_BUILD),
  ]);
}

/** Read from the binary's symbol versions, so that they follow an upgrade of koffi. */
export function librariesFor(binary: Buffer): string[] {
  const text = binary.toString("latin1");
  const newest = (pattern: RegExp): number =>
    Math.max(0, ...[...text.matchAll(pattern)].map(([, minor]) => Number(minor)));
  const cxx = newest(/\0GLIBCXX_3\.4\.(\d+)/g);
  return [
    `libc6 (>= 2.${newest(/\0GLIBC_2\.(\d+)/g)})`,
    ...(text.includes("\0libgcc_s.so.1\0") ? ["libgcc-s1"] : []),
    ...(text.includes("\0libstdc++.so.6\0") ? [`libstdc++6 (>= ${LIBSTDCXX.find(([n]) => cxx >= n)?.[1]})`] : []),
  ];
}

function filesOf(name: string, wanted: RegExp): [string, Buffer][] {
  const files: [string, Buffer][] = [];
  list({
    file: download(name),
    sync: true,
    onReadEntry(entry) {
      const path = entry.path.replace(/^package\//, "");
      if (entry.type !== "File" || !wanted.test(path)) return;
      const parts: Buffer[] = [];
      entry.on("data", (part) => parts.push(Buffer.from(part)));
      entry.on("end", () => files.push([`${name}/${path}`, Buffer.concat(parts)]));
    },
  });
  return files;
}

/** npm installs only this machine's binary, so each comes as the tarball that the lockfile names. */
function download(name: string): string {
  const locked = (JSON.parse(readFileSync("package-lock.json", "utf8")) as Lockfile).packages[`node_modules/${name}`];
  if (!locked) throw new Error(`package-lock.json lacks ${name}.`);
  const file = `${DOWNLOADS}/${name.replace("@", "").replace("/", "-")}-${locked.version}.tgz`;
  const isGood = (): boolean =>
    existsSync(file) &&
    `sha512-${createHash("sha512").update(readFileSync(file)).digest("base64")}` === locked.integrity;
  if (isGood()) return file;
  mkdirSync(DOWNLOADS, { recursive: true });
  const words = ["pack", `${name}@${locked.version}`, "--prefer-offline", "--loglevel=error"];
  execFileSync("npm", words, {
    cwd: DOWNLOADS,
    stdio: ["ignore", "ignore", "inherit"],
    shell: process.platform === "win32",
  });
  if (!isGood()) throw new Error(`The download of ${name} is not the one that package-lock.json names.`);
  return file;
}
