import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

/** Runs what `npm run deb` does after the build, and returns the packages' paths. */
export function makePackages(folder: string, ...words: string[]): string[] {
  const command = ["--import", "tsx", "scripts/deb/main.ts", "--out", folder, ...words];
  return execFileSync(process.execPath, command, { cwd: CHECKOUT, encoding: "utf8" }).trimEnd().split("\n");
}
