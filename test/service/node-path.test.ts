// Node.js from snap, from conda, and in a home folder under SELinux.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { install, status } from "../../src/service/index.ts";
import { FakeMachine, profileFor } from "./machine.ts";
import { installReleased, RELEASED } from "./released.ts";
import { codesOf, filesIn, folderWith, put } from "./support.ts";

const DESK = { "desk.yaml": profileFor("A", "brightness: 140") };
const { camstate } = RELEASED;

for (const [node, named] of [
  ["/snap/node/9485/bin/node", "/snap/node/current/bin/node"],
  ["/var/lib/snapd/snap/node/x1/bin/node", "/var/lib/snapd/snap/node/current/bin/node"],
  ["/opt/snap/node/22/bin/node", "/opt/snap/node/22/bin/node"],
]) {
  test(`the units name ${node} as ${named}`, async () => {
    const machine = new FakeMachine(DESK);
    await install({ program: { node, camstate } }, machine);
    assert.is((await status(machine)).installed.node, named);
  });
}

test("status warns of units that name a revision of a snap, while it is still there", async () => {
  const machine = new FakeMachine(DESK);
  installReleased(machine.root, "udev");
  const [unit, node] = [join(machine.root, "etc/systemd/system/camstate-resume.service"), "/snap/node/9485/bin/node"];
  put(unit, readFileSync(unit, "utf8").replaceAll(RELEASED.node, node));
  for (const path of [node, camstate]) put(join(machine.root, path), "");
  assert.equal(codesOf(await status(machine)), ["outdated", "snap-revision"]);
});

const NVM = "/home/ada/.nvm/versions/node/v22.1.0/bin/node";
for (const [node, label, refused] of [
  [NVM, "unconfined_u:object_r:user_home_t:s0\n", true],
  ["/root/node", "unconfined_u:object_r:admin_home_t:s0\n", true],
  ["/home/ada/.local/bin/node", "unconfined_u:object_r:home_bin_t:s0\n", true],
  ["/usr/local/bin/node", "unconfined_u:object_r:user_home_t:s0\n", true],
  [NVM, "", true],
  [NVM, "unconfined_u:object_r:bin_t:s0\n", false],
  ["/usr/bin/node", "", false],
  [NVM, undefined, false],
]) {
  test(`${node} with the SELinux label ${JSON.stringify(label)} is ${refused ? "refused" : "taken"}`, async () => {
    const machine = new FakeMachine(DESK);
    machine.systemd.enforcedLabelOf = () => label;
    const report = await install({ program: { node, camstate } }, machine);
    assert.equal([report.status, codesOf(report).includes("selinux")], [Number(refused), refused]);
    assert.is(filesIn(machine.root).length === 1, refused);
  });
}

test("status fails for units that SELinux keeps from running", async () => {
  const machine = new FakeMachine(DESK);
  await install({ program: { node: NVM, camstate } }, machine);
  for (const path of [NVM, camstate]) put(join(machine.root, path), "");
  machine.systemd.enforcedLabelOf = () => "unconfined_u:object_r:user_home_t:s0";
  const report = await status(machine);
  assert.equal([report.status, codesOf(report)], [1, ["selinux"]]);
});

test("the hint copies a Node.js with the libraries beside it, and one without them alone", async () => {
  const hintFor = async (files) => {
    // The quote makes it a path that no unit can run, wherever the temporary folder is.
    const prefix = join(folderWith(files), "it's");
    const { diagnostics } = await install({ program: { node: `${prefix}/bin/node`, camstate } }, new FakeMachine());
    return diagnostics[0].detail;
  };
  assert.match(
    await hintFor({ "it's/lib/libnode.so.127": "" }),
    /cp -RT '.*\/it'\\''s' \/opt\/camstate-node\n.*ln -sf/,
  );
  assert.match(
    await hintFor({ "it's/lib/node_modules/npm": "" }),
    /install -m 755 '.*\/bin\/node' \/usr\/local\/bin\/node$/,
  );
});

test.run();
