// Runs in the guest, bundled with a resident's entry file.
import { execFileSync } from "node:child_process";
import { openSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { inspect } from "node:util";

export interface Call {
  name: string;
  args: unknown[];
}

export type Reply = { result?: unknown } | { error: string };

/** Each line on the pipe names a file that holds a Call. The Reply appears beside it. */
export function serve(entry: Record<string, unknown>, pipe: string, readyFile: string): void {
  execFileSync("mkfifo", [pipe]);
  // A socket, since a file stream would occupy one of the four threads that the code under test relies on.
  const input = new Socket({ fd: openSync(pipe, "r+"), writable: false });
  createInterface(input).on("line", async (file) => {
    writeFileSync(`${file}.part`, await answer(entry, JSON.parse(readFileSync(file, "utf8"))));
    renameSync(`${file}.part`, `${file}.reply`);
  });
  writeFileSync(readyFile, "");
}

async function answer(entry: Record<string, unknown>, { name, args }: Call): Promise<string> {
  try {
    const target = entry[name];
    if (typeof target !== "function") throw new Error(`The entry file exports no function "${name}"`);
    return JSON.stringify({ result: await target(...args) } satisfies Reply);
  } catch (error) {
    return JSON.stringify({ error: inspect(error) } satisfies Reply);
  }
}
