// With real inotify.
import { mkdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { REAL_CLOCK } from "../../src/apply/context.ts";
import { REAL_HOST } from "../../src/discover/choose.ts";
import { watch } from "../../src/operations/watch.ts";
import { folderWith } from "../support/files.ts";
import { machineWith } from "../support/machine.ts";

const PATIENCE_MS = 30_000;
const base = (brightness) => `controls: { brightness: ${brightness} }`;

function repoint(link, target) {
  symlinkSync(target, `${link}.new`);
  renameSync(`${link}.new`, link);
}

test("a base is loaded again when any link on the way to it is pointed elsewhere", async () => {
  const root = folderWith({ "day/a.yaml": base(1), "day/b.yaml": base(2), "night/a.yaml": base(3) });
  const at = (path) => join(root, path);
  for (const folder of ["etc", "links"]) mkdirSync(at(folder));
  symlinkSync("day", at("now"));
  symlinkSync("../day/a.yaml", at("links/inner"));
  symlinkSync("../links/inner", at("etc/base"));
  writeFileSync(at("etc/desk.yaml"), "extends: base\nmatch: { usb: '1209:0001' }");
  const { machine, firmware } = machineWith();
  const [real, stop] = [await REAL_HOST.listen(), new AbortController()];
  Object.assign(machine.events, { onEdits: real.onEdits, close: real.close });
  const options = { profiles: [at("etc/desk.yaml")], signal: stop.signal, onEvent() {} };
  const status = watch(options, { ...machine.environment, clock: REAL_CLOCK });
  const becomes = async (brightness) => {
    const end = Date.now() + PATIENCE_MS;
    while (firmware.values.Brightness !== brightness && Date.now() < end) await REAL_CLOCK.sleep(10);
    assert.is(firmware.values.Brightness, brightness);
  };
  try {
    await becomes(1);
    repoint(at("links/inner"), "../day/b.yaml");
    await becomes(2);
    repoint(at("etc/base"), "../now/a.yaml");
    await becomes(1);
    repoint(at("now"), "night");
    await becomes(3);
  } finally {
    stop.abort();
    await status;
  }
});

test.run();
