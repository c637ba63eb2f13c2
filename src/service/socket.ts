// One process for all the devices that appear together. Each device's unit connects and sends its node's name on one
// line. The answer is the unit's log, with a colon before each line, and then its exit status.
import { once, setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { STATUS } from "../apply/status.ts";
import { reasonOf } from "../files/errors.ts";
import type { Status } from "../generated/types.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import { Replugs } from "./replugs.ts";

/** Drivers load one after another at boot. To wait for the next costs less than to start Node.js again. */
const LINGER_MS = 5000;
/** It exists while udev has events to handle. */
const UDEV_QUEUE = "/run/udev/queue";
/** The first descriptor of sd_listen_fds(3). */
const FROM_SYSTEMD = { fd: 3 };
const LONGEST_NAME = 255;

export interface DeviceRequest {
  /** Such as video0. */
  name: string;
  /** Aborts when the device's unit is stopped, or this process is. */
  signal: AbortSignal;
  /** Adds whole lines to the log of the device's unit. */
  log(text: string): void;
}

export interface ServeOptions {
  signal: AbortSignal;
  /** It must not reject. */
  onRequest(request: DeviceRequest): Promise<Status>;
  /** For a device that no unit asked about. */
  log(text: string): void;
  address?: { fd: number } | { path: string };
  nodeFolder?: string;
  lingerMs?: number;
}

/** Serves all requests at once, so that a slow camera delays no other. Resolves when no more come. */
export function serveDeviceUnits(options: ServeOptions): Promise<Status> {
  const { signal, address = FROM_SYSTEMD, nodeFolder = "/dev", lingerMs = LINGER_MS } = options;
  const replugs = new Replugs(nodeFolder);
  const serve = (request: DeviceRequest): Promise<Status> =>
    replugs.after(request.name, () => options.onRequest(request));
  setMaxListeners(0, signal);
  return new Promise((resolve, reject) => {
    let busy = 0;
    let timer: NodeJS.Timeout | undefined;
    const stayFor = (task: Promise<unknown>): void => {
      clearTimeout(timer);
      busy++;
      void task.finally(() => --busy === 0 && linger());
    };
    const stop = (): void => {
      clearTimeout(timer);
      server.close();
      if (busy === 0) resolve(STATUS.done);
    };
    const linger = (): void => {
      if (!server.listening || signal.aborted) stop();
      else timer = setTimeout(finish, lingerMs);
    };
    const finish = (): void => {
      if (existsSync(UDEV_QUEUE)) return linger();
      for (const name of replugs.missed()) stayFor(serve({ name, signal, log: options.log }));
      if (busy === 0) stop();
    };
    const server = createServer((socket) => stayFor(answer(socket, signal, serve)));
    server.on("error", (thrown) => {
      const fix = "Only systemd starts this task. To apply a device's profile, run: camstate apply /etc/camstate";
      reject(new Refusal(error("usage", `there is no socket to serve: ${reasonOf(thrown)}`, fix)));
    });
    signal.addEventListener("abort", stop, { once: true });
    server.listen(address, linger);
  });
}

/** Resolves once the unit's process has ended, or this one is stopping. */
async function answer(socket: Socket, signal: AbortSignal, serve: ServeOptions["onRequest"]): Promise<void> {
  const stopped = new AbortController();
  const abort = (): void => stopped.abort(signal.reason ?? "SIGTERM");
  // A close follows each error.
  socket.on("error", () => {}).once("close", abort);
  signal.addEventListener("abort", abort);
  const name = await firstLine(socket, stopped.signal);
  if (name !== undefined) {
    const log = (text: string): void => void socket.write(text.replace(/[^\n]*\n/g, ":$&"));
    socket.write(`${await serve({ name, signal: stopped.signal, log })}\n`);
    if (!stopped.signal.aborted) await once(stopped.signal, "abort");
  }
  signal.removeEventListener("abort", abort);
  socket.destroySoon();
}

function firstLine(socket: Socket, signal: AbortSignal): Promise<string | undefined> {
  return new Promise((resolve) => {
    let text = "";
    signal.addEventListener("abort", () => resolve(undefined));
    socket.setEncoding("utf8").on("data", (more: string) => {
      text = (text + more).slice(0, LONGEST_NAME + 1);
      if (text.includes("\n")) resolve(text.slice(0, text.indexOf("\n")));
      else if (text.length > LONGEST_NAME) resolve(undefined);
    });
  });
}
