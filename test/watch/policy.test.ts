import { test } from "uvu";
import * as assert from "uvu/assert";
import { BackOff } from "../../src/watch/back-off.ts";
import { Visits } from "../../src/watch/visits.ts";

function simulation(onRewrite = () => {}) {
  const timers = new Set();
  const world = {
    time: 0,
    rewrites: [],
    now: () => world.time,
    after(delay, action) {
      const timer = { at: world.time + delay, action };
      timers.add(timer);
      return () => timers.delete(timer);
    },
    /** False when it was still going after an hour. */
    runOut() {
      while (timers.size > 0 && world.time < 3_600_000) {
        const [next] = [...timers].toSorted((a, b) => a.at - b.at);
        timers.delete(next);
        world.time = next.at;
        next.action();
      }
      return timers.size === 0;
    },
    visit(delay, length) {
      world.after(delay, () => visits.opened());
      world.after(delay + length, () => visits.closed());
    },
  };
  const visits = new Visits(world, () => (world.rewrites.push(world.time), onRewrite(world)));
  return world;
}

test("a program that keeps the node open gets a short schedule of rewrites, and a brief one gets one", () => {
  const world = simulation();
  world.visit(0, 60_000);
  world.visit(30_000, 5);
  world.runOut();
  assert.equal(world.rewrites, [300, 1000, 2500, 5000, 30_300]);
});

test("a prober that answers every rewrite with an open cannot keep it going", () => {
  for (const length of [5, 2000]) {
    const world = simulation((each) => each.visit(50, length));
    world.visit(0, length);
    assert.ok(world.runOut());
    assert.ok(world.rewrites.length < 20);
  }
});

test("a prober that never stops gets a few rewrites, and does not use up a real program's", () => {
  const world = simulation();
  for (let second = 0; second < 60; second++) world.visit(second * 1000, 5);
  world.visit(40_500, 60_000);
  world.runOut();
  assert.equal(world.rewrites, [300, 1300, 2300, 40_800, 41_500, 43_000, 45_500]);
});

test("a fight pauses that control alone, for longer each time; rare drift never does", () => {
  const backOff = new BackOff();
  const fight = (start) => Array.from({ length: 6 }, (_, at) => backOff.strike(1, start + at));
  assert.equal(fight(0), [...Array(5).fill(undefined), 15_000]);
  assert.equal(
    [backOff.isPaused(1, 10_000), backOff.isPaused(2, 10_000), backOff.isPaused(1, 16_000)],
    [true, false, false],
  );
  assert.is(fight(16_000).at(-1), 30_000);
  assert.is(fight(1_000_000).at(-1), 15_000);
  for (let minute = 0; minute < 20; minute++) assert.is(backOff.strike(2, minute * 60_000), undefined);
});

test.run();
