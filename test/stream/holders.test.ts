// Naming the program that has a camera, from a made-up /proc.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { programsHolding } from "../../src/v4l2/holders.ts";
import { folderWith } from "../support/files.ts";

const NODE = "/dev/video77";
const WATCH = { comm: "node", cmdline: "node\0/usr/bin/camstate\0watch\0/etc/camstate\0" };

function procWith(programs) {
  const proc = folderWith();
  for (const [pid, { holds = NODE, ...files }] of Object.entries(programs)) {
    mkdirSync(join(proc, pid, "fd"), { recursive: true });
    symlinkSync(holds, join(proc, pid, "fd/3"));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(proc, pid, name), text);
  }
  return proc;
}

test("the program that has mapped the buffers is the one that streams", () => {
  const maps = `7f00-7f10 r--s 00000000 00:05 9     ${NODE}\n`;
  const proc = procWith({ 10: { comm: "pipewire\n" }, 11: { comm: "ustreamer\n", maps }, 12: WATCH });
  assert.equal(programsHolding(NODE, proc), ["ustreamer (pid 11)"]);
});

test("with no mapping, any holder may be, except camstate itself", () => {
  const proc = procWith({
    10: { comm: "a\x1b[2Jb\n" },
    12: WATCH,
    13: { comm: "other\n", holds: `${NODE}7` },
    [process.pid]: { comm: "node\n" },
  });
  const names = programsHolding(NODE, proc);
  assert.is(names.length, 1);
  assert.match(names[0], /^a[ -~]+b \(pid 10\)$/);
});

test.run();
