import { closeSync, constants, readSync, statSync, writeSync } from "node:fs";
import type { Stop } from "../device/events.ts";
import { orUndefined } from "../files/errors.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import { readText } from "./abi.ts";
import { eventfd, inotifyAddWatch, inotifyInit, inotifyRemoveWatch, poll, type Result } from "./libc.ts";

export const IN = {
  ATTRIB: 0x4,
  CLOSE_WRITE: 0x8,
  CLOSE_NOWRITE: 0x10,
  OPEN: 0x20,
  MOVED_FROM: 0x40,
  MOVED_TO: 0x80,
  CREATE: 0x100,
  DELETE: 0x200,
} as const;
const [IN_OVERFLOW, IN_MASK_ADD] = [0x4000, 0x20000000];
const [POLLIN, POLLPRI, POLL_BROKEN] = [0x1, 0x2, 0x8 | 0x10 | 0x20];
const FLAGS = constants.O_NONBLOCK | 0x80000; // O_CLOEXEC
const POLLFD_BYTES = 8;
const EVENT_HEADER_BYTES = 16;

/** `name` is empty for the watched path itself, and after events were lost. */
export type PathListener = (mask: number, name: string) => void;
/** Must take the pending events before it resolves. `broken` means that the device is gone. */
export type PollListener = (broken: boolean) => Promise<void>;

/**
 * Waits for inotify and V4L2 events, with one worker thread asleep in poll and no timer. fs.watch would not do: it
 * reports no opens, and on /dev it wakes for every write to a terminal.
 */
export class Notifier {
  readonly #inotify = created(inotifyInit(FLAGS));
  readonly #wake = created(eventfd(0, FLAGS));
  readonly #paths = new Map<number, Set<{ mask: number; listener: PathListener }>>();
  readonly #nodes = new Map<number, { listener: PollListener; busy: boolean }>();
  readonly #events = Buffer.alloc(4096);
  readonly #running = this.#run();
  #closed = false;
  /** Node.js joins its threads on the way out, after a crash too, so one asleep in poll would hang it for good. */
  readonly #onExit = (): void => this.#restartPoll();

  constructor() {
    process.once("exit", this.#onExit);
  }

  /** Nothing when the path cannot be watched, as when it does not exist. */
  watchPath(path: string, mask: number, listener: PathListener): Stop | undefined {
    const watch = inotifyAddWatch(this.#inotify, path, mask | IN_MASK_ADD);
    if (watch === "ENOSPC") created(watch);
    if (typeof watch === "string") return undefined;
    const entry = { mask, listener };
    const entries = (this.#paths.get(watch) ?? new Set()).add(entry);
    this.#paths.set(watch, entries);
    const inode = inodeAt(path);
    return () => {
      if (!entries.delete(entry) || this.#closed) return;
      const rest = [...entries].reduce((all, each) => all | each.mask, 0);
      if (entries.size === 0) {
        this.#paths.delete(watch);
        inotifyRemoveWatch(this.#inotify, watch);
      } else if (mask & ~rest && inodeAt(path) === inode) {
        // Otherwise the thread would go on waking for events that nobody wants.
        inotifyAddWatch(this.#inotify, path, rest);
      }
    };
  }

  watchNode(fd: number, listener: PollListener): Stop {
    const entry = { listener, busy: false };
    this.#nodes.set(fd, entry);
    this.#restartPoll();
    return () => {
      if (this.#nodes.get(fd) === entry) this.#nodes.delete(fd);
      this.#restartPoll();
    };
  }

  /** The process cannot exit before this, since a thread is still in poll. */
  async close(): Promise<void> {
    this.#restartPoll();
    this.#closed = true;
    process.off("exit", this.#onExit);
    await this.#running;
    closeSync(this.#inotify);
    closeSync(this.#wake);
  }

  #restartPoll(): void {
    if (!this.#closed) writeSync(this.#wake, new BigUint64Array([1n]));
  }

  async #run(): Promise<void> {
    await Promise.resolve();
    while (!this.#closed) {
      const nodes = [...this.#nodes].filter(([, { busy }]) => !busy);
      // POLLIN on a video node can start a capture.
      const wanted = [[this.#wake, POLLIN], [this.#inotify, POLLIN], ...nodes.map(([fd]) => [fd, POLLPRI])];
      const set = Buffer.from(Int32Array.from(wanted.flat()).buffer);
      await poll(set, wanted.length, -1);
      if (this.#closed) return;
      const [woken, changed, ...happened] = wanted.map((_, at) => set.readUInt16LE(at * POLLFD_BYTES + 6));
      if (woken) readSync(this.#wake, this.#events, 0, 8, null);
      if (changed) this.#dispatchPaths();
      nodes.forEach(([fd, entry], at) => {
        const events = happened[at];
        if (!events || this.#nodes.get(fd) !== entry) return;
        entry.busy = true;
        void entry.listener((events & POLL_BROKEN) !== 0).finally(() => {
          entry.busy = false;
          this.#restartPoll();
        });
      });
    }
  }

  #dispatchPaths(): void {
    const events = this.#events;
    const size = orUndefined(() => readSync(this.#inotify, events)) ?? 0;
    for (let at = 0; at < size; at += EVENT_HEADER_BYTES + events.readUInt32LE(at + 12)) {
      const mask = events.readUInt32LE(at + 4);
      const name = readText(events, at + EVENT_HEADER_BYTES, events.readUInt32LE(at + 12));
      const lost = (mask & IN_OVERFLOW) !== 0;
      const sets = lost ? [...this.#paths.values()] : [this.#paths.get(events.readInt32LE(at)) ?? []];
      for (const entry of sets.flatMap((entries) => [...entries])) {
        if (lost || mask & entry.mask) entry.listener(mask, name);
      }
    }
  }
}

function inodeAt(path: string): number | undefined {
  return orUndefined(() => statSync(path).ino);
}

function created(result: Result): number {
  if (typeof result === "number") return result;
  const fix = "Raise fs.inotify.max_user_instances and fs.inotify.max_user_watches with sysctl.";
  throw new Refusal(error("cannot-watch", `cannot watch for changes (${result})`, fix));
}
