import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Camera } from "./camera/camera.ts";
import type { CameraDescription } from "./camera/description.ts";
import { fetchSystem } from "./debian/index.ts";
import { MEDIA_KERNEL } from "./debian/media.ts";
import { Agent } from "./guest/agent.ts";
import { Job, type Result } from "./guest/job.ts";
import { Resident, type ResidentOptions } from "./guest/resident.ts";
import { Forwarder } from "./machine/forward.ts";
import { buildInitramfs, type GuestOptions } from "./machine/initramfs.ts";
import { Qemu } from "./machine/qemu.ts";
import { listShares } from "./machine/shares.ts";
import { createStateFolder, removeStateFolder } from "./machine/state-folder.ts";
import { requireTools } from "./machine/tools.ts";
import { GUEST_EXCHANGE } from "./paths.ts";
import type { Architecture, KernelSeries, Platform } from "./platform.ts";
import { quote } from "./quote.ts";
import { within, type WaitOptions } from "./wait.ts";

const BOOT_TIMEOUT_MS = 480_000;

export interface LabOptions extends Omit<GuestOptions, "forwardedPort"> {
  kernel: KernelSeries;
  /** The default is amd64, which runs the host's /usr. ARM runs Debian 12's own programs, with Node.js 18. */
  architecture?: Architecture;
  /** Cameras present at power-on, in ports 1, 2 and so on. */
  plug?: CameraDescription[];
  /** Host folders to share at the same path, besides the repository. */
  share?: string[];
  /** A server on this port of the guest's 127.0.0.1 answers on the host's. "free" picks one: see `forwardedPort`. */
  forward?: number | "free";
}

/**
 * A virtual machine with a real Debian kernel, vivid at /dev/video0, and six USB ports for emulated cameras.
 * The cameras run on this process's event loop: a synchronous wait on the host stops them answering.
 */
export class Lab {
  readonly kernel: KernelSeries;
  readonly architecture: Architecture;
  /** The same number on the host and in the guest. */
  readonly forwardedPort: number | undefined;
  readonly #systemd: boolean;
  readonly #folder: string;
  readonly #qemu: Qemu;
  readonly #agent: Agent;
  readonly #forwarder: Forwarder | undefined;
  readonly #cameras = new Map<number, Camera>();

  static async boot(options: LabOptions): Promise<Lab> {
    requireTools();
    const { kernel, architecture = "amd64" } = options;
    if (options.media && kernel !== MEDIA_KERNEL) throw new Error(`Only Linux ${MEDIA_KERNEL} has vimc and vim2m.`);
    const system = await fetchSystem({ kernel, architecture });
    const port = options.forward === "free" ? 0 : options.forward;
    const forwarder = port === undefined ? undefined : await Forwarder.start(port);
    const guest = { ...options, architecture, forwardedPort: forwarder?.port };
    const folder = createStateFolder();
    const exchange = join(folder, "exchange");
    let qemu: Qemu | undefined;
    try {
      mkdirSync(exchange);
      const shares = listShares(system.userSpace, exchange, options.share ?? []);
      const initramfs = await buildInitramfs(folder, system, shares, guest);
      qemu = new Qemu({
        folder,
        architecture,
        image: system.kernel.image,
        initramfs,
        shares,
        qemuPort: forwarder?.qemuPort,
      });
      const lab = new Lab(guest, folder, qemu, new Agent(qemu, await qemu.agentSocket(), exchange), forwarder);
      await lab.#powerOn(options.plug ?? []);
      if (options.beforeBoot) await lab.output("cat /before-boot.log && test -e /before-boot.done");
      return lab;
    } catch (error) {
      forwarder?.close();
      await qemu?.stop();
      removeStateFolder(folder);
      throw error;
    }
  }

  private constructor(
    options: LabOptions & GuestOptions & Platform,
    folder: string,
    qemu: Qemu,
    agent: Agent,
    forwarder?: Forwarder,
  ) {
    this.kernel = options.kernel;
    this.architecture = options.architecture;
    this.forwardedPort = options.forwardedPort;
    this.#systemd = options.systemd ?? false;
    this.#folder = folder;
    this.#qemu = qemu;
    this.#agent = agent;
    this.#forwarder = forwarder;
  }

  /** Runs a bash command as root, in the repository's folder. */
  async sh(command: string, options?: WaitOptions): Promise<Result> {
    return (await this.start(command)).wait(options);
  }

  /** Runs a command that must succeed, and returns its standard output. */
  async output(command: string, options?: WaitOptions): Promise<string> {
    const { status, stdout, stderr } = await this.sh(command, options);
    if (status !== 0) throw this.#qemu.failure(`Status ${status}: ${command}\n${stdout}${stderr}`);
    return stdout;
  }

  /** Starts a command and leaves it running. */
  start(command: string): Promise<Job> {
    return Job.start(this.#agent, command);
  }

  /** Bundles a TypeScript file and keeps it running in the guest, for its exports to be called. */
  resident<Entry>(entryFile: string | URL, options: ResidentOptions = {}): Promise<Resident<Entry>> {
    return Resident.start(this.#agent, entryFile, options);
  }

  /** Writes a file in the guest, and the folders above it. */
  async writeFile(path: string, content: string | Uint8Array): Promise<void> {
    const name = `file-${this.#agent.uniqueId()}`;
    writeFileSync(join(this.#agent.exchange, name), content);
    await this.output(quote("install", "-D", "-m", "644", join(GUEST_EXCHANGE, name), path));
  }

  /** Plugs in a fresh camera, in place of any in that port, and waits for its nodes. */
  async plug(port: number, description: CameraDescription): Promise<Camera> {
    await this.#cameras.get(port)?.unplug();
    const camera = this.#connect(port, description);
    await this.#settle([camera]);
    return camera;
  }

  /** The camera last plugged into a port. */
  camera(port: number): Camera {
    const camera = this.#cameras.get(port);
    if (!camera) throw new Error(`No camera was plugged into port ${port}`);
    return camera;
  }

  async unplugAll(): Promise<void> {
    await Promise.all([...this.#cameras.values()].map((camera) => camera.unplug()));
  }

  async down(): Promise<void> {
    this.#forwarder?.close();
    await this.#qemu.stop();
    removeStateFolder(this.#folder);
  }

  async #powerOn(descriptions: CameraDescription[]): Promise<void> {
    const cameras = descriptions.map((description, index) => this.#connect(index + 1, description));
    await within(BOOT_TIMEOUT_MS, this.#agent.ready, () => this.#qemu.failure(`Linux ${this.kernel} did not boot`));
    await this.#settle(cameras);
  }

  #connect(port: number, description: CameraDescription): Camera {
    const camera = new Camera(this.#agent, port, this.#qemu.usbSocket(port), description);
    this.#cameras.set(port, camera);
    return camera;
  }

  async #settle(cameras: Camera[]): Promise<void> {
    for (const camera of cameras) await camera.findNodes();
    if (this.#systemd) await this.output("udevadm settle");
  }
}
