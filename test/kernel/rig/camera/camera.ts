import type { Agent } from "../guest/agent.ts";
import { Job } from "../guest/job.ts";
import { DEFAULT_TIMEOUT_MS, within } from "../wait.ts";
import type { CameraDescription, Faults } from "./description.ts";
import type { Firmware, Transfer, Values, Write } from "./firmware.ts";
import type { Stream, StreamMode } from "./stream.ts";
import { UsbDevice } from "./usb-device.ts";
import { UsbRedirLink } from "./usbredir.ts";

/** A test's hold on an emulated camera. The firmware stays readable after an unplug. */
export class Camera {
  readonly port: number;
  /** The video node in the guest, such as /dev/video1. */
  node = "";
  metadataNode = "";
  /** The second function's video node, on a camera that has `ir_brightness`. */
  infraredNode = "";
  readonly #agent: Agent;
  readonly #firmware: Firmware;
  readonly #streams: Stream[];
  readonly #link: UsbRedirLink;
  #unplugged: Promise<unknown> | undefined;

  constructor(agent: Agent, port: number, socketPath: string, description: CameraDescription) {
    const device = new UsbDevice(description);
    this.port = port;
    this.#agent = agent;
    this.#firmware = device.firmware;
    this.#streams = device.streams;
    this.#link = new UsbRedirLink(device, socketPath);
  }

  /** A copy of what the firmware really holds, whatever the driver says. */
  get values(): Values {
    return structuredClone(this.#firmware.values);
  }

  /** The writes that arrived, refused ones too. */
  get writes(): Write[] {
    return structuredClone(this.#firmware.writes);
  }

  /** How many control transfers arrived, reads and writes alike. */
  get transfers(): number {
    return this.#firmware.log.length;
  }

  /** Those transfers, each with the time of its arrival. */
  get log(): Transfer[] {
    return structuredClone(this.#firmware.log);
  }

  /** Every request to an extension unit for a selector that the description does not name. */
  get strays(): Transfer[] {
    return structuredClone(this.#firmware.strays);
  }

  /** The format, size and rate of each stream that the driver has started on `node`. */
  get commits(): StreamMode[] {
    return structuredClone(this.#streams[0]?.commits ?? []);
  }

  /** The last of `commits`. */
  get stream(): StreamMode | undefined {
    return this.commits.at(-1);
  }

  /** Replaces all faults, the description's too, and clears `writes`, `transfers` and `log`. */
  setFaults(faults: Faults): void {
    this.#firmware.setFaults(faults);
  }

  /** Changes values behind the driver's back. */
  poke(values: Values): void {
    Object.assign(this.#firmware.values, structuredClone(values));
  }

  /** Resolves once `writes` has this many entries. The last may not have taken effect yet. */
  async untilWrite(write: number): Promise<void> {
    if (this.#firmware.writes.length < write) await this.duringWrite(write, () => {});
  }

  /**
   * Holds that write unanswered while `action` runs, so a signal lands in mid-apply with no race.
   * Call it before starting the writer. The driver gives up on a write after 5 s.
   */
  async duringWrite<T>(write: number, action: () => T | Promise<T>): Promise<T> {
    if (this.#firmware.writes.length >= write) throw new Error(`Write ${write} has already arrived`);
    let arrived: () => void;
    let release!: () => void;
    const arrival = new Promise<void>((resolve) => (arrived = resolve));
    const released = new Promise<void>((resolve) => (release = resolve));
    const hook = { write, run: () => (arrived(), released) };
    this.#firmware.writeHooks.add(hook);
    try {
      await within(DEFAULT_TIMEOUT_MS, arrival, () =>
        this.#agent.failure(`Write ${write} never reached port ${this.port}, only ${JSON.stringify(this.writes)}`),
      );
      return await action();
    } finally {
      this.#firmware.writeHooks.delete(hook);
      release();
    }
  }

  /** Waits for the driver to bind, and learns the nodes. */
  async findNodes(): Promise<void> {
    const interfaces = this.#streams.map((stream) => stream.function.interfaces.control);
    const listing = await this.#inGuest(`
      for folder in ${interfaces.map((number) => `${this.#sysfs}:1.${number}`).join(" ")}; do
        until nodes=($folder/video4linux/video*) && [ -e "/dev/\${nodes[0]##*/}" -a -c "/dev/\${nodes[1]##*/}" ]
        do sleep 0.05; done
        for node in "\${nodes[@]}"; do read -r index <"$node/index"; names[index]=/dev/\${node##*/}; done
        echo "\${names[@]}"
      done`);
    [this.node = "", this.metadataNode = "", this.infraredNode = ""] = listing.trim().split(/\s/);
  }

  /** Pulls the cable and waits for the guest to drop the device. Harmless on a camera that is already gone. */
  async unplug(): Promise<void> {
    this.#link.close();
    // Only once, since another camera may have the port by the second call.
    await (this.#unplugged ??= this.#inGuest(`while [ -e ${this.#sysfs} ]; do sleep 0.05; done`));
  }

  get #sysfs(): string {
    return `/sys/bus/usb/devices/1-${this.port}`;
  }

  async #inGuest(command: string): Promise<string> {
    const job = await Job.start(this.#agent, command);
    return (await job.wait()).stdout;
  }
}
