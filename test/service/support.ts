import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

let scratch: string | undefined;

/** A new folder with these files in it. It goes when the process ends. */
export function folderWith(files: Record<string, string> = {}): string {
  if (scratch === undefined) {
    const made = (scratch = realpathSync(mkdtempSync(join(tmpdir(), "camstate-service-"))));
    process.once("exit", () => rmSync(made, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(join(scratch, "root-"));
  for (const [path, text] of Object.entries(files)) put(join(folder, path), text);
  return folder;
}

export function put(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Files and links, from the folder down. */
export function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((each) => !each.isDirectory());
  return entries.map(({ parentPath, name }) => join(parentPath, name).slice(folder.length)).toSorted();
}

export function codesOf({ diagnostics }: { diagnostics: { code: string }[] }): string[] {
  return diagnostics.map(({ code }) => code);
}
