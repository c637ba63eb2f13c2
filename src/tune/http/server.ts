import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { STATUS } from "../../apply/status.ts";
import { codeOf, reasonOf } from "../../files/errors.ts";
import { error, internalError, Refusal } from "../../text/diagnostic.ts";
import { shorten } from "../../text/words.ts";
import type { Cameras } from "../cameras.ts";
import { BadRequest, checkSender, checkToken, MOST_CONNECTIONS } from "./guards.ts";
import { ROUTES, sendJson } from "./routes.ts";

export interface ServerOptions {
  host: string;
  /** By default the usual port, or any other when that is taken. */
  port: number | undefined;
  token: string;
  /** Where the built page is. */
  pageFolder: string;
  onRequest?(): void;
}

const USUAL_PORT = 8421;
const [REQUEST_MS, IDLE_MS] = [10_000, 60_000];

/** These are the same in every copy of camstate, so only the first needs the token. */
const PAGE = new Map([
  ["/", ["index.html", "text/html; charset=utf-8"]],
  ["/panel.js", ["panel.js", "text/javascript; charset=utf-8"]],
  ["/panel.css", ["panel.css", "text/css; charset=utf-8"]],
  ["/icon.svg", ["icon.svg", "image/svg+xml"]],
]);

const HEADERS = Object.entries({
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
});

/** Throws Refusal when it cannot listen. */
export async function serve(cameras: Cameras, options: ServerOptions): Promise<{ port: number; close(): void }> {
  const limits = { requestTimeout: REQUEST_MS, connectionsCheckingInterval: REQUEST_MS / 2 };
  const server = createServer(limits, (request, response) => {
    options.onRequest?.();
    for (const [name, value] of HEADERS) response.setHeader(name, value);
    answer(request, response, cameras, options).catch((thrown: unknown) => fail(thrown, request, response));
  });
  server.maxConnections = MOST_CONNECTIONS;
  server.timeout = IDLE_MS;
  await listen(server, options.host, options.port);
  // Running out of descriptors loses one connection, and must not end the run.
  server.on("error", () => {});
  const close = (): void => {
    // On Node.js 18 this returns nothing, whatever its type says.
    server.close();
    server.closeAllConnections();
  };
  return { port: (server.address() as AddressInfo).port, close };
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  cameras: Cameras,
  { host, token, pageFolder }: ServerOptions,
): Promise<void> {
  checkSender(request, host);
  const [path = "", search] = (request.url ?? "").split("?", 2);
  const query = new URLSearchParams(search);
  const [file, type] = PAGE.get(path) ?? [];
  if (!file || path === "/") checkToken(request, query, token);
  const route = ROUTES.get(path);
  const method = file ? "GET" : route?.method;
  if (!method) throw new BadRequest(404, `there is no route ${shorten(path)}`);
  if (request.method !== method) {
    response.setHeader("allow", method);
    throw new BadRequest(405, `${path} takes ${method}`);
  }
  if (!route) {
    const bytes = await readFile(join(pageFolder, file ?? ""));
    return void response.writeHead(200, { "content-type": type }).end(bytes);
  }
  const panel = cameras.find(query.get("camera") ?? undefined);
  if (!panel) throw new BadRequest(404, "there is no such camera", "/api/state lists the cameras' IDs.");
  const after = query.get("after");
  await route.handle({ request, response, cameras, panel, after: after ? Number(after) : undefined });
}

function fail(thrown: unknown, request: IncomingMessage, response: ServerResponse): void {
  if (response.headersSent) return void response.destroy();
  const diagnostics = thrown instanceof Refusal ? thrown.diagnostics : [internalError(thrown)];
  const httpStatus = thrown instanceof BadRequest ? thrown.httpStatus : thrown instanceof Refusal ? 503 : 500;
  // The rest of a body is not worth reading, and a stranger gets no connection to keep.
  if (thrown instanceof BadRequest) response.setHeader("connection", "close");
  if (!request.headers.accept?.includes("text/html")) {
    return sendJson(response, httpStatus, { status: STATUS.refused, diagnostics });
  }
  const text = diagnostics.map(({ summary, detail = "" }) => `camstate tune: ${summary}.\n${detail}\n`).join("");
  response.writeHead(httpStatus, { "content-type": "text/plain; charset=utf-8" }).end(text);
}

async function listen(server: Server, host: string, port: number | undefined): Promise<void> {
  const failure = await new Promise<Error | undefined>((resolve) => {
    server.once("error", resolve).listen(port ?? USUAL_PORT, host, () => resolve(undefined));
  });
  if (!failure) return;
  const code = codeOf(failure);
  if (code === "EADDRINUSE" && port === undefined) return listen(server, host, 0);
  const [reason, fix] = LISTEN_PROBLEMS[code ?? ""] ?? [reasonOf(failure), HOST_FIX];
  throw new Refusal(
    error("cannot-listen", `cannot listen on port ${port ?? USUAL_PORT} of ${shorten(host)}: ${reason}`, fix),
  );
}

const HOST_FIX = "--host takes an address of this machine, or 0.0.0.0 for all of them.";
const LISTEN_PROBLEMS: Record<string, [string, string]> = {
  EADDRINUSE: ["another program uses it", "Choose another with --port, or leave --port out to get a free one."],
  EACCES: ["permission denied", "Choose a port above 1023."],
  EADDRNOTAVAIL: ["this machine has no such address", HOST_FIX],
  ENOTFOUND: ["that name is not known", HOST_FIX],
};
