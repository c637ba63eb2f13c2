import { rejects } from "node:assert/strict";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DeviceError } from "../../src/device/device.ts";
import { RETRY_DELAYS_MS } from "../../src/reconcile/retry.ts";
import type { UnitContext } from "../../src/service/attempts.ts";
import { onDevice, onResume, untilApplied } from "../../src/service/index.ts";
import { FakeMachine, profileFor, type FakeCamera } from "./machine.ts";
import { codesOf, put } from "./support.ts";

const DESK = { "desk.yaml": profileFor("A", "brightness: 140") };
const WITH_ACTION = { "desk.yaml": profileFor("A", "brightness: 140, auto_focus_start: { value: 1, trigger: true }") };

/** A machine on which units run. Its nodes are links to real ones, which gives them inodes. */
class Bench extends FakeMachine {
  readonly logged: string[] = [];
  readonly context: UnitContext = {
    ...this.environment,
    folder: join(this.root, "etc/camstate"),
    onReport: ({ diagnostics }) =>
      this.logged.push(...codesOf({ diagnostics: diagnostics.filter(({ severity }) => severity === "error") })),
  };

  add(serial: string, name = serial, standIn = "/dev/null"): FakeCamera {
    symlinkSync(standIn, join(this.root, name));
    return this.plug(serial, { path: join(this.root, name) });
  }

  remove(name: string): void {
    rmSync(join(this.root, name));
    this.cameras = this.cameras.filter(({ candidate }) => candidate.identity.path !== join(this.root, name));
  }

  announce(name: string): Promise<number> {
    return onDevice(join(this.root, name), this.context);
  }
}

function refuse(camera: FakeCamera, times: number): void {
  camera.beforeWrite = () => {
    if (times-- > 0) throw new DeviceError("refused", "EPIPE");
  };
}

test("a device's unit applies its profile, with actions, and touches no other camera", async () => {
  const bench = new Bench({ ...WITH_ACTION, "other.yaml": profileFor("B", "contrast: 1") });
  const [a, b] = [bench.add("A"), bench.add("B")];
  assert.is(await bench.announce("A"), 0);
  assert.equal([a.writes, b.writes], [["brightness=140", "press"], []]);
});

test("no folder, no profile for it, a metadata node and a vanished node fail no unit", async () => {
  const bare = new Bench();
  bare.add("A");
  assert.equal([await bare.announce("A"), await onResume(bare.context), bare.logged], [0, 0, []]);
  const bench = new Bench(DESK);
  bench.add("B");
  bench.add("A", "meta").candidate.identity.kind = "metadata";
  const statuses = [
    await bench.announce("B"),
    await bench.announce("meta"),
    await onDevice("/dev/video999", bench.context),
  ];
  assert.equal([statuses, bench.logged, bench.sleeps], [[0, 0, 0], [], []]);
});

test("a broken profile is logged, and neither stops another nor fails the unit", async () => {
  const bench = new Bench({ ...DESK, "broken.yaml": "" });
  const camera = bench.add("A");
  assert.equal([await bench.announce("A"), camera.writes, bench.logged], [0, ["brightness=140"], ["empty"]]);
});

test("a profile with no match goes to the only camera, and to none of several", async () => {
  const bench = new Bench({ "any.yaml": "controls: { brightness: 1 }" });
  const a = bench.add("A");
  assert.equal([await bench.announce("A"), a.writes], [0, ["brightness=1"]]);
  const b = bench.add("B");
  assert.equal([await bench.announce("B"), b.writes, bench.logged], [0, [], ["ambiguous-device"]]);
});

test("a value that the camera cannot take fails its unit at once", async () => {
  const bench = new Bench({ "desk.yaml": profileFor("A", "brightness: 9999") });
  bench.add("A");
  assert.equal([await bench.announce("A"), bench.sleeps], [1, []]);
});

test("a camera that is not ready is tried again, a bounded number of times", async () => {
  const [late, never] = [new Bench(DESK), new Bench(DESK)];
  const camera = late.add("A");
  refuse(camera, 2);
  assert.equal([await late.announce("A"), camera.writes.at(-1)], [0, "brightness=140"]);
  refuse(never.add("A"), Infinity);
  assert.ok((await never.announce("A")) >= 4);
  assert.is(never.logged.filter((code) => code === "write-refused").length, RETRY_DELAYS_MS.length + 1);
});

test("a camera replugged as its unit ends is applied too", async () => {
  const bench = new Bench(DESK);
  let second: FakeCamera | undefined;
  bench.add("A").beforeWrite = () => {
    bench.remove("A");
    second = bench.add("A", "A", "/dev/zero");
  };
  assert.equal([await bench.announce("A"), second?.writes], [0, ["brightness=140"]]);
});

test("resume rewrites what reads right, does no action, and tries again only where it failed", async () => {
  const bench = new Bench({
    ...WITH_ACTION,
    "b.yaml": profileFor("B", "contrast: 1"),
    "c.yaml": profileFor("C", "gain: 1"),
  });
  const a = bench.add("A");
  await bench.announce("A");
  refuse(bench.add("B"), 1);
  assert.equal([await onResume(bench.context), a.writes], [0, ["brightness=140", "press", "brightness=140"]]);
});

test("a profile's unit applies that profile alone, and fails when it cannot", async () => {
  const bench = new Bench({
    "my desk.yml": WITH_ACTION["desk.yaml"],
    "b.yaml": profileFor("B", "contrast: 1"),
    "broken.yaml": "",
  });
  const [a, b] = [bench.add("A"), bench.add("B")];
  assert.equal([await untilApplied("my\\x20desk", bench.context), a.writes, b.writes], [0, ["brightness=140"], []]);
  assert.is(await untilApplied("broken.yaml", bench.context), 1);
  await rejects(untilApplied("dsk", bench.context), /no profile named dsk/);
});

test("a state folder that cannot be written fails no unit", async () => {
  const bench = new Bench(DESK);
  put(join(bench.root, "var"), "");
  const camera = bench.add("A");
  assert.equal([await bench.announce("A"), camera.writes], [0, ["brightness=140"]]);
});

test.run();
