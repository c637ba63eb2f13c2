// The format of deb(5). It is written here, with no dpkg, so that any machine can make the packages.
import { posix } from "node:path";
import { gzipSync } from "node:zlib";
import { Header, type HeaderData } from "tar";

/** A file or a symbolic link, by its absolute path once installed. */
export type Entry =
  | { path: string; content: Buffer | string; executable?: boolean; target?: undefined }
  | { path: string; content?: undefined; target: string };

const BLOCK = 512;

export function debArchive(control: readonly Entry[], data: readonly Entry[], time: Date): Buffer {
  return Buffer.concat([
    Buffer.from("!<arch>\n"),
    arMember("debian-binary", Buffer.from("2.0\n"), time),
    arMember("control.tar.gz", gzip(tarArchive(control, time)), time),
    arMember("data.tar.gz", gzip(tarArchive(data, time)), time),
  ]);
}

export function gzip(content: Buffer | string): Buffer {
  return gzipSync(content, { level: 9 });
}

function arMember(name: string, content: Buffer, time: Date): Buffer {
  const seconds = String(Math.floor(time.getTime() / 1000));
  const header = `${name.padEnd(16)}${seconds.padEnd(12)}0     0     100644  ${String(content.length).padEnd(10)}\`\n`;
  return Buffer.concat([Buffer.from(header), content, Buffer.from(content.length % 2 ? "\n" : "")]);
}

/** dpkg wants each folder before what is in it, and the links last. */
function tarArchive(entries: readonly Entry[], mtime: Date): Buffer {
  const folders = [...new Set(entries.flatMap(({ path }) => foldersAbove(path)))].sort();
  const sorted = [...entries].sort((a, b) => (a.path < b.path ? -1 : 1));
  return Buffer.concat([
    ...folders.map((path) => tarHeader({ path, type: "Directory", mode: 0o755, mtime })),
    ...sorted.flatMap((entry) => {
      if (entry.target !== undefined) return [];
      const content = Buffer.from(entry.content);
      const mode = entry.executable ? 0o755 : 0o644;
      const padding = Buffer.alloc(-content.length & (BLOCK - 1));
      return [tarHeader({ path: entry.path, type: "File", mode, size: content.length, mtime }), content, padding];
    }),
    ...sorted.flatMap(({ path, target }) => {
      if (target === undefined) return [];
      const linkpath = posix.relative(posix.dirname(path), target);
      return tarHeader({ path, type: "SymbolicLink", mode: 0o777, linkpath, mtime });
    }),
    Buffer.alloc(2 * BLOCK),
  ]);
}

function foldersAbove(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === "/" ? ["/"] : [`${parent}/`, ...foldersAbove(parent)];
}

function tarHeader(data: HeaderData): Buffer {
  const block = Buffer.alloc(BLOCK);
  const header = new Header({ size: 0, uid: 0, gid: 0, uname: "root", gname: "root", ...data, path: `.${data.path}` });
  if (header.encode(block)) throw new Error(`${data.path} needs a PAX header, which dpkg cannot read. Shorten it.`);
  return block;
}
