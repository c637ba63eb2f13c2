import { setTimeout as sleep } from "node:timers/promises";
import { NOTHING, u16, u8 } from "./bytes.ts";
import type { CameraDescription, ControlDescription, Faults } from "./description.ts";
import { CONTROL_NAMES, CONTROLS, decode, encode, ERROR, MODES, payloadSize, REQUEST, Stall } from "./uvc.ts";
import type { ControlName, Value } from "./uvc.ts";

export type Values = Partial<Record<ControlName, Value>>;
export type Write = [name: ControlName, value: Value];

/** What a request gets, short of a Stall: data, no answer at all, or a camera that drops off the bus. */
export type Answer = Buffer | "silence" | "unplug";

const INFO_GET_AND_SET = 0x03;
const INFO_AUTO_UPDATE = 0x08;
const LIMITS: Partial<Record<number, "min" | "max" | "step" | "default">> = {
  [REQUEST.getMin]: "min",
  [REQUEST.getMax]: "max",
  [REQUEST.getStep]: "step",
  [REQUEST.getDefault]: "default",
};

/** A camera's controls and their faults: the truth that tests judge by. */
export class Firmware {
  readonly values: Values = {};
  /** Every write that arrived, whether or not it was accepted. */
  writes: Write[] = [];
  transfers = 0;
  /** Run once each, when that write arrives. The write waits for them. */
  readonly writeHooks = new Set<{ write: number; run(): Promise<void> }>();
  readonly #description: CameraDescription;
  readonly #moving = new Map<ControlName, { from: Value; until: number }>();
  #faults: Faults = {};
  #bound = false;

  constructor(description: CameraDescription) {
    this.#description = description;
    for (const name of CONTROL_NAMES) {
      const control = description.controls[name];
      if (control) this.values[name] = control.value ?? control.default;
    }
    this.setFaults(description.faults ?? {});
  }

  get #hung(): boolean {
    if (!this.#bound) return false;
    return this.#faults.hang === true || this.writes.length >= (this.#faults.hang_at_write ?? Infinity);
  }

  setFaults(faults: Faults): void {
    // A copy, because `refuse` counts down.
    this.#faults = structuredClone(faults);
    this.writes = [];
    this.transfers = 0;
  }

  /**
   * Counting and write faults start here. While it binds, Linux 6.12 tries out `power_line` and 6.1 does not,
   * so "the Nth write" would otherwise differ between them.
   */
  driverBound(): void {
    this.#bound = true;
  }

  streamStarted(): void {
    for (const name of this.#faults.reset_on_stream ?? []) {
      const control = this.#description.controls[name];
      if (control) this.values[name] = control.default;
    }
  }

  /** Throws a Stall to refuse. */
  async request(entity: number, selector: number, request: number, data: Buffer): Promise<Answer> {
    if (this.#bound) this.transfers++;
    if (this.#hung) return "silence";
    if (this.#description.transfer_ms) await sleep(this.#description.transfer_ms);

    const name = CONTROL_NAMES.find((n) => CONTROLS[n].entity === entity && CONTROLS[n].selector === selector);
    const control = name && this.#description.controls[name];
    if (!name || !control) throw new Stall(ERROR.invalidControl);
    return request === REQUEST.setCurrent ? this.#write(name, decode(name, data)) : this.#read(name, control, request);
  }

  #read(name: ControlName, control: ControlDescription, request: number): Buffer {
    if (request === REQUEST.getInfo) {
      return u8(INFO_GET_AND_SET | (name in MODES || control.auto_update ? INFO_AUTO_UPDATE : 0));
    }
    if (request === REQUEST.getLength) return u16(payloadSize(name));
    if (this.#faults[name]?.unreadable) throw new Stall(ERROR.unknown);

    const limit = LIMITS[request];
    const value = request === REQUEST.getCurrent ? this.#reported(name) : limit && control[limit];
    if (value === undefined) throw new Stall(ERROR.invalidRequest);
    return encode(name, value);
  }

  #reported(name: ControlName): Value | undefined {
    const move = this.#moving.get(name);
    return move && performance.now() < move.until ? move.from : this.values[name];
  }

  async #write(name: ControlName, value: Value): Promise<Answer> {
    if (!this.#bound) {
      this.values[name] = value;
      return NOTHING;
    }
    const count = this.writes.push([name, value]);
    for (const hook of this.writeHooks) {
      if (hook.write === count && this.writeHooks.delete(hook)) await hook.run();
    }
    if (this.#faults.unplug_at_write === count) return "unplug";
    if (this.#hung) return "silence";
    if (this.#faults.write_delay_ms) await sleep(this.#faults.write_delay_ms);

    this.#refuseIfFaulty(name, count);
    if (!this.#isAutomatic(name)) this.#store(name, value);
    else if (this.#faults.in_auto !== "ignore") throw new Stall(ERROR.wrongState);
    return NOTHING;
  }

  #refuseIfFaulty(name: ControlName, count: number): void {
    const { refuse_write, refuse_writes = [], refuse_from_write = Infinity, [name]: own } = this.#faults;
    if (count === refuse_write || refuse_writes.includes(count) || count >= refuse_from_write) {
      throw new Stall(ERROR.unknown);
    }
    if (own?.refuse) {
      own.refuse--;
      throw new Stall(own.code ?? ERROR.unknown);
    }
  }

  #isAutomatic(name: ControlName): boolean {
    const rule = MODES[name];
    if (!rule) return false;
    const mode = this.values[rule.mode];
    return mode !== undefined && !rule.manual.includes(mode);
  }

  #store(name: ControlName, value: Value): void {
    const { ignore, round_to = 1, settle_ms } = this.#faults[name] ?? {};
    if (ignore) return;
    const from = this.values[name];
    if (settle_ms && from !== undefined) this.#moving.set(name, { from, until: performance.now() + settle_ms });
    const round = (field: number) => Math.floor(field / round_to) * round_to;
    this.values[name] = Array.isArray(value) ? value.map(round) : round(value);
  }
}
