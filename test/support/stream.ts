// Gives a fake driver a stream that behaves as uvcvideo's does up to Linux 6.16. Its numbers come from the kernel's header.
import { machineWith } from "./machine.ts";

export const MODES = {
  YUYV: { "640x480": [30, 15, 5], "160x120": [30, 15, 7.5], "1280x720": [10, 5] },
  MJPG: { "640x480": [30, 15], "1280x720": [30, 60, 15], "1920x1080": [30, 15] },
};

const NAMES = new Map([
  [0xc0405602, "ENUM_FMT"],
  [0xc02c564a, "ENUM_FRAMESIZES"],
  [0xc034564b, "ENUM_FRAMEINTERVALS"],
  [0xc0145608, "REQBUFS"],
  [0xc0cc5615, "G_PARM"],
  [0xc0cc5616, "S_PARM"],
  ...[0xc0d05600, 0xc0cc5600].flatMap((base) => [
    [base + 0x04, "G_FMT"],
    [base + 0x05, "S_FMT"],
    [base + 0x40, "TRY_FMT"],
  ]),
]);
const TICKS = 10_000_000;

const put = (buffer, offset, ...numbers) => numbers.forEach((n, at) => buffer.writeUInt32LE(n, offset + 4 * at));
const sizeAt = (buffer, offset) => `${buffer.readUInt32LE(offset)}x${buffer.readUInt32LE(offset + 4)}`;
const codeAt = (buffer, offset) => buffer.toString("latin1", offset, offset + 4);
const sides = (size) => size.split("x").map(Number);
const pixels = (size) => sides(size)[0] * sides(size)[1];
const nearest = (items, gap) => items.toSorted((a, b) => Math.abs(gap(a)) - Math.abs(gap(b)))[0];

/**
 * `modes` has the rates by pixel format and size, each with its default first. In place of a list of rates may stand
 * { shortest, longest, step }, in units of 100 ns. `lacks` names the ioctls that the driver does not have.
 */
export class FakeStream {
  /** The handle that has set a format, or another program's name. */
  owner = undefined;
  /** Each S_FMT and S_PARM that was taken. */
  writes = [];
  /** Called with the name of each ioctl. It may return an errno. */
  onCall = (_name) => undefined;

  constructor(driver, { modes = MODES, lacks = [], fixedRate = false } = {}) {
    Object.assign(this, { modes, fixedRate });
    this.choose(Object.keys(modes)[0]);
    const open = driver.open.bind(driver);
    driver.open = () => {
      const handle = open();
      return {
        ...handle,
        close: () => (this.owner === handle && (this.owner = undefined), handle.close()),
        ioctl: async (request, buffer) => {
          const name = NAMES.get(request);
          if (!name || lacks.includes(name) || driver.firmware.unplugged) return handle.ioctl(request, buffer);
          driver.calls.push(name);
          const errno = this.onCall(name);
          if (errno) return errno;
          if (/^S_|REQBUFS/.test(name) && (this.owner ??= handle) !== handle) return "EBUSY";
          return this[name](buffer, buffer.length === 208 ? 8 : 4);
        },
      };
    };
  }

  /** As S_FMT does: the nearest size, at its default rate. */
  choose(format, size) {
    Object.assign(this, this.#adjusted(format, size));
    const rates = this.modes[this.format][this.size];
    this.fps = rates[0] ?? TICKS / rates.shortest;
  }

  get present() {
    return `${this.format} ${this.size} ${Number(this.fps.toFixed(2))}`;
  }

  #adjusted(wanted, size) {
    const format = wanted in this.modes ? wanted : Object.keys(this.modes)[0];
    return { format, size: nearest(Object.keys(this.modes[format]), (own) => pixels(own) - pixels(size ?? own)) };
  }

  ENUM_FMT(buffer) {
    const format = Object.keys(this.modes)[buffer.readUInt32LE(0)];
    return format ? void buffer.write(format, 44, "latin1") : "EINVAL";
  }

  ENUM_FRAMESIZES(buffer) {
    const size = Object.keys(this.modes[codeAt(buffer, 4)] ?? {})[buffer.readUInt32LE(0)];
    return size ? put(buffer, 8, 1, ...sides(size)) : "EINVAL";
  }

  ENUM_FRAMEINTERVALS(buffer) {
    const [index, rates = []] = [buffer.readUInt32LE(0), this.modes[codeAt(buffer, 4)]?.[sizeAt(buffer, 8)]];
    if (Array.isArray(rates)) {
      return rates[index] ? put(buffer, 16, 1, Math.floor(TICKS / rates[index]), TICKS) : "EINVAL";
    }
    return index > 0 ? "EINVAL" : put(buffer, 16, 3, rates.shortest, TICKS, rates.longest, TICKS, rates.step, TICKS);
  }

  REQBUFS() {
    this.owner = undefined;
  }

  G_FMT(buffer, body, { format, size } = this) {
    put(buffer, body, ...sides(size));
    buffer.write(format, body + 8, "latin1");
  }

  TRY_FMT(buffer, body) {
    this.G_FMT(buffer, body, this.#adjusted(codeAt(buffer, body + 8), sizeAt(buffer, body)));
  }

  S_FMT(buffer, body) {
    this.choose(codeAt(buffer, body + 8), sizeAt(buffer, body));
    this.writes.push(`${this.format} ${this.size}`);
    this.G_FMT(buffer, body);
  }

  G_PARM(buffer) {
    put(buffer, 4, this.fixedRate ? 0 : 0x1000, 0, Math.floor(TICKS / this.fps), TICKS);
  }

  S_PARM(buffer) {
    const [wanted, rates] = [buffer.readUInt32LE(16) / buffer.readUInt32LE(12), this.modes[this.format][this.size]];
    const { shortest, longest, step } = rates;
    this.fps = Array.isArray(rates)
      ? nearest(rates, (rate) => rate - wanted)
      : TICKS / Math.min(longest, shortest + step * Math.max(0, Math.round((TICKS / wanted - shortest) / step)));
    this.writes.push(`${Number(this.fps.toFixed(2))} fps`);
  }
}

/** A machine with one camera that has a stream. */
export function cameraWith(streamOptions, options) {
  const { machine, driver, firmware } = machineWith(options);
  return { machine, driver, firmware, stream: new FakeStream(driver, streamOptions) };
}
