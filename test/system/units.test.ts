// The staged units, judged by systemd's own tools.
import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { install, systemAt } from "../../src/service/index.ts";
import { folderWith } from "../service/support.ts";
import { tool } from "./support.ts";

const MOST_EXPOSURE = 2.0;

for (const watch of [false, true]) {
  test(`the units ${watch ? "with" : "without"} --watch are valid and hardened`, async () => {
    // verify looks for the program, so it shows that systemd reads this path as we mean it.
    const node = join(folderWith(), "my 100%i $node");
    symlinkSync(process.execPath, node);
    const system = systemAt(folderWith());
    const program = { node, camstate: `/opt/"cam" 'state %z/camstate.cjs` };
    assert.is((await install({ program, watch }, system)).status, 0);

    const folder = join(system.root, "etc/systemd/system");
    const units = readdirSync(folder).filter((name) => name.endsWith(".service"));
    assert.is(units.length, watch ? 3 : 4);
    for (const unit of units.map((name) => join(folder, name.replace("@", "@video0")))) {
      assert.equal(tool("systemd-analyze", ["verify", unit]), { status: 0, output: "" });
      // The unit of a device only passes a name along, and a sandbox for each would cost more than it does.
      if (unit.includes("camstate@")) continue;
      const { output } = tool("systemd-analyze", ["security", "--offline=true", unit]);
      assert.ok(Number(/Overall exposure level for \S+: ([\d.]+)/.exec(output)?.[1]) <= MOST_EXPOSURE, output);
    }
  });
}

test.run();
