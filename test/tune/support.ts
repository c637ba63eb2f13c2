// A panel's server in this process, on a fake machine.
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import type { Test } from "uvu";
import { startPanel } from "../../src/tune/tune.ts";
import { ROOT } from "../support/files.ts";
import { machineWith } from "../support/machine.ts";
import { plugCamera } from "../vendor/units.ts";

const running = new Set<() => Promise<void>>();

/** Also after a failed test, whose server would keep the process alive. */
export function closeAfterEach(test: Test): void {
  test.after.each(async () => void (await Promise.all([...running].map((close) => close()))));
}

/** `plugged` is what `FakeMachine.plug` takes, with extension `units` or without. */
export async function panelWith(options = {}, plugged = {}) {
  const { machine, driver, firmware } = plugged.units ? plugCamera(plugged) : machineWith(plugged);
  const settings = { host: "127.0.0.1", port: 0, pageFolder: `${ROOT}dist/panel`, ...options };
  const panel = await startPanel(settings, machine.environment);
  const close = async () => void (running.delete(close) && (await panel.close()));
  running.add(close);
  const { port, token } = panel;
  const send = (path, { headers, ...rest } = {}) =>
    ask(port, path, { ...rest, headers: { authorization: `Bearer ${token}`, ...headers } });
  return {
    machine,
    driver,
    firmware,
    port,
    token,
    send,
    close,
    url: `http://127.0.0.1:${port}/?token=${token}`,
    state: async (query = "") => (await send(`/api/state?${query}`)).json,
    post: async (route, body = {}) => (await send(`/api/${route}`, { body: JSON.stringify(body) })).json,
  };
}

/** With a body, it is a POST. Unlike fetch, this sends any Host. */
export function ask(port, path, { body, headers, method = body === undefined ? "GET" : "POST" } = {}) {
  return new Promise((resolve, reject) => {
    const sent = request({ host: "127.0.0.1", port, path, method, headers, agent: false }, async (response) => {
      const bytes = Buffer.concat(await response.toArray());
      const isJson = response.headers["content-type"]?.startsWith("application/json");
      resolve({ code: response.statusCode, headers: response.headers, bytes, json: isJson && JSON.parse(bytes) });
    });
    sent.on("error", reject).end(body);
  });
}

export async function until(what, probe) {
  for (const end = performance.now() + 60_000; !(await probe()); await sleep(20)) {
    if (performance.now() > end) throw new Error(`Never saw ${what}`);
  }
}

export const linesOf = ({ camera }) => camera.unsaved.lines.map(({ mark, text }) => `${mark} ${text.trim()}`);
export const controlOf = ({ camera }, key) => camera.controls.find((control) => control.key === key);
