import { spawnSync, type SpawnSyncOptions } from "node:child_process";

export interface Ran {
  status: number | null;
  /** Standard output, then standard error. */
  output: string;
}

/** A tool that is missing fails the test. */
export function tool(program: string, words: string[], options: SpawnSyncOptions = {}): Ran {
  const { status, stdout, stderr, error } = spawnSync(program, words, { ...options, encoding: "utf8" });
  if (error) {
    throw new Error(`Cannot run ${program}. .ci/install-packages.sh installs what these tests need. ${error.message}`);
  }
  return { status, output: stdout + stderr };
}
