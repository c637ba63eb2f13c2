import {
  appendFileSync,
  chmodSync,
  chownSync,
  closeSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { error, Refusal } from "../text/diagnostic.ts";
import { codeOf, orUndefined, reasonOf } from "./errors.ts";
import { PROFILE_FOLDER } from "./places.ts";
import { STANDARD_INPUT } from "./read.ts";

/** Replaces a file durably: after a crash it is whole, old or new. Keeps a symlink and the mode. Throws as fs does. */
export function replaceFile(path: string, text: string | Buffer): void {
  const existing = orUndefined(() => statSync(path));
  // A rename would replace /dev/stdout, or the file behind it, instead of writing to it.
  if ((existing && !existing.isFile()) || /^\/(?:dev\/(?:std|fd\/)|proc\/)/.test(path)) {
    return appendFileSync(path, text);
  }
  const link = existing ? undefined : orUndefined(() => readlinkSync(path));
  const target = existing ? realpathSync(path) : resolve(dirname(path), link ?? basename(path));
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  try {
    rmSync(temporary, { force: true });
    createSynced(temporary, text);
    if (existing) {
      orUndefined(() => chownSync(temporary, existing.uid, existing.gid));
      chmodSync(temporary, existing.mode);
    }
    renameSync(temporary, target);
  } catch (thrown) {
    orUndefined(() => rmSync(temporary));
    throw thrown;
  }
  orUndefined(() => syncFolder(dirname(target)));
}

/** `replaceFile` for a file that the user asked for: a failure is a refusal, and so is overwriting an input. */
export function writeOutput(path: string, text: string, inputs: readonly (string | undefined)[]): void {
  const inode = (file = ""): string | undefined => {
    const stats = orUndefined(() => (file === STANDARD_INPUT ? fstatSync(0) : statSync(file)));
    return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  };
  if (path === STANDARD_INPUT) {
    throw new Refusal(error("usage", "- is no file to write", "Name a file, or /dev/stdout."));
  }
  if (inode(path) !== undefined && inputs.some((input) => inode(input) === inode(path))) {
    throw new Refusal(
      error("unwritable", `${path} is an input of this command, and would be lost`, "Choose another name."),
    );
  }
  try {
    // A first profile is captured before the service, which makes this folder, is installed.
    if (dirname(resolve(path)) === PROFILE_FOLDER) mkdirSync(PROFILE_FOLDER, { recursive: true, mode: 0o755 });
    replaceFile(path, text);
  } catch (thrown) {
    const fix =
      codeOf(thrown) === "EISDIR"
        ? `Name a file, such as ${join(path, "NAME")}.`
        : "Check that its folder exists, has room and is writable for this user.";
    throw new Refusal(error("unwritable", `cannot write ${path}: ${reasonOf(thrown)}`, fix));
  }
}

function createSynced(path: string, text: string | Buffer): void {
  const descriptor = openSync(path, "wx");
  try {
    writeFileSync(descriptor, text);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function syncFolder(folder: string): void {
  const descriptor = openSync(folder, "r");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
