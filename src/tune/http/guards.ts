// Who may ask, and how much.
import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { error, Refusal } from "../../text/diagnostic.ts";
import { LIMITS } from "../../text/limits.ts";

export const MOST_CONNECTIONS = 64;
export const LARGEST_BODY_BYTES = 256 * 1024;
const LOOPBACK = /^(?:localhost|127(?:\.\d{1,3}){3}|::1)$/i;

/** A refusal of the request itself, before any camera is involved. */
export class BadRequest extends Refusal {
  readonly httpStatus: number;

  constructor(httpStatus: number, summary: string, fix?: string) {
    super(error("bad-request", summary, fix));
    this.httpStatus = httpStatus;
  }
}

export function isLoopback(address: string): boolean {
  return LOOPBACK.test(address);
}

/**
 * Another site can point its own name at this machine, and then call the panel as its own origin. So a name must be one
 * of this machine's. The port is not compared, since a tunnel may use another.
 */
export function checkSender({ headers: { host = "", origin } }: IncomingMessage, listening: string): void {
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d{1,5})?$/i.exec(host) ?? [];
  if (!isOwnName((bracketed ?? plain ?? "").toLowerCase(), listening)) {
    throw new BadRequest(403, "the Host header does not name this machine", "Use the address that tune printed.");
  }
  if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`) {
    throw new BadRequest(403, "the request comes from another site's page");
  }
}

/** No site can make an IP address its own, and a container or a router may give this machine one that it does not know. */
function isOwnName(name: string, listening: string): boolean {
  if (isLoopback(name) || isLoopback(listening)) return isLoopback(name);
  return isIP(name) !== 0 || [listening, hostname(), `${hostname()}.local`].some((own) => own.toLowerCase() === name);
}

export function checkToken({ headers }: IncomingMessage, query: URLSearchParams, token: string): void {
  const given = Buffer.from(/^Bearer (.*)$/i.exec(headers.authorization ?? "")?.[1] ?? query.get("token") ?? "");
  if (given.length === token.length && timingSafeEqual(given, Buffer.from(token))) return;
  const fix = "Each run of camstate tune has a new one. Open the whole address that it printed.";
  throw new BadRequest(401, "the token is missing or wrong", fix);
}

/** An empty body is an empty object. */
export async function readBody(request: IncomingMessage): Promise<Record<string, unknown>> {
  const text = await new Promise<string>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= LARGEST_BODY_BYTES) chunks.push(chunk);
      else reject(new BadRequest(413, `the body is larger than ${LARGEST_BODY_BYTES / 1024} KiB`));
    });
    request.on("end", () => resolve(Buffer.concat(chunks).toString()));
    request.on("error", () => reject(new BadRequest(400, "the body was cut short")));
  });
  const body = parsed(text || "{}");
  if (isObject(body) && !nestsDeeper(body, LIMITS.nesting)) return body;
  throw new BadRequest(
    400,
    "the body is not a JSON object of settings",
    'For example: {"controls": {"brightness": 140}}',
  );
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function nestsDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((part) => nestsDeeper(part, levels - 1));
}
