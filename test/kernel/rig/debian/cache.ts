import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { INSTALL_HINT } from "../machine/tools.ts";

const CACHE = join(homedir(), ".cache/camstate-rig");

/** Fills `entry`, which is empty. `scratch` is deleted afterwards. */
type Fill = (entry: string, scratch: string) => Promise<void>;

const entries = new Map<string, Promise<string>>();

/** A folder that is filled once and kept between runs. `contents` lists what goes in: another list is another folder. */
export function cached(name: string, contents: string[], fill: Fill): Promise<string> {
  const entry = join(CACHE, `${name}-${createHash("sha256").update(contents.join()).digest("hex").slice(0, 8)}`);
  const ready = entries.get(entry) ?? fillIfMissing(name, entry, fill);
  entries.set(entry, ready);
  return ready;
}

async function fillIfMissing(name: string, entry: string, fill: Fill): Promise<string> {
  if (existsSync(entry)) return entry;
  await mkdir(CACHE, { recursive: true });
  const part = await mkdtemp(`${entry}.part-`);
  const [fresh, scratch] = [join(part, "entry"), join(part, "scratch")];
  try {
    await Promise.all([mkdir(fresh), mkdir(scratch)]);
    await fill(fresh, scratch);
    await rename(fresh, entry);
  } catch (cause) {
    // Losing a race to fill the same entry is no failure.
    if (!existsSync(entry)) throw new Error(`Could not fetch ${name}: ${cause}\n${INSTALL_HINT}`, { cause });
  } finally {
    await rm(part, { recursive: true, force: true });
  }
  return entry;
}
