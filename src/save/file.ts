// Reads the file to save into, and writes it only while it is still what was read.
import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { codeOf, orUndefined, reasonOf } from "../files/errors.ts";
import { PROFILE_FOLDER } from "../files/places.ts";
import { readBytes, sourceFrom, STANDARD_INPUT } from "../files/read.ts";
import { replaceFile } from "../files/write.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";

export interface ProfileFile {
  file: string;
  /** Absent when there is no such file yet. */
  bytes?: Buffer;
}

/** Throws Refusal. */
export function readProfileFile(file: string): ProfileFile {
  if (file === STANDARD_INPUT || file === "") {
    throw new Refusal(error("usage", `"${file}" is no file to save into`, "Name a profile, such as desk.yaml."));
  }
  if (isAbsent(file)) return { file };
  const bytes = readBytes(file, file, LIMITS.fileBytes, true);
  sourceFrom(file, bytes, LIMITS.fileBytes);
  return { file, bytes };
}

function isAbsent(file: string): boolean {
  try {
    fs.statSync(file);
    return false;
  } catch (thrown) {
    return codeOf(thrown) === "ENOENT";
  }
}

/** Throws Refusal when it is plain beforehand that the write would fail. */
export function checkWritable({ file, bytes }: ProfileFile): void {
  writing(file, () => {
    if (bytes) return fs.accessSync(file, fs.constants.W_OK);
    if (file.endsWith("/")) throw new Error("it names a folder");
    const folder = dirname(resolve(dirname(file), orUndefined(() => fs.readlinkSync(file)) ?? resolve(file)));
    fs.accessSync(folder === PROFILE_FOLDER && isAbsent(folder) ? dirname(folder) : folder, fs.constants.W_OK);
  });
}

/** Keeps a symlink, the owner and the mode. Throws Refusal, and then the file is as it was. */
export function writeProfileEdit({ file, before, after }: { file: string; before?: Buffer; after: Buffer }): void {
  const { bytes } = readProfileFile(file);
  if (bytes && before ? !bytes.equals(before) : bytes !== before) {
    const summary = `${file} has changed since it was read, so it is not overwritten`;
    throw new Refusal(error("file-changed", summary, "Save again, to add the settings to what it holds now."));
  }
  if (before?.equals(after)) return;
  checkWritable({ file, bytes });
  writing(file, () => {
    if (dirname(resolve(file)) === PROFILE_FOLDER) fs.mkdirSync(PROFILE_FOLDER, { recursive: true, mode: 0o755 });
    if (before && !canBeReplaced(file)) return overwrite(file, before, after);
    try {
      replaceFile(file, after);
    } catch (thrown) {
      // A file that is mounted by itself, as into a container, cannot be renamed over.
      if (!before || codeOf(thrown) !== "EBUSY") throw thrown;
      overwrite(file, before, after);
    }
  });
}

/** Whether a new file can take its place with the same owner, and leave no hard link behind. */
function canBeReplaced(file: string): boolean {
  const { uid, gid, nlink } = fs.statSync(file);
  const user = process.geteuid?.() ?? uid;
  const keepsOwner = user === 0 || (user === uid && (process.getgroups?.().includes(gid) ?? true));
  const folder = dirname(fs.realpathSync(file));
  return nlink === 1 && keepsOwner && orUndefined(() => fs.accessSync(folder, fs.constants.W_OK) ?? true) === true;
}

function overwrite(file: string, before: Buffer, after: Buffer): void {
  const put = (bytes: Buffer): void => {
    const descriptor = fs.openSync(file, "r+");
    try {
      fs.writeFileSync(descriptor, bytes);
      fs.ftruncateSync(descriptor, bytes.length);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  };
  try {
    put(after);
  } catch (thrown) {
    orUndefined(() => put(before));
    throw thrown;
  }
}

function writing(file: string, write: () => void): void {
  try {
    write();
  } catch (thrown) {
    const fix = "Check that its folder exists and has room, and that this user may write the file.";
    throw new Refusal(error("unwritable", `cannot write ${file}: ${reasonOf(thrown)}`, fix));
  }
}
