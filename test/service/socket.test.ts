// The process that serves the devices' units, with the units' own shell line as its client.
import { rejects } from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { renameSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { serveDeviceUnits } from "../../src/service/socket.ts";
import { ASK_ARRIVALS } from "../../src/service/units.ts";
import { folderWith } from "./support.ts";

function serve(onRequest, lingerMs = 600_000, nodeFolder = folderWith()) {
  const [path, stop] = [join(folderWith(), "socket"), new AbortController()];
  const ended = serveDeviceUnits({ signal: stop.signal, onRequest, log() {}, address: { path }, nodeFolder, lingerMs });
  return { path, ended, stop: () => (stop.abort("SIGTERM"), ended) };
}

/** As systemd starts camstate@NAME.service. */
async function startUnit(path, name) {
  const socket = connect(path).pause();
  await once(socket, "connect");
  const shell = spawn("sh", ["-c", ASK_ARRIVALS, "camstate", name]);
  shell.stdout.pipe(socket).on("error", () => {});
  socket.pipe(shell.stdin).on("error", () => {});
  const result = Promise.all([once(shell, "close"), text(shell.stderr)]).then(([[status], log]) => ({ status, log }));
  return { result, stop: () => shell.kill() };
}

function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

test("each unit gets its own log and status, and a slow camera delays no other", async () => {
  const slow = gate();
  const server = serve(async ({ name, log }) => {
    if (name === "video0") await slow;
    log(`<3>about ${name}\n`);
    return name === "video0" ? 4 : 0;
  });
  const [first, second] = [await startUnit(server.path, "video0"), await startUnit(server.path, "video2")];
  assert.equal(await second.result, { status: 0, log: "<3>about video2\n" });
  slow.open();
  assert.equal(await first.result, { status: 4, log: "<3>about video0\n" });
  await server.stop();
});

test("a log line stays text, and is never taken for the status", async () => {
  const lines = "0\n\n  $(exit 9) `exit 9` \\n %s *\n-n\n";
  const server = serve(async ({ log }) => (log(lines), 1));
  assert.equal(await (await startUnit(server.path, "video0")).result, { status: 1, log: lines });
  await server.stop();
});

test("a unit that gets no answer fails, and says where to look", async () => {
  const server = serve(async () => 0);
  const { status, log } = await (await startUnit(server.path, "v".repeat(300))).result;
  assert.is(status, 5);
  assert.match(log, "journalctl -u camstate-arrivals.service");
  await server.stop();
});

test("stopping a unit interrupts its own work alone, and stopping the process waits for the rest", async () => {
  const [begun, interrupted] = [{ a: gate(), b: gate() }, []];
  const first = gate();
  const server = serve(async ({ name, signal }) => {
    begun[name].open();
    await once(signal, "abort");
    interrupted.push(name);
    first.open();
    return 4;
  });
  const [a, b] = [await startUnit(server.path, "a"), await startUnit(server.path, "b")];
  await Promise.all([begun.a, begun.b]);
  a.stop();
  await first;
  assert.equal(interrupted, ["a"]);
  await server.stop();
  assert.equal([interrupted, (await b.result).status], [["a", "b"], 4]);
});

test("a node that is replaced while its unit is ending is served again, and no other", async () => {
  const nodes = folderWith({ video0: "", video2: "", video4: "", replugged: "" });
  const served = [];
  const server = serve(async ({ name }) => (served.push(name), 0), 100, nodes);
  const ending = [0, 1, 2].map(() => connect(server.path));
  await Promise.all(ending.map((socket, at) => (socket.write(`video${2 * at}\n`), once(socket, "data"))));
  renameSync(join(nodes, "replugged"), join(nodes, "video0"));
  rmSync(join(nodes, "video2"));
  for (const socket of ending) socket.destroy();
  await server.ended;
  assert.equal(served.toSorted(), ["video0", "video0", "video2", "video4"]);
});

test("it ends by itself when no request comes", async () => {
  assert.is(await serve(async () => 0, 1).ended, 0);
});

test("started by hand, it says what to run instead", async () => {
  const options = { signal: new AbortController().signal, onRequest: async () => 0, address: { fd: 9999 } };
  await rejects(serveDeviceUnits(options), /no socket to serve/);
});

test.run();
