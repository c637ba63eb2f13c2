import { cpSync } from "node:fs";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, folderWith } from "../support/files.ts";

const lacks = (library, version) =>
  `/lib/arm-linux-gnueabihf/${library}: version \`${version}' not found (required by /opt/koffi.node)`;

/** Runs the built command as on another machine, whose koffi fails with this message. */
function devicesOn({ arch = "arm", processor = "armv7l", glibc }, failure) {
  const folder = folderWith({
    "node_modules/koffi/index.js": failure ? `throw new Error(${JSON.stringify(failure)});` : "process.abort();",
    "machine.cjs": `
      Object.defineProperties(process, { platform: { value: "linux" }, arch: { value: "${arch}" } });
      require("node:os").machine = () => "${processor}";
      process.report.getReport = () => (${JSON.stringify({ header: { glibcVersionRuntime: glibc } })});`,
  });
  for (const name of ["camstate.cjs", "cli.cjs"]) cpSync(`${ROOT}dist/${name}`, join(folder, name));
  const words = ["--require", "./machine.cjs", "camstate.cjs", "devices"];
  const { status, stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
  assert.is(status, 1, stderr);
  assert.match(stderr, "Recorded devices work everywhere");
  return stderr;
}

for (const [machine, failure, cause] of [
  [{ processor: "armv6l", glibc: "2.36" }, undefined, "needs an ARMv7 processor, and this one is ARMv6"],
  [{ glibc: "2.31" }, lacks("libstdc++.so.6", "GLIBCXX_3.4.30"), "needs glibc 2.34, and this system has 2.31"],
  [{ glibc: "2.35" }, lacks("libstdc++.so.6", "GLIBCXX_3.4.30"), "needs GLIBCXX 3.4.30"],
  [{}, "Error relocating koffi.node: __isoc23_strtol: symbol not found", "no 32-bit ARM build for musl"],
  [{ glibc: "2.36" }, "The ARM32 prebuild only supports the hard-float ABI (armhf)", "soft-float"],
  [{ arch: "x64", glibc: "2.17" }, "libc.musl-x86_64.so.1: cannot open shared object file", "needs glibc 2.25"],
]) {
  test(`koffi's failure names its cause: ${cause}`, () => {
    const message = devicesOn(machine, failure);
    assert.match(message, cause);
    assert.not.match(message, "again");
  });
}

test("on a machine that koffi supports, the fix is to install again", () => {
  const missing = devicesOn({ processor: "aarch64", glibc: "2.36" }, "Cannot find the native Koffi module\nat here");
  assert.match(missing, /native Koffi module\n +Install camstate again/);
  const damaged = devicesOn({ arch: "x64", glibc: "2.36" }, "libc.musl-x86_64.so.1: cannot open shared object file");
  assert.match(damaged, /binary for glibc[^]*Install camstate again/);
});

test.run();
