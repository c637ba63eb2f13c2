import {
  flagsOf,
  formatId,
  isEnabled,
  isMenu,
  type Control,
  type ControlType,
  type MenuItem,
} from "../control/control.ts";
import { asUsable } from "../control/rules.ts";
import { standardWithId } from "../control/standard.ts";
import { MAX_DIMS, NAME_BYTES, NEXT_COMPOUND, QUERY_EXT_CTRL, QUERYCTRL, QUERYMENU, readText } from "./abi.ts";
import type { Channel } from "./channel.ts";

export interface ClassTitle {
  id: number;
  title: string;
}

/** "absent": no such control, or no next one. "failed": there is one, and the device could not describe it. */
export type Answer = Control | ClassTitle | "absent" | "failed";

const CLASS_TYPE = 6;
const TYPES: Record<number, ControlType> = {
  1: "integer",
  2: "boolean",
  3: "menu",
  4: "button",
  5: "integer64",
  7: "string",
  8: "bitmask",
  9: "integer-menu",
  0x100: "u8",
  0x101: "u16",
  0x102: "u32",
  0x106: "area",
  0x107: "rectangle",
};
const WITHOUT_RANGE: ControlType[] = ["button", "area", "rectangle", "compound"];
/** A driver that reports a nonsense maximum must not keep us asking for hours. */
const MOST_MENU_ITEMS = 1024;

export function undescribed(id: number): Control {
  return { id, name: standardWithId(id)?.name ?? `Control ${formatId(id)}`, type: "unknown", flags: [] };
}

export function isControl(answer: Answer): answer is Control {
  return typeof answer === "object" && "type" in answer;
}

/** Asks one node to describe its controls, with the newest request that its driver knows. */
export class Querier {
  readonly #channel: Channel;
  readonly #driver: string | undefined;
  #extended = true;

  constructor(channel: Channel, driver?: string) {
    this.#driver = driver;
    this.#channel = channel;
  }

  /** `id` may carry the NEXT flags. */
  async query(id: number): Promise<Answer> {
    const layout = this.#extended ? QUERY_EXT_CTRL : QUERYCTRL;
    const buffer = Buffer.alloc(layout.size);
    const extended = this.#extended;
    // The old request cannot describe a compound.
    buffer.writeUInt32LE((extended ? id : id & ~NEXT_COMPOUND) >>> 0, layout.id);
    const errno = await this.#channel.call(extended ? "QUERY_EXT_CTRL" : "QUERYCTRL", buffer);
    if (errno === "ENOTTY" && this.fallBack()) return this.query(id);
    if (errno) return errno === "EINVAL" || errno === "ENOTTY" ? "absent" : "failed";
    const found = { id: buffer.readUInt32LE(layout.id), name: readText(buffer, layout.name, NAME_BYTES) };
    const typeNumber = buffer.readUInt32LE(layout.type);
    if (typeNumber === CLASS_TYPE) return { id: found.id, title: found.name };
    const control = {
      ...found,
      type: TYPES[typeNumber] ?? "compound",
      flags: flagsOf(buffer.readUInt32LE(layout.flags)),
    };
    const reported = tidyRange(extended ? withExtendedFields(control, buffer) : withOldFields(control, buffer));
    const described = asUsable(reported, this.#driver);
    return isMenu(described) && isEnabled(described)
      ? { ...described, items: await this.#items(described) }
      : described;
  }

  /** Changes to the old request. False when that was in use already. */
  fallBack(): boolean {
    const changed = this.#extended;
    this.#extended = false;
    return changed;
  }

  async #items({ id, type, min = 0n, max = 0n }: Control): Promise<MenuItem[]> {
    const items: MenuItem[] = [];
    const first = Math.max(0, Number(min));
    for (let index = first; index <= max && index < first + MOST_MENU_ITEMS; index++) {
      const buffer = Buffer.alloc(QUERYMENU.size);
      buffer.writeUInt32LE(id, QUERYMENU.id);
      buffer.writeUInt32LE(index >>> 0, QUERYMENU.index);
      if (await this.#channel.call("QUERYMENU", buffer)) continue;
      const label =
        type === "menu" ? readText(buffer, QUERYMENU.item, NAME_BYTES) : String(buffer.readBigInt64LE(QUERYMENU.item));
      items.push({ index, label });
    }
    return items;
  }
}

function withExtendedFields(control: Control, buffer: Buffer): Control {
  const layout = QUERY_EXT_CTRL;
  const dimensions = Math.min(MAX_DIMS, buffer.readUInt32LE(layout.dimensionCount));
  const dims = Array.from({ length: dimensions }, (_, at) => buffer.readUInt32LE(layout.dims + 4 * at));
  return {
    ...control,
    min: buffer.readBigInt64LE(layout.min),
    max: buffer.readBigInt64LE(layout.max),
    step: buffer.readBigUInt64LE(layout.step),
    default: buffer.readBigInt64LE(layout.default),
    ...(dimensions > 0 ? { dims } : {}),
    ...(control.flags.includes("has-payload") ? { elementSize: buffer.readUInt32LE(layout.elementSize) } : {}),
  };
}

function withOldFields(control: Control, buffer: Buffer): Control {
  // The old request has no room for a 64-bit range.
  if (control.type === "integer64") return control;
  const field = (offset: number): bigint => BigInt(buffer.readInt32LE(offset));
  const { min, max, step } = QUERYCTRL;
  const range = { min: field(min), max: field(max), step: field(step), default: field(QUERYCTRL.default) };
  if (control.type !== "string") return { ...control, ...range };
  const flags = [...new Set([...control.flags, "has-payload" as const])];
  return { ...control, ...range, flags, elementSize: Number(range.max) + 1 };
}

/** Drops the fields that mean nothing for the type. */
function tidyRange(control: Control): Control {
  const { min, max = 0n, step, default: initial = 0n, ...rest } = control;
  if (WITHOUT_RANGE.includes(control.type)) return rest;
  if (control.type === "bitmask") {
    return { ...rest, max: BigInt.asUintN(32, max), default: BigInt.asUintN(32, initial) };
  }
  return control.type === "string" ? { ...rest, min, max, step } : control;
}
