import type { Context } from "../apply/context.ts";
import type { Outcome, Work } from "../apply/outcome.ts";
import { interruption } from "../apply/session.ts";
import { transact, Transaction } from "../apply/transaction.ts";
import type { RunReport } from "../generated/types.ts";
import { error } from "../text/diagnostic.ts";
import { runReport } from "./report.ts";

type Works = AsyncIterable<Work> | Iterable<Work>;

async function begin(work: Work, context: Context): Promise<Transaction> {
  const transaction = new Transaction(work, context);
  await transaction.begin();
  return transaction;
}

/** Each file runs on its own, as soon as it comes: a stuck camera holds up no other. */
export async function applyEach(works: Works, context: Context): Promise<Outcome[]> {
  const running: Promise<Outcome>[] = [];
  for await (const work of works) running.push(transact(work, context));
  return Promise.all(running);
}

/** One question covers every file. The devices stay locked until it is answered. */
export async function applyIfConfirmed(
  works: Works,
  context: Context,
  confirm: (report: RunReport) => Promise<boolean>,
): Promise<Outcome[]> {
  const starting: Promise<Transaction>[] = [];
  for await (const work of works) starting.push(begin(work, context));
  const transactions = await Promise.all(starting);
  const { signal } = context;
  const ask = async (): Promise<boolean> =>
    !signal?.aborted &&
    confirm(
      runReport(
        "apply",
        transactions.map((each) => each.outcome()),
      ),
    );
  // A callback that throws has confirmed nothing.
  const kept = !transactions.some(({ isPending }) => isPending) || (await ask().catch(() => false));
  const unconfirmed = error(
    "not-confirmed",
    "the change was not confirmed",
    "To keep it, apply again and press Enter.",
  );
  const objection = signal?.aborted
    ? { ...interruption(signal), detail: unconfirmed.detail }
    : kept
      ? undefined
      : unconfirmed;
  if (!objection) await Promise.all(transactions.map((transaction) => transaction.verifyAgain()));
  return Promise.all(transactions.map((transaction) => transaction.end(objection)));
}
