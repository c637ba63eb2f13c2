import { spawnSync } from "node:child_process";
import { run } from "../../cli/run.ts";
import { ROOT } from "./files.ts";

export const COMMAND = `${ROOT}dist/camstate.cjs`;

/** Runs the source in this process. `look` may give `colour` and `columns`. */
export async function camstate(argv, look = {}) {
  const result = { stdout: "", stderr: "" };
  const stream = (name) => ({ colour: false, ...look, write: (text) => (result[name] += text) });
  const status = await run(argv, { out: stream("stdout"), err: stream("stderr") });
  return { status, ...result };
}

/** Runs the built command, as a user does. */
export function built(argv, options = {}) {
  return spawnSync(process.execPath, [COMMAND, ...argv], { encoding: "utf8", cwd: ROOT, ...options });
}
