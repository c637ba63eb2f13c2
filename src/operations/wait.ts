import { dirname } from "node:path";
import type { Context } from "../apply/context.ts";
import { interruption } from "../apply/session.ts";
import { pathOf } from "../discover/choose.ts";
import type { LoadedFile } from "../profile/load.ts";
import { diagnosticsOf } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import { watchArrivals } from "../v4l2/arrivals.ts";
import { Notifier } from "../v4l2/notifier.ts";
import { gather } from "./gather.ts";
import { settled, type Gathered, type Gathering } from "./work.ts";

/** Yields each file's work as soon as its devices are there, and the rest when the time is up. */
export async function* gatherWithin(
  seconds: number,
  files: readonly LoadedFile[],
  options: Gathering,
  { signal, onWait }: Context,
): AsyncGenerator<Gathered> {
  let notifier: Notifier | undefined;
  let changed = false;
  let expired = false;
  let wake: (() => void) | undefined;
  const poke = (): void => {
    changed = true;
    wake?.();
  };
  const timer = setTimeout(() => ((expired = true), poke()), seconds * 1000);
  signal?.addEventListener("abort", poke);
  const paths = [
    ...options.devices.map(pathOf),
    ...files.flatMap(({ profile }) => profile?.entries.flatMap(({ match }) => match.path ?? []) ?? []),
  ];
  try {
    notifier = new Notifier();
    watchArrivals(notifier, paths.map(dirname), poke);
    const started = new Set<string>();
    for (let told = false; ; told = true) {
      const last: boolean = expired;
      changed = false;
      const works = (await gather(files, options)).filter(({ file }) => !started.has(file));
      const waiting = last ? [] : works.filter(({ worthWaiting }) => worthWaiting);
      const ready = works.filter((work) => !waiting.includes(work));
      for (const { file } of ready) started.add(file);
      yield* ready;
      if (waiting.length === 0) return;
      if (!told) {
        onWait?.(
          `Waiting up to ${seconds} s for the device of ${listOf(
            waiting.map(({ file }) => file),
            "and",
          )}...`,
        );
      }
      if (!changed && !signal?.aborted) await new Promise<void>((resolve) => (wake = resolve));
      if (signal?.aborted) {
        return yield* waiting.map(({ file }): Gathered => ({
          file,
          jobs: [],
          diagnostics: [interruption(signal)],
          settled: "restored",
        }));
      }
    }
  } catch (thrown) {
    yield settled("--wait", diagnosticsOf(thrown));
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", poke);
    await notifier?.close();
  }
}
