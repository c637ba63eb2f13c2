// Runs the panel until a signal, and tells a person how to reach it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { hostname, networkInterfaces, userInfo } from "node:os";
import { STATUS } from "../src/apply/status.ts";
import { orUndefined } from "../src/files/errors.ts";
import type { Status, TuneReport } from "../src/generated/types.ts";
import { realEnvironment } from "../src/operations/environment.ts";
import { reported } from "../src/operations/report.ts";
import { warning } from "../src/text/diagnostic.ts";
import { printable, toJson } from "../src/text/escape.ts";
import { shorten } from "../src/text/words.ts";
import { isLoopback } from "../src/tune/http/guards.ts";
import { startPanel, type RunningPanel } from "../src/tune/tune.ts";
import { usageError } from "./command.ts";
import { renderDiagnostics } from "./render/diagnostics.ts";
import { stayResident } from "./resident.ts";
import { stopSignal } from "./signals.ts";
import type { Terminal } from "./terminal.ts";

type Flags = Partial<Record<"file" | "device" | "port" | "host" | "previewUrl", string>> & {
  open: boolean;
  json?: boolean;
};

export async function runPanel(flags: Flags, terminal: Terminal): Promise<Status> {
  const { file, device, json } = flags;
  const { out, err } = terminal;
  const host = flags.host?.replace(/^\[(.*)\]$/, "$1") ?? "127.0.0.1";
  const options = { file, device, host, port: portIn(flags.port), previewUrl: urlIn(flags.previewUrl) };
  const onRequest = await stayResident();
  const { panel, ...report } = await reported("tune", async (diagnostics) => {
    const started = await startPanel({ ...options, onRequest, pageFolder: `${__dirname}/panel` }, realEnvironment());
    diagnostics.push(...started.diagnostics);
    return { panel: started };
  });
  const tell = (url?: string): void => {
    if (json) return out.write(`${toJson({ ...report, url } satisfies TuneReport)}\n`);
    if (url) out.write(`${url}\n`);
    err.write(renderDiagnostics(report.diagnostics, err));
  };
  if (!panel) {
    tell();
    return report.status;
  }

  const signal = stopSignal();
  const url = addressOf(panel, host);
  if (!isLoopback(host)) {
    const summary = "the panel is open to the network, and its traffic is not encrypted";
    report.diagnostics.push(warning("exposed", summary, "Whoever learns the address can watch and set the camera."));
  }
  tell(url);
  const opened = flags.open && hasDesktop() && (await openBrowser(url));
  if (!json) err.write(`${directions(opened, host, panel.port)}\nCtrl-C ends it, and leaves the camera as it is.\n`);
  if (!signal.aborted && out.failure === undefined) await once(signal, "abort");
  await panel.close();
  return out.failure === undefined ? STATUS.done : STATUS.refused;
}

function portIn(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw usageError(`--port takes a number up to 65535, not "${shorten(text)}"`, "For example: --port 8421");
}

function urlIn(text: string | undefined): URL | undefined {
  if (text === undefined) return undefined;
  const url = orUndefined(() => new URL(text));
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  const example = "For example: --preview-url http://localhost:8080/stream";
  throw usageError(`--preview-url takes an http or https address, not "${shorten(text)}"`, example);
}

function bracketed(address: string): string {
  return address.includes(":") ? `[${address}]` : address;
}

/** For "every address", one that another machine can reach. */
function addressOf({ port, token }: RunningPanel, host: string): string {
  const outward = (): string | undefined =>
    Object.values(orUndefined(networkInterfaces) ?? {})
      .flat()
      .find((each) => each?.family === "IPv4" && !each.internal)?.address;
  const name = host === "0.0.0.0" || host === "::" ? (outward() ?? "127.0.0.1") : host;
  return `http://${bracketed(name)}:${port}/?token=${token}`;
}

/** A display that comes through SSH would bring the whole browser over the link, and sudo would run it as root. */
function hasDesktop({ DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION, SUDO_USER } = process.env): boolean {
  return !SSH_CONNECTION && !SUDO_USER && (process.platform === "darwin" || Boolean(DISPLAY || WAYLAND_DISPLAY));
}

function openBrowser(url: string): Promise<boolean> {
  // In a group of its own, so that Ctrl-C does not end the browser too.
  const child = spawn(process.platform === "darwin" ? "open" : "xdg-open", [url], { stdio: "ignore", detached: true });
  child.unref();
  return new Promise((resolve) => child.on("spawn", () => resolve(true)).on("error", () => resolve(false)));
}

function directions(opened: boolean, host: string, port: number): string {
  if (opened) return "The panel is opening in your browser.";
  if (!isLoopback(host)) return "Open that address in a browser.";
  const { SUDO_USER, SSH_CONNECTION = "" } = process.env;
  const [, , machine = hostname(), sshPort = "22"] = SSH_CONNECTION.split(" ");
  const user = SUDO_USER ?? orUndefined(() => userInfo().username) ?? "USER";
  const tunnel = `ssh -L ${port}:${bracketed(host)}:${port} ${sshPort === "22" ? "" : `-p ${sshPort} `}${user}@${machine}`;
  return `Open that address in a browser. From another computer, run this there first:\n  ${printable(tunnel)}`;
}
