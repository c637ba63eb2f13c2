import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Candidate, Host } from "../device/candidate.ts";
import type { Identity } from "../device/identity.ts";
import { codeOf, orUndefined } from "../files/errors.ts";
import { expandPath } from "../files/glob.ts";
import { PACES } from "../generated/vendor-paces.js";
import { error, PassingRefusal, Refusal } from "../text/diagnostic.ts";
import { isAbsence, openProblem } from "./access.ts";
import { queryCapability, type Driver } from "./capability.ts";
import { openDescriptor, type Descriptor } from "./descriptor.ts";
import { V4l2Device } from "./device.ts";
import { kindByName, readSysfs, type SysfsFacts } from "./sysfs.ts";

/** The parts of the machine that discovery reads. */
export interface Machine {
  dev: string;
  sys: string;
  /** "major:minor" of the character device at this path. */
  deviceNumber(path: string): string | undefined;
  open(path: string): Promise<Descriptor>;
}

interface Node extends SysfsFacts {
  path: string;
  number: string;
}

const V4L2_MAJOR = "81:";
/** A new node gives ENODEV until its driver has finished registering it, and no event marks that. */
const [REGISTRATION_TRIES, REGISTRATION_MS] = [5, 25];

const THIS_MACHINE: Machine = {
  dev: "/dev",
  sys: "/sys",
  deviceNumber(path) {
    const stats = orUndefined(() => statSync(path));
    if (!stats?.isCharacterDevice()) return undefined;
    return `${(stats.rdev >> 8) & 0xfff}:${(stats.rdev & 0xff) | ((stats.rdev >>> 12) & 0xfff00)}`;
  },
  open: openDescriptor,
};

/** Finds V4L2 nodes. Identity comes from sysfs by device number, so neither links nor a container's renaming can mislead it. */
export class V4l2Host implements Omit<Host, "listen"> {
  readonly #machine: Machine;

  constructor(machine: Machine = THIS_MACHINE) {
    this.#machine = machine;
  }

  async discover(wanted: (candidate: Candidate) => boolean = () => true): Promise<Candidate[]> {
    const nodes = await this.#nodes();
    const worthOpening = nodes.filter((node) => wanted(this.#candidate(node, nodes, {})));
    const probed = await Promise.all(worthOpening.map((node) => this.#probe(node, nodes)));
    return probed.filter((candidate) => candidate !== undefined);
  }

  async locate(path: string): Promise<Candidate | undefined> {
    const number = this.#machine.deviceNumber(path);
    const real = orUndefined(() => realpathSync.native(path));
    if (real === undefined) return undefined;
    if (!number?.startsWith(V4L2_MAJOR)) {
      throw new Refusal(
        error("not-a-device", `${path} is not a V4L2 device`, "Run camstate devices to list the devices."),
      );
    }
    const nodes = await this.#nodes();
    return this.#probe(nodes.find((node) => node.number === number) ?? (await this.#node(real, number)), nodes);
  }

  #nodes(): Promise<Node[]> {
    const names = (orUndefined(() => readdirSync(this.#machine.dev, { withFileTypes: true })) ?? [])
      .filter((entry) => !entry.isSymbolicLink() && kindByName(entry.name))
      .map(({ name }) => name);
    const nodes = names.sort(byKindThenNumber).flatMap((name) => {
      const path = join(this.#machine.dev, name);
      const number = this.#machine.deviceNumber(path);
      return number?.startsWith(V4L2_MAJOR) ? [this.#node(path, number)] : [];
    });
    return Promise.all(nodes);
  }

  async #node(path: string, number: string): Promise<Node> {
    return { path, number, ...(await readSysfs(this.#folderOf(number))) };
  }

  #folderOf(number: string): string {
    return join(this.#machine.sys, "dev/char", number);
  }

  async #probe(node: Node, nodes: Node[], tries = 1): Promise<Candidate | undefined> {
    let descriptor: Descriptor;
    try {
      descriptor = await this.#machine.open(node.path);
    } catch (thrown) {
      if (codeOf(thrown) === "ENODEV" && tries < REGISTRATION_TRIES) {
        await new Promise((resolve) => setTimeout(resolve, REGISTRATION_MS));
        return this.#probe(node, nodes, tries + 1);
      }
      if (isAbsence(thrown)) return undefined;
      // uvcvideo registers a metadata node right after each video node.
      const metadata = node.fallback.driver === "uvcvideo" && (node.certain.index ?? 0) % 2 === 1;
      const identity: Identity = { ...node.fallback, ...(metadata ? { kind: "metadata" } : {}) };
      return { ...this.#candidate(node, nodes, identity), problem: openProblem(node.path, thrown) };
    }
    const capability = await queryCapability(descriptor);
    await descriptor.close();
    return this.#candidate(node, nodes, capability?.identity ?? { bus: "", ...node.fallback }, capability?.driver);
  }

  #candidate(node: Node, nodes: Node[], probed: Identity, driver?: Driver): Candidate {
    const { usb, serial, port, kind, index } = node.certain;
    const isOtherCamera = ({ certain }: Node): boolean =>
      certain.port === port &&
      certain.kind === kind &&
      certain.index === index &&
      certain.interface !== node.certain.interface;
    const sharedSerial =
      Boolean(serial) &&
      nodes.some(({ certain }) => certain.usb === usb && certain.serial === serial && certain.port !== port);
    const isThisNode = (path: string): boolean => this.#machine.deviceNumber(path) === node.number;
    return {
      identity: {
        path: node.path,
        kind: "video",
        ...node.certain,
        ...probed,
        ...(sharedSerial ? { sharedSerial } : {}),
      },
      sharesUsbDevice: nodes.some(isOtherCamera),
      links: (folder) => expandPath(join(this.#machine.dev, "v4l", folder, "*")).filter(isThisNode),
      isAt: (pattern) => expandPath(pattern).some(isThisNode),
      open: () => this.#open(node, driver),
    };
  }

  async #open(node: Node, driver: Driver | undefined): Promise<V4l2Device> {
    const descriptor = await this.#machine.open(node.path).catch((thrown: unknown) => {
      throw new PassingRefusal(openProblem(node.path, thrown));
    });
    // A replug since discovery can have given the node to another camera.
    const now = await this.#node(node.path, this.#machine.deviceNumber(node.path) ?? "");
    if (JSON.stringify(now.certain) === JSON.stringify(node.certain)) {
      const { usb = "" } = node.certain;
      const pace = PACES[usb] ? (await import("./pace.ts")).pacer(PACES[usb]) : (each: Descriptor) => each;
      return new V4l2Device(pace(descriptor), usb !== "", driver, {
        path: node.path,
        open: () => this.#machine.open(node.path).then(pace),
        usb,
        folder: this.#folderOf(node.number),
      });
    }
    await descriptor.close();
    throw new PassingRefusal(
      error("cannot-open", `the device at ${node.path} was replaced a moment ago`, "Run the command again."),
    );
  }
}

/** video2 comes before video10, and video nodes before the other kinds. */
function byKindThenNumber(a: string, b: string): number {
  const key = (name: string): string =>
    name.replace(/^video/, " ").replace(/\d+$/, (digits) => digits.padStart(6, "0"));
  return key(a) < key(b) ? -1 : 1;
}
