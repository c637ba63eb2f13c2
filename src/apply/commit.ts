import type { RunReport } from "../generated/types.ts";
import { error } from "../text/diagnostic.ts";
import { runReport, type Outcome } from "./outcome.ts";
import { interruption } from "./session.ts";
import { Transaction } from "./transaction.ts";

/** A file that needs no transaction has its outcome at once. */
export type Pending = Transaction | Outcome;
type Files = AsyncIterable<Pending> | Iterable<Pending>;

/** Each file runs on its own, as soon as it comes: a stuck camera holds up no other. */
export async function commitEach(files: Files): Promise<Outcome[]> {
  const commit = async (file: Pending): Promise<Outcome> =>
    file instanceof Transaction ? (await file.begin()).end() : file;
  const running: Promise<Outcome>[] = [];
  for await (const file of files) running.push(commit(file));
  return Promise.all(running);
}

/** One question covers every file. The devices stay locked until it is answered. */
export async function commitIfConfirmed(
  files: Files,
  confirm: (report: RunReport) => Promise<boolean>,
  signal: AbortSignal | undefined,
): Promise<Outcome[]> {
  const starting: Promise<Pending>[] = [];
  for await (const file of files) starting.push(file instanceof Transaction ? file.begin() : Promise.resolve(file));
  const begun = await Promise.all(starting);
  const soFar = begun.map((file) => (file instanceof Transaction ? file.outcome() : file));
  const ask = async (): Promise<boolean> => !signal?.aborted && confirm(runReport("apply", soFar));
  // A callback that throws has confirmed nothing.
  const kept = !begun.some((file) => file instanceof Transaction && file.isPending) || (await ask().catch(() => false));
  const fix = "To keep it, apply again and press Enter.";
  const unconfirmed = kept ? undefined : error("not-confirmed", "the change was not confirmed", fix);
  const objection = signal?.aborted ? { ...interruption(signal), detail: fix } : unconfirmed;
  return Promise.all(begun.map(async (file) => (file instanceof Transaction ? file.endAfterPause(objection) : file)));
}
