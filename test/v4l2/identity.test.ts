// A device's identity names one video function.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fileWith, ROOT } from "../support/files.ts";
import { FakeMachine, machineWith } from "../support/machine.ts";
import { codes, hasStatus, messages } from "../support/reports.ts";

const V1 = `${ROOT}test/stored/v1/`;
const DIM = { controls: { brightness: 9 } };
const brightnessOf = (nodes) => nodes.map(({ firmware }) => firmware.values.Brightness);

/** Two nodes that differ only in this. */
function pair(difference = { usbInterface: 2 }) {
  const machine = new FakeMachine();
  const nodes = [{}, difference].map((own, at) => machine.plug(`video${2 * at}`, { serial: "A1", ...own }));
  return { machine, nodes };
}

for (const [what, difference] of Object.entries({ interface: { usbInterface: 2 }, index: { index: 2 } })) {
  test(`undo and a saved plan reach the right one of two nodes that differ only in their ${what}`, async () => {
    const { machine, nodes } = pair(difference);
    const out = join(machine.root, "second.plan");
    await machine.plan(DIM, { device: nodes[1], out });
    hasStatus(await machine.apply(out), 0);
    assert.equal(brightnessOf(nodes), [128, 9]);
    nodes[0].firmware.named("Brightness").value = 50;
    hasStatus(await machine.undo(), 0);
    assert.equal(brightnessOf(nodes), [50, 128]);
    await machine.apply({ match: { serial: "A1" }, ...DIM });
    hasStatus(await machine.undo(), 0);
    assert.equal(brightnessOf(nodes), [50, 128]);
  });
}

test("capture names the interface only where one USB device holds two cameras", async () => {
  const { machine, nodes } = pair({ usbInterface: 2, card: "Webcam: Integrated I" });
  const { text } = await machine.capture({ device: nodes[1] });
  assert.match(text, /interface: "?2/);
  await machine.apply(fileWith(text.replace("brightness: 128", "brightness: 9")));
  await machine.apply({ match: { serial: "A1", interface: "00" }, controls: { brightness: 5 } });
  assert.equal(brightnessOf(nodes), [5, 9]);
  assert.not.match((await machineWith().machine.capture()).text, "interface");
});

test("a stored journal or plan with no interface is refused where it fits two cameras, and stays on the disk", async () => {
  const { machine, nodes } = pair();
  cpSync(`${V1}state`, machine.state, { recursive: true });
  for (const report of [
    await machine.undo(),
    await machine.undo({ device: nodes[1] }),
    await machine.apply(`${V1}plan.json`),
  ]) {
    assert.match(messages(hasStatus(report, 1)), "fits two cameras in one USB device");
  }
  assert.equal(
    nodes.flatMap(({ firmware }) => firmware.writes),
    [],
  );
  await machine.apply(DIM, { device: nodes[1] });
  hasStatus(await machine.undo(), 0);
  assert.equal(codes(await machine.undo({ device: nodes[0] })), ["ambiguous-device"]);
});

test("one with no interface still finds a USB device's only camera, on whichever interface", async () => {
  const { machine, firmware } = machineWith({ serial: "A1", usbInterface: 2 });
  hasStatus(await machine.apply(`${V1}plan.json`), 0);
  machine.state = `${machine.state}-stored`;
  cpSync(`${V1}state`, machine.state, { recursive: true });
  hasStatus(await machine.undo(), 0);
  assert.is(firmware.values.Brightness, 128);
  assert.equal(codes(await machine.undo(), "note"), ["nothing-to-undo"]);
});

test("a camera that takes over a node between the search and the open is not written to", async () => {
  const { machine, driver } = machineWith({ serial: "A" });
  const { environment } = machine;
  const { discover } = environment.host;
  let stranger;
  environment.host.discover = async (wanted) => {
    const found = await discover(wanted);
    machine.unplug(driver);
    stranger = machine.plug("video0", { serial: "B" });
    return found;
  };
  Object.defineProperty(machine, "environment", { value: environment });
  assert.match(messages(hasStatus(await machine.apply({ match: { serial: "A" }, ...DIM }), 1)), "was replaced");
  assert.equal([stranger.firmware.writes, stranger.openCount], [[], 0]);
});

test.run();
