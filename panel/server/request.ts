import type { Answer } from "../../src/tune/api.ts";

const TOKEN = new URLSearchParams(location.search).get("token") ?? "";

/** The address is relative, so the page also works under a reverse proxy's prefix. */
export function request(route: string, query: Record<string, string>, init: RequestInit = {}): Promise<Response> {
  const headers = { authorization: `Bearer ${encodeURIComponent(TOKEN)}`, "content-type": "application/json" };
  return fetch(`api/${route}?${new URLSearchParams(query)}`, { ...init, headers, cache: "no-store" });
}

/** Never throws: a lost server is an answer too. */
export async function post(route: string, camera: string, body: object = {}): Promise<Answer> {
  try {
    const response = await request(route, { camera }, { method: "POST", body: JSON.stringify(body) });
    return (await response.json()) as Answer;
  } catch {
    return { status: 1, diagnostics: [{ severity: "error", code: "no-server", summary: "the server did not answer" }] };
  }
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Aborts with `signal`, or after a time. A tunnel that has died answers nothing, not even with an error. */
export async function withDeadline<T>(
  signal: AbortSignal,
  milliseconds: number,
  task: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, milliseconds);
  signal.addEventListener("abort", abort);
  try {
    return await task(controller.signal);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", abort);
  }
}
