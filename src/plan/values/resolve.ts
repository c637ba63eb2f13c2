import { isMenu, shapeOf, type Control } from "../../control/control.ts";
import { allowsNumber, faultOf } from "../../control/rules.ts";
import { sameValue, type Value } from "../../control/value.ts";
import type { Node } from "../../document/node.ts";
import { elementNodes } from "./array.ts";
import { checkBox, checkBytes, checkString, readBox, readBytes, readString } from "./compound.ts";
import { checkMenu, readMenu } from "./menu.ts";
import { checkBitmask, checkInteger, readBitmask, readBoolean, readInteger } from "./number.ts";
import { malformed, Rejection, wordOf } from "./rejection.ts";

/** What the node means, and what the control's rules have against that. With a problem, there may be no meaning. */
interface Reading<T> {
  value?: T;
  problem?: Rejection;
}

/** The value that a profile's node means on this control. One that the control already has is never rejected. */
export function resolveValue(control: Control, node: Node): Value | Rejection {
  const { value, problem } = read(control, node);
  if (value !== undefined && sameValue(value, control.value)) return value;
  const fault = faultOf(control);
  if (fault) {
    return deviceAtFault(`it ${fault}`, "Remove the setting, or add optional: true to skip it on such a device.", node);
  }
  return problem ?? value ?? deviceAtFault("it gives no valid default", "Write the value itself.", node);
}

function deviceAtFault(what: string, fix: string, node: Node): Rejection {
  return new Rejection("device-fault", `The device is at fault: ${what}. ${fix}`, node, true);
}

function checked<T>(value: T | Rejection, check: (value: T) => Rejection | undefined): Reading<T> {
  return value instanceof Rejection ? { problem: value } : { value, problem: check(value) };
}

function read(control: Control, node: Node): Reading<Value> {
  const shape = shapeOf(control);
  if (control.type === "button") return { value: 1n };
  if (shape === "number") return readNumber(control, node);
  if (shape === "array") return readArray(control, node);
  // In quotes, and so always in JSON, it is a string control's text.
  if (wordOf(node) === "default" && !(shape === "string" && node.kind === "scalar" && node.quoted)) {
    return { value: control.payloadDefault };
  }
  if (shape === "string") return checked(readString(node), (text) => checkString(control, text, node));
  if (shape === "bytes") return checked(readBytes(node), (bytes) => checkBytes(control, bytes, node));
  return checked(readBox(control, node), (box) => checkBox(control, box, node));
}

function readNumber(control: Control, node: Node): Reading<bigint> {
  const isLabel = node.kind === "scalar" && control.items?.some(({ label }) => label === node.text);
  if (wordOf(node) === "default" && !isLabel) {
    const value = control.default;
    if (control.vendor) {
      return { problem: malformed("A vendor setting has no known default. Write the value itself.", node) };
    }
    if (value === undefined || allowsNumber(control, value)) return { value };
    return {
      value,
      problem: deviceAtFault(`its default, ${value}, breaks its own limits`, "Write the value itself.", node),
    };
  }
  if (isMenu(control)) return checked(readMenu(control, node), (index) => checkMenu(control, index, node));
  if (control.type === "bitmask") {
    return checked(readBitmask(control, node), (mask) => checkBitmask(control, mask, node));
  }
  const number = control.type === "boolean" ? readBoolean(node) : readInteger(control, node);
  return checked(number, (whole) => checkInteger(control, whole, node));
}

function readArray(control: Control, node: Node): Reading<bigint[]> {
  const nodes = elementNodes(control, node);
  if (nodes instanceof Rejection) return { problem: nodes };
  const readings = nodes.map((element) => readNumber(control, element));
  const values = readings.flatMap(({ value }) => value ?? []);
  return {
    value: values.length === nodes.length ? values : undefined,
    problem: readings.find(({ problem }) => problem)?.problem,
  };
}
