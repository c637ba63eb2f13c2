// The service commands beside the Debian package, and beside the units of camstate 0.1.0.
import { readlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { renderChange, renderStatus } from "../../cli/render/service.ts";
import { install, status, uninstall } from "../../src/service/index.ts";
import { PACKAGED_PROGRAM, packagedFiles, WATCH_LINK } from "../../src/service/layout.ts";
import { FakeMachine, profileFor } from "./machine.ts";
import { installReleased, layOut, RELEASED, releasedFiles } from "./released.ts";
import { codesOf, filesIn, put } from "./support.ts";

const PLAIN = { colour: false };
const PROFILE = "/etc/camstate/desk.yaml";
const program = PACKAGED_PROGRAM;

function machineWith({ hasPackage = true, released }) {
  const machine = new FakeMachine({ "desk.yaml": profileFor("A", "brightness: 140") });
  for (const path of [program.node, program.camstate, RELEASED.camstate]) put(join(machine.root, path), "");
  if (hasPackage) layOut(machine.root, packagedFiles());
  if (released) installReleased(machine.root, released);
  return machine;
}

const underEtc = ({ root }) => filesIn(root).filter((path) => path.startsWith("/etc/"));

test("the package alone is an installed service", async () => {
  const report = await status(machineWith({}));
  assert.equal(
    [report.status, codesOf(report), report.installed],
    [0, [], { mode: "udev", ...program, packaged: true }],
  );
  assert.match(renderStatus(report, PLAIN), "Installed from the Debian package");
});

test("install applies the profiles, and writes no unit", async () => {
  const machine = machineWith({});
  const camera = machine.plug("A");
  const report = await install({ program }, machine);
  assert.equal(
    [report.status, report.packaged, underEtc(machine), camera.writes],
    [0, true, [PROFILE], ["brightness=140"]],
  );
  assert.is((await install({ program }, machine)).changed, false);
});

test("--watch enables and starts the package's watcher, and install without it stops that", async () => {
  const machine = machineWith({});
  await install({ program, watch: true }, machine);
  assert.equal(underEtc(machine), [PROFILE, WATCH_LINK]);
  const report = await status(machine);
  assert.equal([report.status, report.installed.mode], [0, "watch"]);
  assert.is((await install({ program, watch: true }, machine)).changed, false);
  await install({ program }, machine);
  assert.equal(underEtc(machine), [PROFILE]);
  assert.ok(machine.commands.includes("systemctl stop camstate-watch.service"));
});

test("a watcher that systemctl enabled counts as camstate's own", async () => {
  const machine = machineWith({});
  layOut(machine.root, [{ path: WATCH_LINK, target: "/lib/systemd/system/camstate-watch.service" }]);
  assert.equal(codesOf(await status(machine)), ["watcher-stopped"]);
  await install({ program }, machine);
  assert.equal(underEtc(machine), [PROFILE]);
});

test("uninstall turns the package off and keeps its files, and install turns it on again", async () => {
  const machine = machineWith({});
  const before = filesIn(machine.root);
  await install({ program, watch: true }, machine);
  assert.match(renderChange(await uninstall({}, machine), undefined, PLAIN), /Turned off.*apt remove camstate/);
  assert.equal(filesIn(machine.root), [...before, "/etc/camstate.disabled"].toSorted());
  assert.is((await status(machine)).installed, undefined);
  assert.is((await uninstall({}, machine)).changed, false);
  await install({ program }, machine);
  assert.equal(filesIn(machine.root), before);
});

test("status names a mask over one of the package's units", async () => {
  const machine = machineWith({});
  layOut(machine.root, [{ path: "/etc/systemd/system/camstate@.service", target: "/dev/null" }]);
  assert.equal(codesOf(await status(machine)), ["foreign-file"]);
});

for (const mode of ["udev", "watch"]) {
  const watch = mode === "watch";

  test(`the ${mode} units of 0.1.0 are whole, and install and uninstall take them over`, async () => {
    const [upgraded, removed] = [0, 1].map(() => machineWith({ hasPackage: false, released: mode }));
    await upgraded.systemd.call("systemctl", "restart", "camstate-watch.service");
    const report = await status(upgraded);
    assert.equal([report.status, codesOf(report), report.installed], [0, ["outdated"], { mode, ...RELEASED }]);
    await install({ program: RELEASED, watch }, upgraded);
    assert.equal(codesOf(await status(upgraded)), []);
    await uninstall({}, removed);
    assert.equal(underEtc(removed), [PROFILE]);
  });

  test(`the package takes over from the ${mode} units of 0.1.0 when asked`, async () => {
    const machine = machineWith({ released: mode });
    const { installed, diagnostics } = await status(machine);
    assert.equal(installed, { mode, ...RELEASED });
    const { detail } = diagnostics.find(({ code }) => code === "package-unused");
    assert.ok(detail.endsWith(`/usr/bin/camstate service install${watch ? " --watch" : ""}`));
    assert.is((await install({ program, watch }, machine)).status, 0);
    assert.equal(underEtc(machine), watch ? [PROFILE, WATCH_LINK] : [PROFILE]);
    if (watch) assert.match(readlinkSync(join(machine.root, WATCH_LINK)), /^\/usr\/lib\//);
    assert.equal(codesOf(await status(machine)), []);
  });

  test(`each of the ${mode} files of 0.1.0 hides the package's, so that nothing runs twice`, () => {
    const packaged = packagedFiles().map(({ path }) => basename(path));
    const strangers = releasedFiles(mode).filter(({ path }) => !packaged.includes(basename(path)));
    assert.equal(strangers, []);
  });
}

test.run();
