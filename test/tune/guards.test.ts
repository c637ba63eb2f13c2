import { once } from "node:events";
import { connect } from "node:net";
import { hostname } from "node:os";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkSender, LARGEST_BODY_BYTES, MOST_CONNECTIONS } from "../../src/tune/http/guards.ts";
import { ROUTES } from "../../src/tune/http/routes.ts";
import { ask, closeAfterEach, panelWith, until } from "./support.ts";

closeAfterEach(test);
const body = JSON.stringify({ controls: { brightness: 1 } });

test("the page and every route need the token, which is new for each run", async () => {
  const [{ port, token, firmware }, other] = [await panelWith(), await panelWith()];
  for (const [path, { method }] of [...ROUTES, ["/", { method: "GET" }]]) {
    for (const wrong of ["", "?token=", `?token=${other.token}`, `?token=${token}0`, `?token=${"%C3%A9".repeat(32)}`]) {
      const { code, bytes } = await ask(port, path + wrong, method === "POST" ? { body } : {});
      assert.is(code, 401, path + wrong);
      assert.not.match(String(bytes), /Webcam|brightness/i);
    }
  }
  assert.equal(firmware.writes, []);
  assert.is((await ask(port, `/api/set?token=${token}`, { body })).code, 200);
  assert.equal(firmware.writes, [["Brightness", 1]]);
});

test("a wrong Host or Origin is refused, even with the token", async () => {
  const { send, port, firmware } = await panelWith();
  const hosts = ["panel.example", `127.0.0.1.example:${port}`, "localhost.example", "192.0.2.1", "a@localhost"];
  const origins = ["http://panel.example", "null", "http://127.0.0.1:1", `http://localhost:${port}`];
  for (const headers of [...hosts.map((host) => ({ host })), ...origins.map((origin) => ({ origin }))]) {
    assert.is((await send("/api/set", { body, headers })).code, 403, JSON.stringify(headers));
  }
  assert.equal(firmware.writes, []);
  for (const host of [`127.0.0.1:${port}`, "localhost:9000", "[::1]:9000"]) {
    assert.is((await send("/api/state", { headers: { host, origin: `http://${host}` } })).code, 200, host);
  }
});

test("on the network, addresses and the machine's own names are a Host too", () => {
  const check = (host) => () => checkSender({ headers: { host } }, "0.0.0.0");
  for (const host of ["192.0.2.1:8421", "[2001:db8::1]", `${hostname()}.local:8421`]) assert.not.throws(check(host));
  for (const host of ["panel.example", `${hostname()}.example`, ""]) assert.throws(check(host), /Host/);
});

test("an oversized or malformed body writes nothing, and the server goes on", async () => {
  const { send, firmware } = await panelWith();
  assert.is((await send("/api/set", { body: body.padEnd(LARGEST_BODY_BYTES + 1) })).code, 413);
  const deep = `{"controls":{"brightness":${"[".repeat(50_000)}${"]".repeat(50_000)}}}`;
  const foreign = ['{"extends":"base.yaml"}', '{"vendor_controls":{}}', '{"stream":{"optional":true}}'];
  for (const text of ["{", "[]", "null", "\xff", '{"controls":[1]}', '{"controls":null}', deep, ...foreign]) {
    assert.is((await send("/api/set", { body: text })).code, 400, text.slice(0, 40));
  }
  for (const value of ["null", "{}", "[]", '"many"', "1e400", "999", '{"index":[]}']) {
    const { code, json } = await send("/api/set", { body: `{"controls":{"contrast":1,"brightness":${value}}}` });
    assert.equal([code, json.status], [409, 1], value);
  }
  assert.is((await send("/api/compare", { body: "{}" })).code, 400);
  assert.equal(firmware.writes, []);
  assert.is((await send("/api/set", { body: body.padEnd(LARGEST_BODY_BYTES) })).code, 200);
});

test("a GET changes nothing, and no path leads to another file", async () => {
  const { send } = await panelWith();
  assert.is((await send("/api/save")).code, 405);
  for (const path of ["/../cli.cjs", "/%2e%2e/cli.cjs", "//panel.js", "/api/state?camera=9"]) {
    assert.is((await send(path)).code, 404, path);
  }
});

test("connections past the limit are dropped, and others are served once those end", async () => {
  const { send, port } = await panelWith();
  const sockets = Array.from({ length: MOST_CONNECTIONS }, () => connect(port, "127.0.0.1"));
  await Promise.all(sockets.map((socket) => once(socket, "connect")));
  const isServed = () => send("/api/state").then(Boolean, () => false);
  assert.not(await isServed());
  for (const socket of sockets) socket.destroy();
  await until("an answer", isServed);
});

test("the page comes with a strict policy, and names no other server", async () => {
  const { send } = await panelWith();
  const { headers, bytes } = await send("/");
  assert.match(headers["content-security-policy"], /^default-src 'none';.* frame-ancestors 'none'$/);
  assert.not.match(headers["content-security-policy"], /unsafe|\*|data:|http/);
  assert.is(headers["referrer-policy"], "no-referrer");
  assert.not.match(`${bytes}${(await send("/panel.css")).bytes}`, /\/\/\w/);
});

test.run();
