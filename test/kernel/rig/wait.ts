import { setTimeout as sleep } from "node:timers/promises";

/** Generous, because the guest's CPU is emulated: a timeout should mean stuck, never slow. */
export const DEFAULT_TIMEOUT_MS = 180_000;
const POLL_MS = 5;

export interface WaitOptions {
  timeoutMs?: number;
}

/** Settles as `work` does, or rejects with `failure()` when the time is up. */
export async function within<T>(timeoutMs: number, work: Promise<T>, failure: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(failure()), timeoutMs);
  });
  try {
    return await Promise.race([work, expiry]);
  } finally {
    clearTimeout(timer);
  }
}

/** Resolves with the first defined result of `probe`, or rejects with `failure()` when the time is up. */
export async function poll<T>(timeoutMs: number, probe: () => T | undefined, failure: () => Error): Promise<T> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    const result = probe();
    if (result !== undefined) return result;
    if (performance.now() > deadline) throw failure();
    await sleep(POLL_MS);
  }
}
