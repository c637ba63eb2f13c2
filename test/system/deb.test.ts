// What is in the Debian packages, judged by Debian's own tools.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMANDS } from "../../cli/commands/index.ts";
import manifest from "../../package.json" with { type: "json" };
import { filesIn, folderWith } from "../service/support.ts";
import { makePackages } from "../support/deb.ts";
import { ROOT } from "../support/files.ts";
import { tool } from "./support.ts";

/** e_machine in an ELF header. */
const MACHINES = { amd64: 62, arm64: 183, armhf: 40 };

const packages = makePackages(folderWith());
const [amd64, , armhf] = packages;
const trees = packages.map((file) => {
  const tree = folderWith();
  assert.is(tool("dpkg-deb", ["--extract", file, tree]).status, 0);
  return tree;
});

test("there is a package for each architecture, with koffi's binary for it alone", () => {
  const found = packages.map((file, at) => [
    basename(file),
    filesIn(trees[at]).flatMap((path) =>
      path.endsWith(".node") ? readFileSync(trees[at] + path).readUInt16LE(18) : [],
    ),
  ]);
  assert.equal(
    found,
    Object.entries(MACHINES).map(([name, machine]) => [`camstate_${manifest.version}_${name}.deb`, [machine]]),
  );
});

test("the armhf package asks for what docs/install.md says that it needs", () => {
  assert.is(
    tool("dpkg-deb", ["--field", armhf, "Depends"]).output,
    "nodejs (>= 18.19), libc6 (>= 2.34), libgcc-s1, libstdc++6 (>= 12)\n",
  );
});

test("it holds all of the build but this machine's code cache", () => {
  const built = filesIn(`${ROOT}dist`).filter((path) => !path.endsWith(".cache"));
  assert.equal(filesIn(join(trees[0], "usr/lib/camstate/dist")), built);
  assert.equal(readdirSync(join(trees[0], "usr/share/camstate/schema")), readdirSync(`${ROOT}schema`));
});

test("lintian finds no error and no warning", () => {
  const { status, output } = tool("lintian", ["--allow-root", "--fail-on", "error,warning", ...packages]);
  assert.is(status, 0, output);
});

test("the man page has every command, option and example, and nothing hidden", () => {
  const env = { PATH: process.env["PATH"], LC_ALL: "C.UTF-8", MANWIDTH: "400" };
  const { output } = tool("man", ["--local-file", join(trees[0], "usr/share/man/man1/camstate.1.gz")], { env });
  const wanted = COMMANDS.filter(({ hidden }) => !hidden).flatMap(({ summary, options, examples }) => [
    summary,
    ...Object.entries(options).flatMap(([name, { hidden, describe }]) => (hidden ? [] : [`--${name}`, describe])),
    ...examples.map(([typed]) => `camstate ${typed}`),
  ]);
  assert.equal(
    wanted.filter((text) => !output.includes(text)),
    [],
  );
  assert.not.match(output, "service run");
});

test("systemd takes the units", () => {
  const folder = join(trees[0], "usr/lib/systemd/system");
  const units = readdirSync(folder).filter((name) => name.startsWith("camstate"));
  assert.is(units.length, 6);
  const files = units.map((name) => join(folder, name.replace("@", "@video0")));
  const { output } = tool("systemd-analyze", ["verify", "--man=no", ...files]);
  // This machine's Node.js may be elsewhere.
  assert.is(output.replace(/.*\/usr\/bin\/node is not executable.*\n/g, ""), "");
});

test("one commit always gives the same bytes", () => {
  const [again] = makePackages(folderWith(), "amd64");
  assert.ok(readFileSync(again).equals(readFileSync(amd64)));
});

test.run();
