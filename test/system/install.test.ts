// Each way to install gives a working command outside the checkout. It installs the last commit, and needs the npm registry.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND } from "../support/cli.ts";
import { folderWith, RECORDED_WEBCAM, ROOT } from "../support/files.ts";
import { NODES } from "./nodes.ts";

// Tools that fail stand in for a machine with no compiler.
const noCompiler = folderWith();
for (const tool of ["cc", "gcc", "g++", "c++", "clang", "make", "cmake"]) {
  symlinkSync("/bin/false", join(noCompiler, tool));
}
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(?:package|lifecycle|command|config_local_prefix)|^INIT_CWD$/.test(name),
);
const path = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
const envWith = (...bins) => ({
  ...Object.fromEntries(inherited),
  PATH: [noCompiler, ...bins, ...path].join(delimiter),
});
const runner =
  (env) =>
  (cwd, command, ...words) =>
    execFileSync(command, words, { cwd, env, encoding: "utf8", stdio: "pipe" });
const run = runner(envWith());

function newClone() {
  const folder = join(folderWith(), "camstate");
  run(ROOT, "git", "clone", "--quiet", ROOT, folder);
  return folder;
}

const clone = newClone();
const newProject = () => folderWith({ "package.json": '{ "type": "module" }' });

function assertWorks(command, runThere = run) {
  const folder = folderWith({ "desk.yaml": "controls: { gain: 1 }" });
  assert.match(runThere(folder, command, "plan", "desk.yaml", "-d", RECORDED_WEBCAM), "gain  0 -> 1");
  // Only a real device's path loads koffi.
  assert.is(JSON.parse(runThere(folder, command, "devices", "--json")).status, 0);
}

for (const { name, bin } of NODES) {
  const runThere = runner(envWith(bin));

  test(`npm start works in a fresh clone and leaves it clean, on the ${name} Node.js`, () => {
    const fresh = newClone();
    assert.match(runThere(fresh, "npm", "start"), /Plan: 8 to change[^]*Rehearsed/);
    assert.is(JSON.parse(runThere(fresh, "npm", "start", "--silent", "--", "schema")).title, "Profile");
    assert.is(run(fresh, "git", "status", "--porcelain"), "");
  });

  test(`npm install from git, on the ${name} Node.js`, () => {
    const project = newProject();
    runThere(project, "npm", "install", `git+file://${clone}`);
    assertWorks(join(project, "node_modules/.bin/camstate"), runThere);
  });

  test(`npm install -g from git, on the ${name} Node.js`, () => {
    const prefix = folderWith();
    mkdirSync(join(prefix, "lib"));
    runThere(prefix, "npm", "install", "-g", "--install-links", "--prefix", prefix, `git+file://${clone}`);
    assertWorks(join(prefix, "bin/camstate"), runThere);
  });
}

test("the tarball holds only what users need, and gives the command and the typed library", () => {
  const project = newProject();
  const [{ filename, files }] = JSON.parse(run(clone, "npm", "pack", "--json", "--pack-destination", project));
  const paths = files.map((file) => file.path);
  assert.equal(paths.filter((file) => !/^(?:dist|schema|ansible)\//.test(file)).toSorted(), [
    "LICENSE",
    "README.md",
    "package.json",
  ]);
  assert.ok(paths.includes("schema/profile.schema.json"));
  run(project, "npm", "install", `./${filename}`);
  assertWorks(join(project, "node_modules/.bin/camstate"));

  const program = `import * as camstate from "camstate";
    const report: camstate.RunReport = await camstate.plan({ profiles: [{ controls: { gain: 1 } }], device: ${JSON.stringify(RECORDED_WEBCAM)} });
    // @ts-expect-error The types must be real ones.
    report.nothing;
    console.log(report.changed, (await camstate.devices()).status, Object.keys(camstate).join(" "));`;
  writeFileSync(join(project, "use.ts"), program);
  run(project, join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "use.ts");
  assert.is(
    run(project, process.execPath, "use.js"),
    "true 0 apply capture devices get importSettings plan schema set show undo validate watch\n",
  );
});

test("completion in bash and zsh", () => {
  const bin = folderWith();
  symlinkSync(COMMAND, join(bin, "camstate"));
  const inShell = (shell, script) =>
    spawnSync(shell, ["-c", script], {
      env: envWith(bin),
      encoding: "utf8",
    }).stdout;
  const bash = (words) =>
    inShell(
      "bash",
      `eval "$(camstate completion bash)"; COMP_WORDS=(camstate ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _camstate; echo "\${COMPREPLY[*]}"`,
    );
  assert.equal(["pl", "apply --re", "capture --format j", "service unin", "plan desk"].map(bash), [
    "plan\n",
    "--rewrite\n",
    "json\n",
    "uninstall\n",
    "\n",
  ]);
  const stubs = "compdef() { :; }; _describe() { print -l -- ${(P)2}; }";
  assert.match(
    inShell("zsh", `${stubs}; eval "$(camstate completion zsh)"; words=(camstate apply --re); CURRENT=3; _camstate`),
    "--rewrite:Write the values",
  );
});

test.run();
