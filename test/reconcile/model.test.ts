// Random histories of plug, unplug, edit, drift, fault and undo. RUNS and SEED choose others.
import { basename } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { onResume, untilApplied } from "../../src/service/tasks.ts";
import { Deployment, LONG_MS, WITH_MOVES } from "../support/deployment.ts";

const PARAMETERS = { numRuns: Number(process.env.RUNS ?? 60), seed: Number(process.env.SEED ?? 20260301) };
const SERIALS = ["A", "B"];
const NAMES = {
  brightness: "Brightness",
  contrast: "Contrast",
  auto_exposure: "Auto Exposure",
  exposure_time_absolute: "Exposure Time, Absolute",
};
const MOVE = "Pan, Relative";

const level = fc.integer({ min: 3, max: 9 });
const serial = fc.constantFrom(...SERIALS);
const controls = fc
  .record({ brightness: level, contrast: level, exposure: level }, { requiredKeys: ["brightness"] })
  .map(({ exposure, ...rest }) => ({
    ...rest,
    ...(exposure && { auto_exposure: 1, exposure_time_absolute: exposure }),
  }));
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ kind: fc.constant("plug"), serial }) },
  fc.record({ kind: fc.constant("unplug"), serial }),
  {
    weight: 2,
    arbitrary: fc.record({
      kind: fc.constant("edit"),
      file: fc.constantFrom("A", "B", "all"),
      controls: fc.option(controls, { nil: undefined }),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ kind: fc.constant("drift"), serial, name: fc.constantFrom(...Object.values(NAMES)) }),
  },
  {
    weight: 2,
    arbitrary: fc.record({
      kind: fc.constant("fault"),
      serial,
      after: fc.nat(3),
      errno: fc.constantFrom("EPIPE", "EBUSY", "ETIMEDOUT"),
    }),
  },
  fc.record({ kind: fc.constant("undo") }),
);
const history = fc.array(fc.tuple(step, fc.constantFrom(undefined, 0, 150, 700, 5000)), {
  minLength: 4,
  maxLength: 14,
});

/** The world, and what the profiles ask of it, worked out with none of camstate's code. */
class World extends Deployment {
  cameras = new Map();
  everPlugged = [];
  /** By file: a camera's own, or the one for the model. */
  asked = new Map();
  /** By serial: the writes still to pass, and the answer to the one after them. */
  faults = new Map();

  constructor() {
    super();
    this.take({ kind: "edit", file: "all", controls: { brightness: 1 } });
  }

  wanted(serial) {
    return this.asked.get(serial) ?? this.asked.get("all") ?? {};
  }

  holds(serial, settings = this.wanted(serial)) {
    const { values } = this.cameras.get(serial).firmware;
    return Object.entries(settings).every(([key, value]) => values[NAMES[key]] === value);
  }

  take({ kind, serial, file, controls, name, after, errno }) {
    const camera = this.cameras.get(serial);
    if (kind === "plug" && !camera) return this.#plug(serial);
    if (kind === "unplug" && this.cameras.delete(serial)) this.unplug(camera);
    if (kind === "drift" && camera) this.events.set(camera, name, name === "Auto Exposure" ? 3 : 99);
    if (kind === "fault") this.faults.set(serial, { after, errno });
    if (kind !== "edit") return undefined;
    if (controls) this.asked.set(file, controls);
    else this.asked.delete(file);
    const match = file === "all" ? { usb: "1209:0001" } : { serial: file };
    return this.edit(
      `${file}.json`,
      controls && { match, controls: { ...controls, pan_relative: { value: 1, trigger: true } } },
    );
  }

