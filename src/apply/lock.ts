import { error, PassingRefusal } from "../text/diagnostic.ts";
import { tellWait } from "./context.ts";
import type { Session } from "./session.ts";

const LOCK_WAIT_MS = 20_000;
/** A blocking flock could be neither bounded nor interrupted. */
const RETRY_MS = 50;

/** Throws Refusal when the wait runs out or is interrupted. */
export async function lock(session: Session): Promise<void> {
  const { device, label, context } = session;
  if (device.tryLock()) return;
  tellWait(context, `Waiting for another camstate to finish with ${label}, which it has locked...`);
  const deadline = context.clock.now() + LOCK_WAIT_MS;
  while (context.clock.now() < deadline) {
    await context.clock.sleep(RETRY_MS);
    session.checkpoint();
    if (device.tryLock()) return;
  }
  const summary = `${label} is still locked by another process after ${LOCK_WAIT_MS / 1000} s`;
  throw new PassingRefusal(
    error("locked", summary, "lslocks shows which process holds it. Try again when that has ended."),
  );
}
