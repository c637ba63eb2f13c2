// What a listing says about its device: the head of `v4l2-ctl --all`, and the commands pasted with it.
import type { Identity, NodeKind } from "../../device/identity.ts";
import type { Entry } from "./entries.ts";
import type { Line } from "./lines.ts";
import type { Problems } from "./problems.ts";

/** The fields of one head, by section and label, as in "Media Driver/Serial". */
interface Head {
  line: Line;
  fields: Map<string, string>;
}

const SECTION = /^(Driver|Media Driver|Interface|Entity) Info(?: \([\w ]{1,40}\))?:$/;
const FIELD = /^(Driver name|Card type|Bus info|Capabilities|Device Caps|Serial|Type|Name)\s*:\s*(\S.{0,127})$/;
const DEVICE_OPTION =
  /\s(?:-d\s{0,8}|--device[= ])["']?(?:\/dev\/)?(video|v4l-subdev|v4l-touch|radio|swradio|vbi)?(\d{1,4})(?![\w:])/;

/** The capability bits of each kind. The first that fits wins: a codec or a touch sensor also has video. */
const KINDS: readonly (readonly [NodeKind, number])[] = [
  ["codec", 0x0000c000],
  ["touch", 0x10000000],
  ["video", 0x00003007],
  ["vbi", 0x000000f0],
  ["sdr", 0x00500000],
  ["radio", 0x00040000],
  ["metadata", 0x08800000],
];

/** Refuses the heads of several devices. A metadata node's head beside its camera's is passed over. */
export function identityOf(lines: readonly Line[], problems: Problems): Identity {
  const nodes = headsOf(lines).map(({ line, fields }) => ({ line, identity: identityIn(fields) }));
  const others = nodes.filter(({ identity }) => identity.kind !== "metadata");
  if (others.length === 0) return nodes[0]?.identity ?? {};
  const merged: Identity = {};
  for (const { line, identity } of others) {
    for (const key of ["card", "driver", "bus", "serial", "kind"] as const) {
      const [before, now] = [merged[key], identity[key]];
      if (before && now && before !== now) {
        throw problems.severalDevices(`The ${key} is first "${before}" and then "${now}".`, line);
      }
    }
    Object.assign(merged, identity);
  }
  return merged;
}

/** Two cameras of one model have the same controls, so only the pasted commands can tell that there are two. */
export function checkCommands(lines: readonly Line[], entries: readonly Entry[], problems: Problems): void {
  const entryLines = new Set(entries.map(({ line }) => line));
  let asked: string | undefined;
  let listed: string | undefined;
  for (const line of lines) {
    if (entryLines.has(line)) {
      if (asked && listed && asked !== listed) {
        throw problems.severalDevices(`Its commands list ${listed} and ${asked}.`, line);
      }
      listed ??= asked;
    } else if (line.text.includes("v4l2-ctl ")) {
      const [, kind = "video", number] = DEVICE_OPTION.exec(line.text) ?? [];
      asked = number && `/dev/${kind}${number}`;
    }
  }
}

function headsOf(lines: readonly Line[]): Head[] {
  const heads: Head[] = [];
  let section = "Driver";
  for (const line of lines) {
    const title = SECTION.exec(line.text)?.[1];
    const field = FIELD.exec(line.text);
    if (!title && !field) continue;
    const [, label, value] = field ?? [];
    section = title ?? section;
    if (title === "Driver" || (heads.length === 0 && (title || label === "Driver name" || label === "Card type"))) {
      heads.push({ line, fields: new Map() });
    }
    const fields = heads.at(-1)?.fields;
    // Later parts of the output reuse these labels, with no heading to end the section.
    if (value && !fields?.has(`${section}/${label}`)) fields?.set(`${section}/${label}`, value);
  }
  return heads.filter(({ fields }) => fields.size > 0);
}

function identityIn(fields: ReadonlyMap<string, string>): Identity {
  const kind = kindIn(fields);
  // A sub-device has no card. It goes by its entity's name, in sysfs too.
  const card = fields.get(kind === "subdevice" ? "Entity/Name" : "Driver/Card type");
  const driver = fields.get("Driver/Driver name");
  const bus = fields.get("Driver/Bus info");
  const serial = fields.get("Media Driver/Serial");
  const mayBeUsb = bus?.startsWith("usb") ?? true;
  const usb = mayBeUsb ? /\(([0-9a-f]{4}:[0-9a-f]{4})\)/i.exec(card ?? "")?.[1]?.toLowerCase() : undefined;
  return {
    ...(kind && { kind }),
    ...(card && { card }),
    ...(driver && { driver }),
    ...(bus && { bus }),
    ...(usb && { usb }),
    ...(serial && { serial }),
  };
}

function kindIn(fields: ReadonlyMap<string, string>): NodeKind | undefined {
  if (fields.get("Interface/Type") === "V4L Sub-Device") return "subdevice";
  const capabilities = Number(fields.get("Driver/Device Caps") ?? fields.get("Driver/Capabilities"));
  // Only a sub-device's head has capabilities and no driver.
  if (capabilities < 0x100 && !fields.has("Driver/Driver name") && !fields.has("Driver/Card type")) return "subdevice";
  return KINDS.find(([, bits]) => capabilities & bits)?.[0];
}