  #plug(serial) {
    const taken = [...this.cameras.values()].map(({ node }) => basename(node));
    const name = ["video0", "video2"].find((each) => !taken.includes(each));
    const camera = Object.assign(
      this.plug(name, { serial, port: `1-${SERIALS.indexOf(serial)}`, controls: WITH_MOVES }),
      { moves: 0 },
    );
    camera.firmware.onWrite = (_, control) => {
      const fault = this.faults.get(serial);
      const errno = fault && fault.after-- === 0 ? fault.errno : undefined;
      // A write that got no answer has arrived, for all that anyone can tell.
      if (control.name === MOVE && (errno === undefined || errno === "ETIMEDOUT")) camera.moves++;
      return errno;
    };
    this.cameras.set(serial, camera);
    this.everPlugged.push(camera);
    return camera;
  }

  /** Status 0 means that each change is made, and any other but 5 that its file's cameras are as they were. */
  async undoTruly() {
    const before = new Map([...this.cameras].map(([serial, { firmware }]) => [serial, firmware.values]));
    const { results } = await this.undo();
    for (const { status, devices } of results) {
      for (const { device, changes } of devices) {
        const { values } = this.cameras.get(device.serial).firmware;
        if (status === 0) for (const { control, to } of changes) assert.is(values[NAMES[control]], to);
        else if (status !== 5) assert.equal(values, before.get(device.serial));
      }
    }
  }

  async assertSettled() {
    for (const [serial, camera] of this.cameras) {
      assert.ok(this.holds(serial), `${serial} has ${JSON.stringify(camera.firmware.values)}`);
    }
    for (const { moves } of this.everPlugged) assert.ok(moves <= 1, "a move was made twice");
    const { status, changed } = await this.plan(this.folder, { ifPresent: true });
    assert.equal([status, changed], [0, false]);
  }
}

test("the watcher ends where a fresh apply would, moves once, and says applied only when that is so", async () => {
  const check = async (steps) => {
    const world = new World();
    const untrue = [];
    const stop = await world.watch(({ event, device, changes = [] }) => {
      const made = Object.fromEntries(
        changes.filter(({ control }) => NAMES[control]).map(({ control, to }) => [control, to]),
      );
      const isReport = ["applied", "corrected"].includes(event) && world.cameras.has(device.serial);
      if (isReport && !world.holds(device.serial, made)) untrue.push(made);
    });
    for (const [each, pause] of steps) {
      if (each.kind === "undo") {
        await world.clock.pass();
        await world.undoTruly();
        for (const { listener } of world.events.held.values()) listener.changed();
      } else world.take(each);
      if (pause !== undefined) await world.clock.pass(pause);
    }
    await world.clock.pass(LONG_MS);
    await world.assertSettled();
    for (const [serial, { moves }] of world.cameras) {
      if (Object.keys(world.wanted(serial)).length > 0) assert.is(moves, 1, "a move was lost");
    }
    assert.equal([untrue, world.clock.timers.size, await stop()], [[], 0, 0]);
    assert.equal(
      world.everPlugged.filter(({ openCount }) => openCount > 0),
      [],
    );
  };
  await fc.assert(fc.asyncProperty(history, check), PARAMETERS);
});

test("the units end there too, move once, and give 0 only when their camera is right", async () => {
  const check = async (steps) => {
    const world = new World();
    for (const [each] of steps) {
      const camera = each.kind === "undo" ? await world.undoTruly() : world.take(each);
      if (camera) {
        assert.is(await world.unit(world.announce(camera)), 0);
        assert.ok(world.holds(each.serial));
        assert.is(camera.moves, Object.keys(world.wanted(each.serial)).length > 0 ? 1 : 0);
      } else if (each.kind === "edit" && each.controls) {
        const own = [...world.cameras.keys()].filter((serial) => world.wanted(serial) === each.controls);
        const status = await world.unit(untilApplied(each.file, world.unitContext));
        assert.is(status === 0, own.length > 0 && own.every((serial) => world.holds(serial)));
      }
    }
    assert.is(await world.unit(onResume(world.unitContext)), 0);
    await world.assertSettled();
  };
  await fc.assert(fc.asyncProperty(history, check), PARAMETERS);
});

test.run();
