import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../support/files.ts";

/** More than a pipe holds, so the write ends only once the command is reading. */
const COMMENTS = "#\n".repeat(200_000);
const PATIENCE_MS = 30_000;

for (const command of ["watch", "apply"]) {
  test(`SIGTERM ends ${command} - while it reads standard input`, async () => {
    const child = spawn(process.execPath, [`${ROOT}dist/camstate.cjs`, command, "-"]);
    await new Promise((resolve) => child.stdin.write(COMMENTS, resolve));
    child.kill("SIGTERM");
    const timer = setTimeout(() => child.kill("SIGKILL"), PATIENCE_MS);
    assert.equal(await once(child, "exit"), [null, "SIGTERM"]);
    clearTimeout(timer);
  });
}

test.run();
