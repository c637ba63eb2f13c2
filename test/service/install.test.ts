import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { install, systemAt, status, uninstall } from "../../src/service/index.ts";
import { commandIn, quoteCommand, unescapeInstance } from "../../src/service/quote.ts";
import { FakeMachine, profileFor } from "./machine.ts";
import { codesOf, filesIn, folderWith, put } from "./support.ts";

const program = { node: "/usr/bin/node", camstate: "/opt/camstate/dist/camstate.cjs" };
const DESK = { "desk.yaml": profileFor("A", "brightness: 140") };
const UNITS = "/etc/systemd/system";
const RESUME = `${UNITS}/camstate-resume.service`;

test("a staged install is idempotent, and uninstall leaves only the profiles", async () => {
  const system = systemAt(folderWith({ "etc/camstate/desk.yaml": DESK["desk.yaml"] }));
  assert.is(system.systemd, undefined);
  const first = await install({ program }, system);
  assert.equal([first.status, first.changed, first.diagnostics], [0, true, []]);
  assert.equal(filesIn(system.root), ["/etc/camstate/desk.yaml", ...first.files.map(({ path }) => path)].toSorted());
  assert.is((await install({ program }, system)).changed, false);
  put(join(system.root, "var/lib/camstate/code-cache/cli.cache"), "");
  assert.is((await uninstall({}, system)).changed, true);
  assert.equal(filesIn(system.root), ["/etc/camstate/desk.yaml"]);
  assert.is((await uninstall({}, system)).changed, false);
});

test("the units call the words that installed units of every release rely on", async () => {
  const calls = async (watch: boolean): Promise<string[]> => {
    const { files } = await install({ program, watch, dryRun: true }, new FakeMachine());
    return files.flatMap(({ text }) => /^ExecStart="\/usr\/bin\/node" "[^"]+" (.*)$/m.exec(text ?? "")?.[1] ?? []);
  };
  assert.equal(await calls(false), ["service run resume", "service run profile %i", "service run arrivals"]);
  assert.equal(await calls(true), ["service run resume", "service run profile %i", "service run watch"]);
});

test("a dry run needs no root, and changes no file, unit or camera", async () => {
  const machine = new FakeMachine(DESK);
  const camera = machine.plug("A");
  Object.assign(machine.systemd, { isRoot: false, isRunning: false });
  const report = await install({ program, watch: true, dryRun: true }, machine);
  assert.equal([report.status, report.changed, report.results[0]?.outcome], [0, true, "planned"]);
  assert.equal([filesIn(machine.root), machine.commands, camera.writes], [["/etc/camstate/desk.yaml"], [], []]);
});

test("install applies to the cameras present, with no actions, and is changed only when something was", async () => {
  const machine = new FakeMachine({
    "desk.yaml": profileFor("A", "brightness: 140, auto_focus_start: { value: 1, trigger: true }"),
  });
  const camera = machine.plug("A");
  assert.is((await install({ program }, machine)).changed, true);
  assert.equal(machine.commands, ["udevadm control --reload", "systemctl daemon-reload"]);
  assert.is((await install({ program }, machine)).changed, false);
  put(join(machine.root, "etc/camstate/desk.yaml"), profileFor("A", "brightness: 141"));
  assert.is((await install({ program }, machine)).changed, true);
  assert.equal(camera.writes, ["brightness=140", "brightness=141"]);
});

test("switching modes leaves nothing of the other", async () => {
  for (const watch of [true, false]) {
    const [switched, fresh] = [new FakeMachine(), new FakeMachine()];
    await install({ program, watch: !watch }, switched);
    await install({ program, watch }, switched);
    await install({ program, watch }, fresh);
    assert.equal(filesIn(switched.root), filesIn(fresh.root));
    assert.ok(switched.commands.includes(`systemctl stop ${watch ? "camstate@*.service" : "camstate-watch.service"}`));
  }
});

test("the watcher is restarted only when it is stopped or its unit changed", async () => {
  const machine = new FakeMachine();
  const again = async (node: string): Promise<boolean> =>
    (await install({ program: { ...program, node }, watch: true }, machine)).changed;
  assert.equal([await again("/a/node"), await again("/a/node"), await again("/b/node")], [true, false, true]);
  await machine.systemd.call("systemctl", "stop", "camstate-watch.service");
  assert.ok(codesOf(await status(machine)).includes("watcher-stopped"));
  assert.is(await again("/b/node"), true);
  assert.is(machine.commands.filter((line) => line.includes("restart")).length, 3);
});

