// The files that `service install` of camstate 0.1.0 wrote, which are still on users' machines.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ServiceMode } from "../../src/generated/types.ts";
import type { FileOrLink } from "../../src/service/layout.ts";
import { put } from "./support.ts";

export const RELEASED_HOME = "/usr/local/lib/node_modules/camstate";
/** What they run. */
export const RELEASED = { node: "/usr/bin/node", camstate: `${RELEASED_HOME}/dist/camstate.cjs` };

export function releasedFiles(mode: ServiceMode): FileOrLink[] {
  return JSON.parse(
    readFileSync(new URL(`../stored/units-0.1.0/${mode}.json`, import.meta.url), "utf8"),
  ) as FileOrLink[];
}

export function installReleased(root: string, mode: ServiceMode): void {
  layOut(root, releasedFiles(mode));
}

export function layOut(root: string, files: readonly FileOrLink[]): void {
  for (const { path, text, target } of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    if (text === undefined) symlinkSync(target, join(root, path));
    else put(join(root, path), text);
  }
}
