import { closeSync, openSync } from "node:fs";
import { orUndefined } from "../src/files/errors.ts";
import { run } from "./run.ts";
import { mayBeTerminal, realTerminal } from "./terminal.ts";

/** A call to a stuck camera holds a thread for 5 s. With libuv's usual four, four such cameras would starve the rest. */
const THREADS = "32";

declare global {
  namespace NodeJS {
    interface Process {
      /** Node.js 18 has it, and its types do not. */
      getActiveResourcesInfo(): string[];
    }
  }
}

async function main(): Promise<void> {
  process.env["UV_THREADPOOL_SIZE"] ??= THREADS;
  process.exitCode = await run(process.argv.slice(2), await realTerminal());
  process.on("exit", detachTerminal);
  // To end by itself, Node.js would first tidy its heap.
  if (process.getActiveResourcesInfo().length === 0) process.exit();
}

/** On the way out Node.js restores a terminal's settings, and aborts when it has hung up. koffi needs the descriptors open. */
function detachTerminal(): void {
  for (const fd of [0, 1, 2]) {
    if (process.platform !== "linux" || !mayBeTerminal(fd)) continue;
    closeSync(fd);
    orUndefined(() => openSync("/dev/null", "r+"));
  }
}

void main();