const REFUSALS: [code: string, prepare: (machine: FakeMachine) => unknown, paths?: Partial<typeof program>][] = [
  ["not-root", ({ systemd }) => (systemd.isRoot = false)],
  ["no-systemd", ({ systemd }) => (systemd.isRunning = false)],
  ["empty", ({ root }) => put(join(root, "etc/camstate/other.yaml"), "")],
  ["unknown-control", ({ root }) => put(join(root, "etc/camstate/desk.yaml"), profileFor("A", "brihgtness: 1"))],
  ["foreign-file", ({ root }) => put(join(root, RESUME), "[Unit]\n")],
  ["temporary-path", () => {}, { camstate: "/tmp/clone/dist/camstate.cjs" }],
  ["bad-path", () => {}, { camstate: "/opt/a\\b/dist/camstate.cjs" }],
  ["bad-path", () => {}, { node: "/opt/it's/node" }],
  ["bad-path", () => {}, { camstate: "/opt/a\nExecStartPre=b/dist/camstate.cjs" }],
];
for (const [code, prepare, paths] of REFUSALS) {
  test(`${code} is refused with a fix, before any change`, async () => {
    const machine = new FakeMachine(DESK);
    const camera = machine.plug("A");
    prepare(machine);
    const before = filesIn(machine.root);
    const report = await install({ program: { ...program, ...paths } }, machine);
    assert.equal([report.status, report.changed, codesOf(report)], [1, false, [code]]);
    assert.ok(report.diagnostics[0]?.detail);
    assert.equal([filesIn(machine.root), machine.commands, camera.writes], [before, [], []]);
  });
}

test("a failure of systemctl is a diagnostic, and the next run finishes the job", async () => {
  const machine = new FakeMachine(DESK);
  machine.failing = /daemon-reload/;
  const failed = await install({ program }, machine);
  assert.equal([failed.status, failed.changed, codesOf(failed).at(-1)], [1, true, "systemd"]);
  machine.failing = /^$/;
  assert.is((await install({ program }, machine)).status, 0);
  assert.is(machine.commands.filter((line) => line.includes("daemon-reload")).length, 2);
});

test("uninstall spares a file of the same name, its links, and a mask", async () => {
  const system = systemAt(folderWith());
  await install({ program }, system);
  put(join(system.root, RESUME), "[Unit]\n");
  const mask = join(system.root, UNITS, "camstate@.service");
  fs.rmSync(mask);
  fs.symlinkSync("/dev/null", mask);
  assert.is((await uninstall({}, system)).status, 0);
  assert.equal(
    filesIn(system.root)
      .map((path) => path.slice(UNITS.length + 1))
      .filter((path) => !path.includes(".wants/")),
    ["camstate-resume.service", "camstate@.service"],
  );
  assert.is(filesIn(system.root).length, 6);
});

test("a link that leads out of --root is not followed", async () => {
  const [root, outside] = [folderWith(), folderWith()];
  fs.symlinkSync(outside, join(root, "etc"));
  assert.equal(codesOf(await install({ program }, systemAt(root))), ["bad-root"]);
  assert.equal([fs.readdirSync(outside), fs.readdirSync(root)], [[], ["etc"]]);
  assert.throws(() => systemAt(join(root, "missing")), /not a folder/);
});

test("a program inside --root is named as the image will see it, and an absolute extends is let through", async () => {
  const system = systemAt(
    folderWith({ "etc/camstate/desk.yaml": `extends: /srv/only-in-the-image.yaml\n${DESK["desk.yaml"]}` }),
  );
  const report = await install({ program: { ...program, camstate: join(system.root, program.camstate) } }, system);
  assert.is(report.status, 0);
  assert.equal((await status(system)).installed, { mode: "udev", ...program });
});

test("files and folders are readable by all under any umask", async () => {
  const system = systemAt(folderWith());
  const umask = process.umask(0o077);
  await install({ program }, system).finally(() => process.umask(umask));
  const modes = [RESUME, UNITS, "/etc/camstate"].map((path) => fs.statSync(join(system.root, path)).mode & 0o777);
  assert.equal(modes, [0o644, 0o755, 0o755]);
});

test("code that another user can write, a profile with no match and one from /tmp get warnings", async () => {
  const machine = new FakeMachine({ "any.yaml": "controls: { brightness: 1 }" });
  put(join(machine.root, program.camstate), "");
  fs.chmodSync(join(machine.root, "opt"), 0o777);
  const elsewhere = fs.mkdtempSync("/tmp/camstate-");
  put(join(elsewhere, "desk.yaml"), DESK["desk.yaml"]);
  fs.symlinkSync(join(elsewhere, "desk.yaml"), join(machine.root, "etc/camstate/desk.yaml"));
  const report = await install({ program }, machine).finally(() => fs.rmSync(elsewhere, { recursive: true }));
  const warnings = report.diagnostics.filter(({ severity }) => severity === "warning");
  assert.equal(
    [report.status, codesOf({ diagnostics: warnings })],
    [0, ["writable-code", "no-match", "temporary-path"]],
  );
});

test("paths are quoted for systemd, and read back", () => {
  const paths = ["/opt/a b/50%/$x/node", `/opt/"q" 'r' \\n %i $HOME $$ %%/é.cjs`] as const;
  const line = quoteCommand(...paths);
  assert.is(line, `"/opt/a b/50%%/$x/node" "/opt/\\"q\\" 'r' \\\\n %%i $$HOME $$$$ %%%%/é.cjs"`);
  assert.equal(commandIn(`[Service]\nExecStart=${line} service run resume\n`), paths);
  assert.is(unescapeInstance("left-caf\\xc3\\xa9\\x20a\\x2db"), "left-café a-b");
});

test.run();
