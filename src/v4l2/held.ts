import { readFileSync } from "node:fs";
import type { Candidate } from "../device/candidate.ts";
import { asDeviceError, DeviceError, type Device } from "../device/device.ts";
import type { NodeListener, OpenNode, Stop } from "../device/events.ts";
import { Turns } from "../device/turns.ts";
import { orUndefined } from "../files/errors.ts";
import { V4l2Device } from "./device.ts";
import { drainEvents, subscribe } from "./events.ts";
import { IN, type Notifier } from "./notifier.ts";
import { Sharers } from "./sharers.ts";

/**
 * A node kept open. Every use goes through the one descriptor, so camstate's own work raises neither a control event
 * nor an open. Only the stream needs a second handle for a moment, and that is not reported.
 */
export class HeldNode implements OpenNode {
  /** The same device, whose `open` waits its turn on the held descriptor. */
  readonly candidate: Candidate;
  readonly #device: V4l2Device;
  readonly #stops: (Stop | undefined)[];
  readonly #sharers: Sharers;
  readonly #turns = new Turns();
  #borrowed = false;
  #usedSinceCount = false;
  #draining: Promise<void> = Promise.resolve();
  #released = false;
  /** Our own opens and closes whose events are still to come. */
  readonly #own = { opens: 0, closes: 0 };

  static async hold(candidate: Candidate, notifier: Notifier, events: NodeListener): Promise<HeldNode> {
    const device = await candidate.open();
    if (!(device instanceof V4l2Device)) throw new TypeError("only a V4L2 node can be held");
    return new HeldNode(candidate, device, notifier, events);
  }

  private constructor(candidate: Candidate, device: V4l2Device, notifier: Notifier, events: NodeListener) {
    this.#device = device;
    this.candidate = { ...candidate, open: () => this.#borrow() };
    device.stream.onExtraOpen = (count) => {
      this.#own.opens += count;
      this.#own.closes += count;
    };
    const drain = async (broken: boolean): Promise<void> => {
      const taken = await drainEvents(device.channel).catch(asDeviceError);
      if (typeof taken !== "number") events.gone();
      else if (taken > 0) events.changed();
      // A driver with no events can report an error on every poll.
      else if (broken) this.#stops[0]?.();
    };
    this.#stops = [
      notifier.watchNode(device.channel.descriptor.fd, (broken) => (this.#draining = drain(broken))),
      notifier.watchPath(
        candidate.identity.path ?? "",
        IN.OPEN | IN.CLOSE_WRITE | IN.CLOSE_NOWRITE | IN.ATTRIB,
        (mask) => {
          // Unlinking a node that is held open shows as a change of attributes.
          if (mask & IN.ATTRIB) this.#draining = this.#draining.then(() => (this.#released ? undefined : drain(false)));
          else if (mask & IN.OPEN && this.#own.opens > 0) this.#own.opens--;
          else if (mask & IN.OPEN) {
            this.#sharers.opened();
            events.opened();
          } else if (mask & IN.CLOSE_WRITE && this.#own.closes > this.#own.opens) this.#own.closes--;
          else {
            this.#sharers.closed();
            events.closed();
          }
        },
      ),
    ];
    this.#sharers = new Sharers(candidate.identity.path ?? "", notifier);
  }

  get isShared(): boolean {
    return this.#sharers.any;
  }

  transfers(): number | undefined {
    const { port } = this.candidate.identity;
    const isOwn = this.#usedSinceCount;
    this.#usedSinceCount = this.#borrowed;
    if (!port || isOwn) return undefined;
    return orUndefined(() => Number(readFileSync(`/sys/bus/usb/devices/${port}/urbnum`, "utf8")));
  }

  /** False when the driver has no control events. */
  follow(ids: readonly number[]): Promise<boolean> {
    return subscribe(this.#device.channel, ids);
  }

  /** Waits for those who are using it. */
  async release(): Promise<void> {
    for (const stop of this.#stops) stop?.();
    this.#sharers.stop();
    const turn = this.#turns.take();
    this.#released = true;
    const done = await turn;
    await this.#draining;
    await this.#device.close();
    done();
  }

  async #borrow(): Promise<Device> {
    if (this.#released) throw new DeviceError("gone", "ENODEV");
    const done = await this.#turns.take();
    const device = this.#device;
    this.#borrowed = this.#usedSinceCount = true;
    return {
      slow: device.slow,
      stream: device.stream,
      hasControls: () => device.hasControls(),
      readAll: (options) => device.readAll(options),
      read: (ids, declared) => device.read(ids, declared),
      check: (writes) => device.check(writes),
      write: (writes) => device.write(writes),
      tryLock: () => device.tryLock(),
      close: async () => {
        device.channel.descriptor.unlock();
        this.#borrowed = false;
        done();
      },
    };
  }
}
