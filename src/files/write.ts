import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { error, Refusal } from "../text/diagnostic.ts";
import { orUndefined, reasonOf } from "./errors.ts";

/** Replaces a file durably: after a crash it is whole, old or new. Keeps a symlink and the mode. Throws as fs does. */
export function replaceFile(path: string, text: string): void {
  const existing = orUndefined(() => fs.statSync(path));
  // A rename would replace /dev/stdout or a pipe instead of writing to it.
  if (existing && !existing.isFile()) return fs.writeFileSync(path, text);
  const target = existing ? fs.realpathSync(path) : path;
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  try {
    fs.rmSync(temporary, { force: true });
    fs.writeFileSync(temporary, text, { flag: "wx", flush: true });
    if (existing) {
      orUndefined(() => fs.chownSync(temporary, existing.uid, existing.gid));
      fs.chmodSync(temporary, existing.mode);
    }
    fs.renameSync(temporary, target);
  } catch (thrown) {
    orUndefined(() => fs.rmSync(temporary));
    throw thrown;
  }
  orUndefined(() => syncFolder(dirname(target)));
}

/** `replaceFile` for a file that the user asked for: a failure is a refusal, and so is overwriting an input. */
export function writeOutput(path: string, text: string, inputs: readonly (string | undefined)[]): void {
  const real = (file = ""): string | undefined => orUndefined(() => fs.realpathSync.native(file));
  if (real(path) !== undefined && inputs.some((input) => real(input) === real(path))) {
    throw new Refusal(
      error("unwritable", `${path} is an input of this command, and would be lost`, "Choose another name."),
    );
  }
  try {
    replaceFile(path, text);
  } catch (thrown) {
    const fix = "Check that its folder exists, has room and is writable for this user.";
    throw new Refusal(error("unwritable", `cannot write ${path}: ${reasonOf(thrown)}`, fix));
  }
}

function syncFolder(folder: string): void {
  const descriptor = fs.openSync(folder, "r");
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
