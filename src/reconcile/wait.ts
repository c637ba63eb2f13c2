import { dirname } from "node:path";
import type { Pending } from "../apply/commit.ts";
import { tellWait } from "../apply/context.ts";
import { outcomeOf, untouched } from "../apply/outcome.ts";
import { interruption } from "../apply/session.ts";
import type { Events } from "../device/events.ts";
import { pathOf } from "../discover/choose.ts";
import { diagnosticsOf } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import { awaitsDevice, type Request } from "./request.ts";
import { transactionsFor } from "./transactions.ts";

/** Yields each file as soon as its devices are there, and the rest when the time is up. */
export async function* asDevicesCome(request: Request): AsyncGenerator<Pending> {
  const { profiles, devices, trigger, context } = request;
  const [{ signal }, { waitSeconds = 0 }] = [context, trigger];
  let events: Events | undefined;
  let changed = false;
  let expired = false;
  let wake: (() => void) | undefined;
  const poke = (): void => {
    changed = true;
    wake?.();
  };
  const cancel = context.clock.after(waitSeconds * 1000, () => ((expired = true), poke()));
  signal?.addEventListener("abort", poke);
  const paths = [
    ...(devices.named ?? []).flatMap((device) => (typeof device === "string" ? pathOf(device) : [])),
    ...profiles.flatMap(({ profile }) => profile?.entries.flatMap(({ match }) => match.path ?? []) ?? []),
  ];
  try {
    events = await devices.host.listen();
    events.onArrivals(paths.map(dirname), poke);
    const started = new Set<string>();
    for (let told = false; ; told = true) {
      const last: boolean = expired;
      changed = false;
      const files = (await transactionsFor(request)).filter(({ file }) => !started.has(file));
      const waiting = last ? [] : files.filter(awaitsDevice).map(({ file }) => file);
      const ready = files.filter(({ file }) => !waiting.includes(file));
      for (const { file } of ready) started.add(file);
      yield* ready;
      if (waiting.length === 0) return;
      if (!told) tellWait(context, `Waiting up to ${waitSeconds} s for the device of ${listOf(waiting, "and")}...`);
      if (!changed && !signal?.aborted) await new Promise<void>((resolve) => (wake = resolve));
      if (signal?.aborted) return yield* waiting.map((file) => outcomeOf(file, "restored", [interruption(signal)]));
    }
  } catch (thrown) {
    yield untouched("--wait", diagnosticsOf(thrown));
  } finally {
    cancel();
    signal?.removeEventListener("abort", poke);
    await events?.close();
  }
}
