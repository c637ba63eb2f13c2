// A model of how cameras and drivers treat writes. It imports nothing from src/, so it cannot share a mistake with it.

export const [INTEGER, BOOLEAN, MENU, BUTTON, INTEGER64, CLASS, STRING, BITMASK, INTEGER_MENU] = [
  1, 2, 3, 4, 5, 6, 7, 8, 9,
];
export const [U8, U16, U32, AREA, RECT] = [0x100, 0x101, 0x102, 0x106, 0x107];
export const [DISABLED, GRABBED, READ_ONLY, UPDATE, INACTIVE, WRITE_ONLY, VOLATILE] = [1, 2, 4, 8, 0x10, 0x40, 0x80];
export const [HAS_PAYLOAD, EXECUTE_ON_WRITE, MODIFY_LAYOUT, DYNAMIC_ARRAY, HAS_MIN_MAX] = [
  0x100, 0x200, 0x400, 0x800, 0x1000,
];

/** Time passes only while something sleeps. */
export class VirtualClock {
  time = 0;
  now = () => this.time;
  sleep = async (milliseconds) => void (this.time += milliseconds);
  timers = new Set();
  after = (milliseconds, action) => {
    const timer = { at: this.time + milliseconds, action };
    this.timers.add(timer);
    return () => this.timers.delete(timer);
  };

  /** Lets this much time pass, with all the work that it brings. */
  async pass(milliseconds = 0) {
    const end = this.time + milliseconds;
    for (;;) {
      // With no real timer about, the event loop runs dry exactly when nothing is left to do.
      await new Promise((resolve) => process.once("beforeExit", () => setImmediate(resolve)));
      const [next] = [...this.timers].toSorted((a, b) => a.at - b.at);
      if (!next || next.at > Math.max(end, this.time)) return void (this.time = Math.max(this.time, end));
      this.timers.delete(next);
      this.time = Math.max(this.time, next.at);
      next.action();
    }
  }
}

/**
 * A control is { id, name, type, min, max, step, initial, flags, value } and may have:
 *   items       { index: label }
 *   mode        { id, manual }: the automatic mode that holds it
 *   ceiling     { id, offset }: its maximum is that control's value plus the offset
 *   volatileInAuto, lateMs, roundTo, ignores, unreadable, unqueryable
 *   payload     a Buffer instead of a value, with dims, elementSize and payloads by `which`
 */
export class Firmware {
  controls = new Map();
  writes = [];
  unplugged = false;
  /** Called with the number of each write and its control. It may return an errno. */
  onWrite = (_number, _control) => undefined;
  #late = new Map();

  constructor(controls, { usb = true, clock = new VirtualClock() } = {}) {
    this.usb = usb;
    this.clock = clock;
    for (const each of controls.toSorted((a, b) => a.id - b.id)) {
      const control = { type: INTEGER, min: 0, max: 255, step: 1, initial: 0, flags: 0, ...each };
      this.controls.set(control.id, { value: control.initial, ...control });
    }
  }

  /** The real values, by name. */
  get values() {
    return Object.fromEntries(
      [...this.controls.values()]
        .filter(({ type }) => type !== CLASS)
        .map(({ name, value, payload }) => [name, payload?.toString("hex") ?? value]),
    );
  }

  named(name) {
    return [...this.controls.values()].find((control) => control.name === name);
  }

  inAuto({ mode }) {
    return mode !== undefined && this.controls.has(mode.id) && this.controls.get(mode.id).value !== mode.manual;
  }

  maxOf(control) {
    return control.ceiling ? this.controls.get(control.ceiling.id).value + control.ceiling.offset : control.max;
  }

  flagsOf(control) {
    const held = this.inAuto(control) ? INACTIVE | (control.volatileInAuto ? VOLATILE : 0) : 0;
    return control.flags | held | (control.payload ? HAS_PAYLOAD : 0);
  }

  read(control) {
    const late = this.#late.get(control.id);
    if (control.volatileInAuto && this.inAuto(control)) return control.min + (this.writes.length % 2) * control.step;
    return late && this.clock.now() < late.until ? late.value : control.value;
  }

  /** Clamps and rounds in silence, against the limits before the call. */
  adjust(control, value) {
    if (control.type === MENU || control.type === INTEGER_MENU) return value in control.items ? value : undefined;
    if (control.type === BITMASK) return (value & control.max) >>> 0;
    if (typeof value === "bigint" || control.type === BUTTON) return value;
    const step = control.step || 1;
    const clamped = Math.max(control.min, Math.min(this.maxOf(control), value));
    return control.min + Math.floor((clamped - control.min) / step) * step;
  }

  /** One write of a call. Returns an errno, or nothing. */
  write(control, value) {
    this.writes.push([control.name, value]);
    const fault = this.onWrite(this.writes.length, control);
    if (fault === "ESHUTDOWN") this.unplugged = true;
    if (fault) return fault;
    if (control.flags & GRABBED) return "EBUSY";
    if (this.inAuto(control) && this.usb) return "EACCES";
    if (control.ignores || control.flags & WRITE_ONLY || this.flagsOf(control) & VOLATILE) return undefined;
    if (control.lateMs) this.#late.set(control.id, { value: control.value, until: this.clock.now() + control.lateMs });
    if (Buffer.isBuffer(value)) control.payload = value;
    else control.value = control.roundTo ? value - (value % control.roundTo) : value;
    for (const other of this.controls.values()) {
      if (other.ceiling?.id === control.id) other.value = this.adjust(other, other.value);
    }
    return undefined;
  }
}
