// From the tests in a udev rule to a match.
import type { Match } from "../../device/identity.ts";
import { LIMITS } from "../../text/limits.ts";
import { cameraAt, isNumberedNode, LONGEST_IDENTITY } from "../camera.ts";
import type { Excerpt } from "../excerpt.ts";
import { shown, type Camera, type Findings } from "../findings.ts";

export interface Clause {
  key: string;
  operator: string;
  value: Excerpt;
}

type Field = "vendor" | "product" | "serial" | "port" | "card" | "model" | "driver";
type Fields = Partial<Record<Field, string>>;

const LONGEST_CARD = 31;
const USB_HALF = /^(?:[\da-f?]{4}|[\da-f?]{0,3}\*)$/i;
const PLAIN_PATTERN = /^[^[\0\s][^[\0]*$/;
/** Each key that a match can express, and the values that mean the same there. */
const FIELDS: [RegExp, Field, RegExp][] = [
  [/^(?:ATTRS?\{idVendor\}|ENV\{ID_(?:USB_)?VENDOR_ID\})$/, "vendor", USB_HALF],
  [/^(?:ATTRS?\{idProduct\}|ENV\{ID_(?:USB_)?MODEL_ID\})$/, "product", USB_HALF],
  [/^ATTRS?\{serial\}$/, "serial", PLAIN_PATTERN],
  // udev has replaced other characters by underscores here.
  [/^ENV\{ID_(?:USB_)?SERIAL_SHORT\}$/, "serial", /^[a-z\d.*?-]+$/i],
  [/^KERNELS$/, "port", /^\d+-[\d.]+(?::[\d.*]+)?$/],
  [/^(?:ATTRS?\{name\}|ENV\{ID_V4L_PRODUCT\})$/, "card", PLAIN_PATTERN],
  [/^ATTRS?\{product\}$/, "model", PLAIN_PATTERN],
  [/^(?:DRIVERS|ENV\{ID_USB_DRIVER\})$/, "driver", /^uvcvideo$/],
];
/** Tests that pick the moment or the kind of node, and not the camera. */
const NOT_IDENTITY = /^(?:ACTION|SUBSYSTEMS?|KERNEL|TEST|TAGS?|PROGRAM|ENV\{(?:DEVTYPE|ID_V4L_CAPABILITIES)\})$/;

export function isOfIdentity({ key, value }: Clause): boolean {
  // Index 0 is the usual way to pass over a camera's metadata node, as camstate does by itself.
  return /^ATTRS?\{index\}$/.test(key) ? value.text !== "0" : !NOT_IDENTITY.test(key);
}

/** One camera for each alternative, as in "082d|0892". None when the rule does not tell cameras apart. */
export function camerasOf(tests: readonly Clause[], rule: Excerpt, findings: Findings): Camera[] {
  let choices: Fields[] = [{}];
  for (const { key, operator, value } of tests.filter(isOfIdentity)) {
    const [, field, valid] = FIELDS.find(([pattern]) => pattern.test(key)) ?? [];
    const alternatives = value.text.length > LONGEST_IDENTITY ? [] : value.text.split("|");
    if (!field || operator !== "==" || alternatives.length === 0 || !alternatives.every((text) => valid?.test(text))) {
      const fix = "The profile may fit more cameras than the rule did. Compare its match with camstate devices.";
      findings.warn(
        "match-left-out",
        `the test of ${shown(key)} is left out: a match cannot express it`,
        fix,
        value.slice(0, LONGEST_IDENTITY),
      );
      continue;
    }
    choices = choices.flatMap((choice) => alternatives.map((text) => ({ ...choice, [field]: text.trim() })));
    if (choices.length > LIMITS.devices) throw findings.tooLarge(`${LIMITS.devices} devices`, rule);
  }
  if (Object.keys(choices[0] ?? {}).length > 0) return choices.map((fields) => ({ match: matchOf(fields) }));
  const node = tests.find(({ key, operator }) => key === "KERNEL" && operator === "==")?.value;
  return node && isNumberedNode(`/dev/${node.text}`) ? [cameraAt(`/dev/${node.text}`, node)] : [];
}

function matchOf({ vendor, product, port, model, ...others }: Fields): Match {
  return {
    ...(vendor || product ? { usb: `${vendor ?? "*"}:${product ?? "*"}`.toLowerCase() } : {}),
    // After the colon comes the USB interface.
    ...(port ? { port: port.replace(/:.*/, "") } : {}),
    // uvcvideo starts the card name with the USB product name, may add to it, and cuts it short.
    ...(model ? { card: `${model.slice(0, LONGEST_CARD).trimEnd()}*`.replace(/\*+$/, "*") } : {}),
    ...others,
  };
}
