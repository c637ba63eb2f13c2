// A machine with fake drivers behind real discovery: its /dev and /sys are folders.
import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Journal } from "../../src/apply/journal.ts";
import { apply } from "../../src/operations/apply.ts";
import { get } from "../../src/operations/get.ts";
import { capture, devices, show } from "../../src/operations/inspect.ts";
import { plan } from "../../src/operations/plan.ts";
import { set } from "../../src/operations/set.ts";
import { undo } from "../../src/operations/undo.ts";
import { V4l2Host } from "../../src/v4l2/discovery.ts";
import { WEBCAM } from "./cameras.ts";
import { Driver } from "./driver.ts";
import { FakeEvents } from "./events.ts";
import { folderWith } from "./files.ts";
import { Firmware, VirtualClock } from "./firmware.ts";

function put(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    if (text !== undefined) writeFileSync(join(folder, name), `${text}\n`);
  }
}

export class FakeMachine {
  clock = new VirtualClock();
  events = new FakeEvents();
  root = folderWith();
  dev = join(this.root, "dev");
  sys = join(this.root, "sys");
  state = join(this.root, "state");
  #drivers = new Map();

  deviceNumber(path) {
    try {
      return /^\d+:\d+$/.exec(readFileSync(path, "utf8").trim())?.[0];
    } catch {
      return undefined;
    }
  }

  async open(path) {
    const driver = this.#drivers.get(this.deviceNumber(path));
    const code = driver?.openError ?? (driver && !driver.firmware.unplugged ? undefined : "ENOENT");
    if (code) throw Object.assign(new Error(code), { code });
    return driver.open();
  }

  /** Adds a node and returns its driver, with `firmware` and `node`. With `usb: undefined` it is on a board's own bus. */
  plug(name, options = {}) {
    const { controls, usb, serial, port, card, index, caps, version, usbInterface, ...rest } = {
      controls: WEBCAM,
      usb: "1209:0001",
      port: "1-1",
      card: "Webcam",
      index: 0,
      usbInterface: 0,
      ...options,
    };
    const number = `81:${this.#drivers.size}`;
    const driverName = usb ? "uvcvideo" : "sensor";
    const hardware = join(this.sys, "devices", usb ? `usb1/${port}/${port}:1.${usbInterface}` : `i2c/${port}`);
    const own = join(hardware, "video4linux", name);
    if (usb) put(join(hardware, ".."), { idVendor: usb.slice(0, 4), idProduct: usb.slice(5), serial });
    if (usb) put(hardware, { bInterfaceNumber: usbInterface.toString(16).padStart(2, "0") });
    rmSync(own, { recursive: true, force: true });
    put(own, { name: card, index });
    for (const folder of [join(this.sys, "dev/char"), join(this.sys, "drivers", driverName)]) put(folder, {});
    rmSync(join(hardware, "driver"), { force: true });
    symlinkSync(join(this.sys, "drivers", driverName), join(hardware, "driver"));
    symlinkSync(hardware, join(own, "device"));
    symlinkSync(own, join(this.sys, "dev/char", number));
    put(this.dev, { [name]: number });
    const capability = name.startsWith("v4l-subdev")
      ? undefined
      : { driver: driverName, card, bus: `bus-${port}`, caps, version };
    const driver = new Driver(new Firmware(controls, { usb: Boolean(usb), clock: this.clock }), {
      capability,
      ...rest,
    });
    this.#drivers.set(number, driver);
    this.events.nodeChanged();
    return Object.assign(driver, { node: join(this.dev, name) });
  }

  unplug(driver) {
    driver.firmware.unplugged = true;
    // Kept aside, so that the next node of this name has another inode, as under /dev.
    renameSync(driver.node, join(this.root, `unplugged-${this.deviceNumber(driver.node)}`));
    this.events.nodeChanged(driver.node);
  }

  get environment() {
    const real = new V4l2Host(this);
    const journal = new Journal(this.state);
    // The nodes are plain files, which -d would read as recordings. So a test names them under /dev/fake, and this maps that.
    const host = {
      discover: (wanted) => real.discover(wanted),
      locate: (path) => real.locate(path.replace(/^\/dev\/fake/, this.dev)),
      listen: async () => this.events,
    };
    return { host, clock: this.clock, journal };
  }

  #options(profile, { device, ...options } = {}) {
    return {
      profiles: [profile].flat(),
      device: device && `/dev/fake${device.node.slice(this.dev.length)}`,
      ...options,
    };
  }

  apply = (profile, options) => apply(this.#options(profile, options), this.environment);
  plan = (profile, options) => plan(this.#options(profile, options), this.environment);
  get = (names, options) => get({ ...this.#options([], options), names }, this.environment);
  set = (settings, options) => set({ ...this.#options([], options), settings }, this.environment);
  undo = (options) => undo(this.#options([], options), this.environment);
  show = (options) => show(this.#options([], options), this.environment);
  capture = (options) => capture(this.#options([], options), this.environment);
  devices = () => devices(this.environment);
}

/** A machine with one node. */
export function machineWith(options, name = "video0") {
  const machine = new FakeMachine();
  const driver = machine.plug(name, options);
  return { machine, driver, firmware: driver.firmware };
}
