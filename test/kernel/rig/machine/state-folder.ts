import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";

const folders = new Set<string>();

process.on("exit", () => folders.forEach(removeStateFolder));
// Death by a signal would skip the handler above.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

/** A temporary folder that goes when the process ends, at the latest. */
export function createStateFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "camstate-rig-"));
  folders.add(folder);
  return folder;
}

export function removeStateFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  folders.delete(folder);
}
