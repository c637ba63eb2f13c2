import { labelOf } from "../../src/device/candidate.ts";
import type { DeviceIdentity, DevicesReport } from "../../src/index.ts";
import { yamlMatch } from "../../src/profile/write.ts";
import { printable } from "../../src/text/escape.ts";
import { lines, paletteFor, type Look } from "./layout.ts";

/** Everything but the match is a YAML comment, so any part can be pasted. */
export function renderDevices({ devices }: DevicesReport, look: Look): string {
  const { bold, dim } = paletteFor(look);
  const blocks = devices.map(({ device, match, links = [] }) =>
    lines([
      bold(`# ${labelOf({ identity: device })}`),
      ...[identityText(device), ...links.map(printable)].map((fact) => dim(`# ${fact}`)),
      ...yamlMatch(match),
    ]),
  );
  return blocks.join("\n");
}

export function identityText({ kind, driver, usb, serial, port, bus }: DeviceIdentity): string {
  const facts = [
    kind !== "video" && kind,
    driver && `driver ${driver}`,
    usb && `usb ${usb}`,
    serial && `serial ${serial}`,
    port ? `port ${port}` : bus && `bus ${bus}`,
  ];
  return printable(facts.filter(Boolean).join(", "));
}
