import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built, COMMAND } from "../support/cli.ts";
import { fileWith, folderWith, RECORDED_WEBCAM } from "../support/files.ts";
import { schemaValidator } from "../support/reports.ts";
import { closeAfterEach, panelWith, until } from "./support.ts";

closeAfterEach(test);

/** Runs the built command on a recorded device while `use` does, and then sends Ctrl-C. */
async function during(words, environment, use = async (_line, _opened) => {}) {
  const folder = folderWith({ "xdg-open": '#!/bin/sh\necho "$1" >"$0.url"\n' });
  chmodSync(join(folder, "xdg-open"), 0o755);
  const env = { PATH: folder, HOME: folder, ...environment };
  const child = spawn(process.execPath, [COMMAND, "tune", "-d", RECORDED_WEBCAM, ...words], { env });
  const [output, ended] = [{ stdout: "", stderr: "" }, once(child, "close")];
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (output[name] += chunk));
  const opened = () => existsSync(`${folder}/xdg-open.url`) && readFileSync(`${folder}/xdg-open.url`, "utf8").trim();
  try {
    await until("the address", () => output.stdout.includes("\n") || child.exitCode !== null);
    await use(output.stdout.split("\n")[0], opened);
  } finally {
    child.kill("SIGINT");
  }
  assert.equal(await ended, [0, null], output.stderr);
  return { ...output, opened: opened() };
}

test("it prints its address first, and over SSH the tunnel to use", async () => {
  const ssh = { SSH_CONNECTION: "192.0.2.1 50000 192.0.2.7 2222", SUDO_USER: "pi", DISPLAY: "localhost:10.0" };
  const { stdout, stderr, opened } = await during([], ssh, async (url) => {
    assert.match(await (await fetch(url)).text(), "<title>camstate tune</title>");
    assert.is((await fetch(url.replace("/?", "/api/frame?"))).status, 503);
  });
  const [, port] = /^http:\/\/127\.0\.0\.1:(\d+)\/\?token=[\da-f]{32}\n$/.exec(stdout);
  assert.match(stderr, `ssh -L ${port}:127.0.0.1:${port} -p 2222 pi@192.0.2.7\n`);
  assert.not(opened);
});

test("it opens a desktop's browser, unless told not to or under sudo", async () => {
  await during([], { DISPLAY: ":0" }, (url, opened) => until("the browser", () => opened() === url));
  for (const { stderr, opened } of [
    await during(["--no-open"], { DISPLAY: ":0" }),
    await during([], { DISPLAY: ":0", SUDO_USER: "pi" }),
  ]) {
    assert.equal([opened, /opening/.test(stderr)], [false, false]);
  }
});

test("with --json the address is in one line of the published schema", async () => {
  const report = JSON.parse((await during(["--json"], {})).stdout);
  assert.ok((await schemaValidator("report"))(report));
  assert.match(report.url, /^http:.*token=/);
});

test("what would spoil the tuning is refused before it starts", async () => {
  const { port } = await panelWith();
  for (const [words, status, message] of [
    [["--port", "http"], 1, /--port takes a number/],
    [["--port", String(port)], 1, /another program uses it/],
    [["--preview-url", "localhost:8080"], 1, /takes an http or https address/],
    [[fileWith("controls:\n  [\n")], 1, /desk\.yaml:\d/],
    [[join(folderWith(), "no/desk.yaml")], 1, /cannot write/],
    [[fileWith('match: { usb: "1234:5678" }\ncontrols: {}\n')], 3, /no device matches/],
  ]) {
    const result = built(["tune", "-d", RECORDED_WEBCAM, ...words], { timeout: 60_000 });
    assert.equal([result.status, result.stdout], [status, ""], result.stderr);
    assert.match(result.stderr, message);
  }
});

test.run();
