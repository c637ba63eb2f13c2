import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { kernelArchitecture, type Architecture } from "../platform.ts";
import { DEFAULT_TIMEOUT_MS, within } from "../wait.ts";
import { forwardingArguments } from "./forward.ts";
import type { Share } from "./shares.ts";
import { locate, spawnTied, type TiedProcess } from "./tools.ts";

export const USB_PORTS = [1, 2, 3, 4, 5, 6];
const CONSOLE_TAIL_LINES = 40;

const MACHINES = {
  // Without tsc=reliable, every reading of the clock is a system call to an emulated timer.
  amd64: { program: "qemu-system-x86_64", board: [], kernelOptions: "console=ttyS0 tsc=reliable" },
  // The processor of a Raspberry Pi 4.
  arm64: {
    program: "qemu-system-aarch64",
    board: ["-M", "virt", "-cpu", "cortex-a72"],
    kernelOptions: "console=ttyAMA0",
  },
};

export interface Hardware {
  /** Holds the sockets. */
  folder: string;
  architecture: Architecture;
  image: string;
  initramfs: string;
  shares: Share[];
  /** Where QEMU listens for the Forwarder. */
  qemuPort?: number;
}

/** The virtual machine's process, its sockets and its console. */
export class Qemu {
  /** Resolves when the process has ended, for whatever reason. */
  readonly ended: Promise<void>;
  readonly #folder: string;
  readonly #process: TiedProcess;
  readonly #agentServer = createServer();
  readonly #agentSocket: Promise<Socket>;
  #console = "";

  constructor(hardware: Hardware) {
    this.#folder = hardware.folder;
    this.#agentSocket = once(this.#agentServer, "connection").then(([socket]) => socket);
    this.#agentServer.listen(join(hardware.folder, "agent")).unref();
    const { program } = MACHINES[kernelArchitecture(hardware.architecture)];
    this.#process = spawnTied(locate(program), commandLine(hardware));
    for (const stream of [this.#process.stdout, this.#process.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => (this.#console += text));
    }
    this.#process.on("error", (error) => (this.#console += error.message));
    this.ended = new Promise((resolve) => this.#process.on("close", () => resolve()));
  }

  /** The host's end of the agent's port. Once it is there, the USB sockets are too. */
  agentSocket(): Promise<Socket> {
    const failed = this.ended.then(() => Promise.reject(this.failure("QEMU could not start")));
    return within(DEFAULT_TIMEOUT_MS, Promise.race([this.#agentSocket, failed]), () =>
      this.failure("QEMU did not open the agent's port"),
    );
  }

  usbSocket(port: number): string {
    if (!USB_PORTS.includes(port)) throw new Error(`No USB port ${port}. The ports are 1 to ${USB_PORTS.length}.`);
    return usbSocket(this.#folder, port);
  }

  /** An error that carries the last words of the kernel and of QEMU. */
  failure(message: string): Error {
    const tail = this.#console.trim().split(/\r?\n/).slice(-CONSOLE_TAIL_LINES).join("\n");
    return new Error(`${message}\n--- end of the console log ---\n${tail || "(empty)"}`);
  }

  async stop(): Promise<void> {
    this.#process.kill("SIGKILL");
    this.#agentServer.close();
    await this.ended;
  }
}

function usbSocket(folder: string, port: number): string {
  return join(folder, `usb${port}`);
}

/** QEMU separates options with commas, and reads a doubled one as text. */
function escaped(path: string): string {
  return path.replaceAll(",", ",,");
}

function commandLine({ folder, architecture, image, initramfs, shares, qemuPort }: Hardware): string[] {
  const { board, kernelOptions } = MACHINES[kernelArchitecture(architecture)];
  return [
    board,
    // One processor: a second costs half as much time again, and now and then runs code that the first is patching.
    "-accel tcg -smp 1 -m 2G -nodefaults -display none -no-reboot -nic none -serial stdio".split(" "),
    ["-kernel", image, "-initrd", initramfs],
    // With fixed addresses (norandmaps), QEMU reuses the code it has translated from one process to the next.
    ["-append", `${kernelOptions} quiet panic=-1 mitigations=off cryptomgr.notests norandmaps`],
    ...shares.map(({ tag, host, readOnly }) => [
      "-virtfs",
      `local,path=${escaped(host)},mount_tag=${tag},security_model=none,multidevs=remap${readOnly ? ",readonly=on" : ""}`,
    ]),
    qemuPort ? forwardingArguments(qemuPort) : [],
    ["-device", `qemu-xhci,p2=${USB_PORTS.length},p3=${USB_PORTS.length}`],
    ...USB_PORTS.flatMap((port) => [
      ["-chardev", `socket,id=usb${port},path=${escaped(usbSocket(folder, port))},server=on,wait=off`],
      ["-device", `usb-redir,chardev=usb${port},port=${port}`],
    ]),
    // Last, because QEMU opens sockets in order: this one connecting shows that the others listen.
    ["-chardev", `socket,id=agent,path=${escaped(join(folder, "agent"))}`],
    ["-device", "virtio-serial", "-device", "virtserialport,chardev=agent"],
  ].flat();
}
