import type * as Service from "../../src/service/index.ts";
import { command, print, tellWaits } from "../command.ts";
import { renderChange, renderStatus } from "../render/service.ts";
import { stopSignal } from "../signals.ts";

const ROOT = {
  type: "string",
  requiresArg: true,
  describe: "Work on the files under this folder, and leave systemd, udev and devices alone",
} as const;

const load = (): Promise<typeof Service> => import("../../src/service/index.ts");

const install = command({
  name: "service install",
  summary: "Apply /etc/camstate now, and at every boot, hotplug and resume",
  writes: true,
  options: {
    watch: { type: "boolean", describe: "Run the watcher instead, which also corrects drift and resets" },
    "dry-run": { type: "boolean", describe: "Print the files and the plan, and change nothing" },
    root: ROOT,
  },
  examples: [
    ["service install", "Install the udev rule and the units (with sudo)"],
    ["service install --watch", "For a camera that resets when a stream starts"],
    ["service install --dry-run", "Read the files first"],
    ["service install --root image/", "Stage them for an image"],
  ],
  notes:
    "The Debian package needs this only to turn the watcher on or off, or to apply now.\nAfter an install with npm, run it once, and again when Node.js or camstate has moved.",
  async run({ watch, root, json, "dry-run": dryRun }, terminal) {
    const service = await load();
    const options = {
      program: service.thisProgram(),
      watch,
      dryRun,
      signal: stopSignal(),
      onWait: tellWaits(terminal),
    };
    const report = await service.install(options, service.systemAt(root));
    return print(report, json, terminal, () => renderChange(report, root, terminal.out));
  },
});

const uninstall = command({
  name: "service uninstall",
  summary: "Stop applying /etc/camstate, and keep the profiles",
  options: { "dry-run": { type: "boolean", describe: "List the files, and remove nothing" }, root: ROOT },
  examples: [
    ["service uninstall", "Stop applying profiles (with sudo)"],
    ["service uninstall --dry-run", "See what would be removed"],
  ],
  async run({ root, json, "dry-run": dryRun }, terminal) {
    const service = await load();
    const report = await service.uninstall({ dryRun }, service.systemAt(root));
    return print(report, json, terminal, () => renderChange(report, root, terminal.out));
  },
});

const status = command({
  name: "service status",
  summary: "Show each profile's device, whether it is in sync, and its last result",
  options: { root: ROOT },
  examples: [
    ["service status", "Check the service and its cameras"],
    ["service status --json", "The same for a monitor"],
  ],
  notes: "Exit status: 1 when a profile or the installed service is broken, else 0.",
  async run({ root, json }, terminal) {
    const service = await load();
    const report = await service.status(service.systemAt(root));
    return print(report, json, terminal, () => renderStatus(report, terminal.out));
  },
});

/** Installed units call this, so every later release must take the same words. */
const run = command({
  name: "service run",
  summary: "Do the work of an installed unit",
  hidden: true,
  writes: true,
  operand: { name: "TASK [NAME]", missing: "a task", many: true },
  options: {},
  examples: [["service run resume", "What camstate-resume.service runs"]],
  async run({ operands: [task, name] }, terminal) {
    const { runTask } = await import("../unit-tasks.ts");
    return runTask(task, name, terminal);
  },
});

export default [install, uninstall, status, run];
