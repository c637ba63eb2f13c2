// One process for all the devices that appear together. Each device's unit connects and sends its node's name on one
// line. The answer is the unit's log, with a colon before each line, and then its exit status.
import { setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { STATUS } from "../apply/status.ts";
import { reasonOf } from "../files/errors.ts";
import type { Status } from "../generated/types.ts";
import { error, Refusal } from "../text/diagnostic.ts";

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
  address?: { fd: number } | { path: string };
  lingerMs?: number;
}

/** Serves all requests at once, so that a slow camera delays no other. Resolves when no more come. */
export function serveDeviceUnits(options: ServeOptions): Promise<Status> {
  const { signal, address = FROM_SYSTEMD, lingerMs = LINGER_MS } = options;
  setMaxListeners(0, signal);
  return new Promise((resolve, reject) => {
    let unanswered = 0;
    let timer: NodeJS.Timeout | undefined;
    const stop = (): void => {
      clearTimeout(timer);
      server.close();
      if (unanswered === 0) resolve(STATUS.done);
    };
    const linger = (): void => {
      if (!server.listening || signal.aborted) stop();
      else timer = setTimeout(() => (existsSync(UDEV_QUEUE) ? linger() : stop()), lingerMs);
    };
    const server = createServer((socket) => {
      clearTimeout(timer);
      unanswered++;
      void answer(socket, options).finally(() => --unanswered === 0 && linger());
    });
    server.on("error", (thrown) => {
      const fix = "Only systemd starts this task. To apply a device's profile, run: camstate apply /etc/camstate";
      reject(new Refusal(error("usage", `there is no socket to serve: ${reasonOf(thrown)}`, fix)));
    });
    signal.addEventListener("abort", stop, { once: true });
    server.listen(address, linger);
  });
}

async function answer(socket: Socket, { signal, onRequest }: ServeOptions): Promise<void> {
  const stopped = new AbortController();
  const abort = (): void => stopped.abort(signal.reason ?? "SIGTERM");
  // A close follows each error.
  socket.on("error", () => {}).once("close", abort);
  signal.addEventListener("abort", abort);
  const name = await firstLine(socket, stopped.signal);
  if (name !== undefined) {
    const log = (text: string): void => void socket.write(text.replace(/[^\n]*\n/g, ":$&"));
    socket.write(`${await onRequest({ name, signal: stopped.signal, log })}\n`);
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
