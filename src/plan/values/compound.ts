import { elementCount, type Control } from "../../control/control.ts";
import { formatRange, formatValue } from "../../control/format.ts";
import { allows } from "../../control/rules.ts";
import { isBytes, type Area, type Bytes, type Rectangle, type Value } from "../../control/value.ts";
import { field, pairsOf, type Node } from "../../document/node.ts";
import { readWhole } from "./number.ts";
import { malformed, outOfLimits, Rejection } from "./rejection.ts";

const SIGNED_LIMIT = 2n ** 31n;

export function readString(node: Node): string | Rejection {
  return node.kind === "scalar" && !node.text.includes("\0")
    ? node.text
    : malformed("Write text, with no NUL character.", node);
}

export function checkString(control: Control, text: string, node: Node): Rejection | undefined {
  if (allows(control, text)) return undefined;
  return outOfLimits(
    `Its length in bytes must be ${formatRange(control)}, and this has ${Buffer.byteLength(text)}.`,
    node,
  );
}

export function readBox(control: Control, node: Node): Area | Rectangle | Rejection {
  const names = control.type === "rectangle" ? ["left", "top", "width", "height"] : ["width", "height"];
  const form = `Write { ${names.map((name) => `${name}: N`).join(", ")} }.`;
  if (pairsOf(node).length !== names.length) return malformed(form, node);
  const box: Record<string, number> = {};
  for (const name of names) {
    const written = field(node, name);
    const number = written ? readWhole(written, form) : malformed(form, node);
    if (number instanceof Rejection) return number;
    const [least, limit] = name === "left" || name === "top" ? [-SIGNED_LIMIT, SIGNED_LIMIT] : [0n, 2n * SIGNED_LIMIT];
    if (number < least || number >= limit) {
      return malformed(`The ${name} must be ${least} to ${limit - 1n}.`, written ?? node);
    }
    box[name] = Number(number);
  }
  const { left = 0, top = 0, width = 0, height = 0 } = box;
  return control.type === "rectangle" ? { left, top, width, height } : { width, height };
}

export function checkBox(control: Control, box: Area | Rectangle, node: Node): Rejection | undefined {
  const least = asRectangle(control.payloadMin) ?? { width: 1, height: 1 };
  if (box.width < least.width || box.height < least.height) {
    return outOfLimits(`It must be at least ${least.width}x${least.height}.`, node);
  }
  const [most, inner] = [asRectangle(control.payloadMax), asRectangle(box)];
  if (!most || !inner || (inner.width <= most.width && inner.height <= most.height)) return undefined;
  return outOfLimits(`It must fit in ${formatValue(control, control.payloadMax)}.`, node);
}

function asRectangle(value: Value | undefined): Rectangle | undefined {
  return typeof value === "object" && !Array.isArray(value) && !isBytes(value)
    ? { left: 0, top: 0, ...value }
    : undefined;
}

export function readBytes(node: Node): Bytes | Rejection {
  const written = field(node, "hex");
  const hex = written?.kind === "scalar" ? written.text.replace(/^0x|[\s:]/g, "").toLowerCase() : "?";
  const valid = pairsOf(node).length === 1 && !/[^\da-f]/.test(hex) && hex.length % 2 === 0;
  return valid ? { hex } : malformed('Write { hex: "..." }, with two hex digits for each byte.', node);
}

export function checkBytes(control: Control, { hex }: Bytes, node: Node): Rejection | undefined {
  const { elementSize } = control;
  if (!elementSize) return undefined;
  const [size, most] = [hex.length / 2, elementSize * elementCount(control)];
  const dynamic = control.flags.includes("dynamic-array");
  if (dynamic ? size > 0 && size <= most && size % elementSize === 0 : size === most) return undefined;
  return outOfLimits(
    `It takes ${dynamic ? `a multiple of ${elementSize} bytes, up to ${most}` : `exactly ${most} bytes`}, and this has ${size}.`,
    node,
  );
}
