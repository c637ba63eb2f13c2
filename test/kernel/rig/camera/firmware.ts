import { setTimeout as sleep } from "node:timers/promises";
import { NOTHING, u16, u8 } from "./bytes.ts";
import type { CameraDescription, CameraFaults, ControlFaults, Faults } from "./description.ts";
import { listRegisters, type Register } from "./registers.ts";
import { ERROR, MODES, REQUEST, Stall, type ControlName, type Value } from "./uvc.ts";

/** By the name of a control, or of an extension unit's selector. */
export type Values = Partial<Record<string, Value>>;
export type Write = [name: string, value: Value];

export interface Transfer {
  /** When it arrived, as the host's `performance.now()`. */
  at: number;
  entity: number;
  selector: number;
  request: keyof typeof REQUEST | number;
  /** Absent when the description has nothing at that address. */
  name?: string;
}

/** What a request gets, short of a Stall: data, no answer at all, or a camera that drops off the bus. */
export type Answer = Buffer | "silence" | "unplug";

const REQUEST_NAMES = Object.keys(REQUEST) as (keyof typeof REQUEST)[];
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
  log: Transfer[] = [];
  /** Requests to an extension unit for a selector that it does not describe. Never cleared. */
  readonly strays: Transfer[] = [];
  /** Run once each, when that write arrives. The write waits for them. */
  readonly writeHooks = new Set<{ write: number; run(): Promise<void> }>();
  readonly #description: CameraDescription;
  readonly #registers: Register[];
  readonly #moving = new Map<string, { from: Value; until: number }>();
  #faults: CameraFaults = {};
  #bound = false;

  constructor(description: CameraDescription) {
    this.#description = description;
    this.#registers = listRegisters(description);
    for (const { name, first } of this.#registers) this.values[name] = first;
    this.setFaults(description.faults ?? {});
  }

  get #hung(): boolean {
    if (!this.#bound) return false;
    return this.#faults.hang === true || this.writes.length >= (this.#faults.hang_at_write ?? Infinity);
  }

  setFaults(faults: Faults): void {
    // A copy, because `refuse` counts down.
    this.#faults = structuredClone(faults) as CameraFaults;
    this.writes = [];
    this.log = [];
  }

  /**
   * Counting and write faults start here. While it binds, Linux 6.12 tries out `power_line` and 6.1 does not,
   * so "the Nth write" would otherwise differ between them.
   */
  driverBound(): void {
    this.#bound = true;
  }

  streamStarted(): void {
    for (const { name, first, limits } of this.#registers) {
      if (this.#faults.reset_on_stream?.includes(name)) this.values[name] = limits.default ?? first;
    }
  }

  /** The level of a picture that follows this control, from 0 to 255. */
  grey(name: ControlName): number {
    const { min, max } = this.#description.controls[name] ?? {};
    const level = (255 * (Number(this.values[name]) - Number(min))) / (Number(max) - Number(min));
    return Number.isNaN(level) ? 128 : Math.min(Math.max(Math.floor(level), 0), 255);
  }

  /** Throws a Stall to refuse. */
  async request(entity: number, selector: number, request: number, data: Buffer): Promise<Answer> {
    const register = this.#registers.find((known) => known.entity === entity && known.selector === selector);
    const kind = REQUEST_NAMES.find((known) => REQUEST[known] === request) ?? request;
    this.#record({ at: performance.now(), entity, selector, request: kind, name: register?.name });
    if (this.#hung) return "silence";
    if (this.#description.transfer_ms) await sleep(this.#description.transfer_ms);

    if (!register) throw new Stall(ERROR.invalidControl);
    return request === REQUEST.setCurrent
      ? this.#write(register, register.decode(data))
      : this.#read(register, request);
  }

  #record(transfer: Transfer): void {
    if (this.#bound) this.log.push(transfer);
    const toExtension = this.#description.extensions?.some(({ unit }) => unit === transfer.entity);
    if (toExtension && transfer.name === undefined) this.strays.push(transfer);
  }

  #faultsOf(name: string): ControlFaults {
    return (this.#faults as Partial<Record<string, ControlFaults>>)[name] ?? {};
  }

  #read({ name, info, length, limits, encode }: Register, request: number): Buffer {
    if (request === REQUEST.getInfo) return u8(info);
    if (request === REQUEST.getLength) return u16(length);
    if (this.#faultsOf(name).unreadable) throw new Stall(ERROR.unknown);

    const limit = LIMITS[request];
    const value = request === REQUEST.getCurrent ? this.#reported(name) : limit && limits[limit];
    if (value === undefined) throw new Stall(ERROR.invalidRequest);
    return encode(value);
  }

  #reported(name: string): Value | undefined {
    const move = this.#moving.get(name);
    return move && performance.now() < move.until ? move.from : this.values[name];
  }

  async #write({ name, afterWrite }: Register, value: Value): Promise<Answer> {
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
    if (!this.#isAutomatic(name)) this.#store(name, afterWrite?.(String(value), String(this.values[name])) ?? value);
    else if (this.#faults.in_auto !== "ignore") throw new Stall(ERROR.wrongState);
    return NOTHING;
  }

  #refuseIfFaulty(name: string, count: number): void {
    const { refuse_write, refuse_writes = [], refuse_from_write = Infinity } = this.#faults;
    const own = this.#faultsOf(name);
    if (count === refuse_write || refuse_writes.includes(count) || count >= refuse_from_write) {
      throw new Stall(ERROR.unknown);
    }
    if (own.refuse) {
      own.refuse--;
      throw new Stall(own.code ?? ERROR.unknown);
    }
  }

  #isAutomatic(name: string): boolean {
    const rule = MODES[name];
    if (!rule) return false;
    const mode = this.values[rule.mode];
    return mode !== undefined && !rule.manual.includes(mode);
  }

  #store(name: string, value: Value): void {
    const { ignore, round_to = 1, settle_ms, revert_ms } = this.#faultsOf(name);
    if (ignore) return;
    const from = this.values[name];
    if (settle_ms && from !== undefined) this.#moving.set(name, { from, until: performance.now() + settle_ms });
    if (revert_ms) setTimeout(() => (this.values[name] = from), revert_ms).unref();
    const round = (field: number) => Math.floor(field / round_to) * round_to;
    this.values[name] = typeof value === "string" ? value : Array.isArray(value) ? value.map(round) : round(value);
  }
}
