// The role under Debian's ansible-core, on an image, which leaves this machine alone. Each test builds on the last.
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { packOffline } from "../service/package.ts";
import { folderWith, put } from "../service/support.ts";
import { playbookWith } from "./playbook.ts";

const DESK = "match: { usb: 046d:082d }\ncontrols: { brightness: 140 }\n";

const [root, home] = [folderWith(), folderWith()];
const profiles = folderWith({ "desk.yaml": DESK });
const variables = {
  camstate_package: packOffline(folderWith(), "1.0.0"),
  camstate_profiles: profiles,
  camstate_root: root,
};

const { play, changesOf } = playbookWith(variables, home);

const installed = (path: string): boolean => existsSync(join(root, path));

test("check mode on a host with no camstate reports changes and makes none", () => {
  assert.ok(changesOf(["--check"]) > 0);
  assert.equal(readdirSync(root), []);
});

test("a run installs the package, the profiles and the service", () => {
  assert.ok(changesOf() > 0);
  assert.is(readFileSync(join(root, "etc/camstate/desk.yaml"), "utf8"), DESK);
  const unit = readFileSync(join(root, "etc/systemd/system/camstate-arrivals.service"), "utf8");
  assert.match(unit, '"/usr/local/lib/node_modules/camstate/dist/camstate.cjs"');
});

test("a second run changes nothing, and check mode agrees", () => {
  assert.equal([changesOf(), changesOf(["--check"])], [0, 0]);
});

test("check mode takes a change of the service from its report", () => {
  assert.is(changesOf(["--check"], { camstate_watch: true }), 1);
  assert.not.ok(installed("etc/systemd/system/camstate-watch.service"));
});

test("on a live host, check mode plans the new profiles and only rehearses the install", () => {
  // A stand-in for camstate, whose plan alone has changes, since there is no camera here.
  const prefix = folderWith({
    "bin/camstate": `#!/bin/sh
echo "$@" $(cat profiles/desk.yaml 2>/dev/null | grep -o 'brightness: 140') >>"$HOME/calls"
[ "$1" = plan ] && echo '{"changed": true}' || echo '{"changed": false}'`,
  });
  chmodSync(join(prefix, "bin/camstate"), 0o755);
  cpSync(variables.camstate_package, join(prefix, "lib/node_modules/camstate/installed.tgz"));
  chmodSync(join(prefix, "lib/node_modules/camstate/installed.tgz"), 0o644);
  const { status, output } = play(["--check"], { camstate_root: "", camstate_prefix: prefix });
  assert.is(status, 0, output);
  assert.match(output, /Plan the profiles\] \**\nchanged:[^]*Install the service.*\nok:/);
  assert.is(
    readFileSync(join(home, "calls"), "utf8"),
    "plan --if-present --json profiles brightness: 140\nservice install --json --dry-run\n",
  );
});

test("a broken profile fails the play before it reaches the host's folder", () => {
  put(join(profiles, "other.yaml"), "controls: [");
  const { status, output } = play();
  assert.is.not(status, 0);
  assert.match(output, "other.yaml");
  assert.not.ok(installed("etc/camstate/other.yaml"));
});

test("a new release is installed, and old profiles are pruned on request", () => {
  renameSync(join(profiles, "desk.yaml"), join(profiles, "other.yaml"));
  changesOf([], { camstate_package: packOffline(folderWith(), "1.0.1"), camstate_prune: true });
  assert.match(readFileSync(join(root, "usr/local/lib/node_modules/camstate/package.json"), "utf8"), '"1.0.1"');
  assert.equal(readdirSync(join(root, "etc/camstate")), ["other.yaml"]);
});

test.run();
