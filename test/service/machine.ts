// A machine in memory: cameras that keep what is written, and a systemd that only takes notes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Journal } from "../../src/apply/journal.ts";
import type { Write } from "../../src/control/control.ts";
import { keyOf } from "../../src/control/names.ts";
import { controlFrom } from "../../src/control/record.ts";
import type { Candidate } from "../../src/device/candidate.ts";
import type { Identity } from "../../src/device/identity.ts";
import type { Snapshot } from "../../src/generated/types.ts";
import type { Environment } from "../../src/operations/environment.ts";
import { RecordedDevice } from "../../src/recorded/device.ts";
import type { Systemd } from "../../src/service/systemd.ts";
import type { System } from "../../src/service/system.ts";
import { folderWith } from "./support.ts";

const WEBCAM = JSON.parse(
  readFileSync(new URL("../../profiles/recorded/webcam.json", import.meta.url), "utf8"),
) as Snapshot;
const BUTTON = {
  id: 0x009a091c,
  name: "Auto Focus, Start",
  type: "button",
  flags: ["write-only"],
  value: undefined,
} as const;

export class FakeCamera extends RecordedDevice {
  readonly writes: string[] = [];
  readonly candidate: Candidate;
  /** Runs before each write, and may throw as a driver would. */
  beforeWrite: (() => void) | undefined;

  constructor(identity: Identity) {
    const controls = WEBCAM.controls.map(controlFrom);
    super({ identity, controls: [...controls, { ...controls[0]!, ...BUTTON, flags: [...BUTTON.flags] }] });
    this.candidate = {
      identity: { ...WEBCAM.device, ...identity },
      hasTwin: false,
      links: () => [],
      isAt: (pattern) => pattern === identity.path,
      open: async () => this,
    };
  }

  override async write(writes: readonly Write[]): Promise<void> {
    this.beforeWrite?.();
    this.writes.push(
      ...writes.map(({ control, value }) => (control.type === "button" ? "press" : `${keyOf(control)}=${value}`)),
    );
    await super.write(writes);
  }
}

export class FakeMachine implements System {
  readonly root: string;
  readonly environment: Environment;
  cameras: FakeCamera[] = [];
  readonly commands: string[] = [];
  readonly sleeps: number[] = [];
  /** The commands that fail. */
  failing = /^$/;
  #watching = false;

  readonly systemd: Systemd = {
    isRoot: true,
    isRunning: true,
    enforcedLabelOf: () => undefined,
    call: async (...words) => {
      const line = words.join(" ");
      if (line.includes("is-active")) return this.#watching ? undefined : "inactive";
      this.commands.push(line);
      if (line.endsWith("camstate-watch.service")) this.#watching = line.includes("restart");
      return this.failing.test(line) ? "it went wrong" : undefined;
    },
  };

  constructor(profiles: Record<string, string> = {}) {
    this.root = folderWith(
      Object.fromEntries(Object.entries(profiles).map(([name, text]) => [`etc/camstate/${name}`, text])),
    );
    const candidates = (): Candidate[] => this.cameras.map(({ candidate }) => candidate);
    let now = 0;
    this.environment = {
      host: {
        discover: async (wanted = () => true) => candidates().filter(wanted),
        locate: async (path) => candidates().find(({ identity }) => identity.path === path),
      },
      clock: {
        now: () => now,
        sleep: async (milliseconds) => {
          this.sleeps.push(milliseconds);
          now += milliseconds;
        },
        after: (milliseconds, action) => {
          const timer = setImmediate(() => void this.environment.clock.sleep(milliseconds).then(action));
          return () => clearImmediate(timer);
        },
      },
      journal: new Journal(join(this.root, "var/lib/camstate")),
    };
  }

  plug(serial: string, identity: Identity = {}): FakeCamera {
    const camera = new FakeCamera({ serial, path: `/dev/video90${this.cameras.length}`, ...identity });
    this.cameras.push(camera);
    return camera;
  }
}

export function profileFor(serial: string, controls: string): string {
  return `match: { serial: ${serial} }\ncontrols: { ${controls} }\n`;
}
