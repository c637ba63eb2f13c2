// A fake machine with a folder of profiles, which the watcher or the units look after.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { watch } from "../../src/operations/watch.ts";
import { onDevice } from "../../src/service/tasks.ts";
import { WEBCAM } from "./cameras.ts";
import { WRITE_ONLY } from "./firmware.ts";
import { FakeMachine } from "./machine.ts";

const move = (id, name) => ({ id, name, min: -10, max: 10, flags: WRITE_ONLY });
export const WITH_MOVES = [...WEBCAM, move(0x009a0904, "Pan, Relative"), move(0x009a090e, "Zoom, Relative")];
/** Longer than every retry together. */
export const LONG_MS = 120_000;

export class Deployment extends FakeMachine {
  folder = join(this.root, "etc");
  /** The watcher's events. */
  log = [];
  /** The units' reports. */
  reports = [];

  constructor(profiles = {}) {
    super();
    mkdirSync(this.folder);
    for (const [name, profile] of Object.entries(profiles)) this.edit(name, profile);
  }

  /** With no profile, removes the file. */
  edit(name, profile) {
    const path = join(this.folder, name);
    if (profile === undefined) rmSync(path, { force: true });
    else writeFileSync(path, typeof profile === "string" ? profile : JSON.stringify(profile));
    this.events.fileChanged();
  }

  /** Resolves to a function that stops the watcher, and gives its status. */
  async watch(onEvent = () => {}) {
    const stop = new AbortController();
    const tell = (event) => (this.log.push(event), onEvent(event));
    const status = watch({ profiles: [this.folder], signal: stop.signal, onEvent: tell }, this.environment);
    await this.clock.pass();
    return () => (stop.abort(), status);
  }

  logged(event) {
    return this.log.filter((each) => each.event === event);
  }

  get unitContext() {
    return { ...this.environment, folder: this.folder, onReport: (report) => this.reports.push(report) };
  }

  /** Runs a unit's task to its end. */
  async unit(running) {
    await this.clock.pass(LONG_MS);
    return running;
  }

  /** What udev starts for a new node. */
  announce({ node }) {
    return onDevice(`/dev/fake/${basename(node)}`, this.unitContext);
  }
}

/** The camera refuses the next writes to a control, or gives them no answer. */
export function failWrites({ firmware }, name, times, errno = "EPIPE") {
  firmware.onWrite = (_, control) => (control.name === name && times-- > 0 ? errno : undefined);
}

export function writesTo({ firmware }, name) {
  return firmware.writes.filter(([each]) => each === name).length;
}
