import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const PARTS = ["package.json", "dist", "node_modules/koffi", "node_modules/@koromix"];

/** Lays out the built package as a global install has it, with no registry. Returns the command's path. */
export function copyPackage(folder: string): string {
  for (const part of PARTS) cpSync(join(CHECKOUT, part), join(folder, part), { recursive: true, dereference: true });
  return join(folder, "dist/camstate.cjs");
}

/** Packs it with koffi inside, so that npm needs no registry. `folder` must be empty. */
export function packOffline(folder: string, version: string): string {
  copyPackage(join(folder, "package"));
  const path = join(folder, "package/package.json");
  const manifest = JSON.parse(readFileSync(path, "utf8")) as object;
  writeFileSync(path, JSON.stringify({ ...manifest, version, bundleDependencies: true }));
  execFileSync("tar", ["-czf", "camstate.tgz", "package"], { cwd: folder });
  return join(folder, "camstate.tgz");
}
