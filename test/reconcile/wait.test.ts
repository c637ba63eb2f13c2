import { test } from "uvu";
import * as assert from "uvu/assert";
import { FakeMachine, machineWith } from "../support/machine.ts";
import { codes, hasStatus } from "../support/reports.ts";

const profileFor = (serial) => ({ match: { serial }, controls: { brightness: 10 } });

test("--wait applies each file as its camera comes, and gives 3 for one that never does", async () => {
  const { machine, firmware } = machineWith({ serial: "A" });
  const running = machine.apply(["A", "B", "C"].map(profileFor), { wait: 10 });
  await machine.clock.pass(5000);
  assert.is(firmware.values.Brightness, 10);
  const late = machine.plug("video2", { serial: "B", port: "1-2" });
  await machine.clock.pass();
  assert.is(late.firmware.values.Brightness, 10);
  await machine.clock.pass(5000);
  assert.equal(
    hasStatus(await running, 3).results.map(({ status }) => status),
    [0, 0, 3],
  );
});

test("--wait outlasts a node that udev has not yet made readable", async () => {
  const { machine, driver } = machineWith({ serial: "A" });
  driver.openError = "EACCES";
  const running = machine.apply(profileFor("A"), { wait: 10 });
  await machine.clock.pass(1000);
  driver.openError = undefined;
  machine.events.nodeChanged();
  hasStatus(await running, 0);
  assert.is(machine.clock.timers.size, 0);
});

test("a signal ends the wait", async () => {
  const [machine, stop] = [new FakeMachine(), new AbortController()];
  const running = machine.apply(profileFor("A"), { wait: 10, signal: stop.signal });
  await machine.clock.pass();
  stop.abort();
  assert.equal(codes(hasStatus(await running, 4)), ["interrupted"]);
});

test.run();
