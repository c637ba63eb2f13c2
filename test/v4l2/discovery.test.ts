import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { renderDevices } from "../../cli/render/devices.ts";
import { SENSOR } from "../support/cameras.ts";
import { fileWith } from "../support/files.ts";
import { FakeMachine, machineWith } from "../support/machine.ts";
import { codes, hasStatus, messages } from "../support/reports.ts";

const [METADATA, CODEC] = [0x00800000, 0x4000];
const SUBDEVICE = { usb: undefined, port: "10-0010", card: "imx219 10-0010", controls: SENSOR };

test("devices lists what has controls, with a match each", async () => {
  const machine = new FakeMachine();
  machine.plug("video10", { serial: "A" });
  machine.plug("video11", { serial: "A", index: 1, caps: METADATA });
  machine.plug("video2", { usb: undefined, port: "csi", card: "unicam", controls: [] });
  machine.plug("video3", { port: "1-2" });
  machine.plug("v4l-subdev0", SUBDEVICE);
  assert.equal(
    (await machine.devices()).devices.map(({ match }) => match),
    [
      { usb: "1209:0001", port: "1-2" },
      { usb: "1209:0001", serial: "A" },
      { card: "imx219 10-0010", driver: "sensor", bus: "10-0010" },
    ],
  );
});

test("devices shows each by-id link of a node, as a comment", async () => {
  const machine = new FakeMachine();
  const [linked] = [machine.plug("video0", { serial: "A" }), machine.plug("video2", { serial: "B", port: "1-2" })];
  const links = ["usb-A-video-index0", "usb-A\nmatch: x"].map((name) => join(machine.dev, "v4l/by-id", name)).sort();
  mkdirSync(join(machine.dev, "v4l/by-id"), { recursive: true });
  for (const link of links) symlinkSync(linked.node, link);
  const report = await machine.devices();
  assert.equal(
    report.devices.map((each) => each.links),
    [links, []],
  );
  const text = renderDevices(report, { colour: false });
  assert.match(text, `\n# ${links[1]}\nmatch:`);
  assert.not.match(text, /^match: x/m);
});

test("a sub-device is applied to", async () => {
  const { machine, firmware } = machineWith(SUBDEVICE, "v4l-subdev3");
  hasStatus(await machine.apply({ match: { card: "imx219 *" }, controls: { analogue_gain: 100 } }), 0);
  assert.is(firmware.values["Analogue Gain"], 100);
});

for (const serial of [undefined, "0001"]) {
  test(`a captured profile finds its twin after renumbering, with serial ${serial}`, async () => {
    const machine = new FakeMachine();
    const twins = [machine.plug("video0", { serial }), machine.plug("video2", { serial, port: "1-2" })];
    twins[1].firmware.named("Brightness").value = 7;
    const profile = fileWith((await machine.capture({ device: twins[1] })).text);
    for (const twin of twins) machine.unplug(twin);
    const [second, first] = [machine.plug("video0", { serial, port: "1-2" }), machine.plug("video2", { serial })];
    hasStatus(await machine.apply(profile), 0);
    assert.equal([first.firmware.values.Brightness, second.firmware.values.Brightness], [128, 7]);
  });
}

test("two nodes of one camera are told apart by name, else by a link, else by node with a warning", async () => {
  const machine = new FakeMachine();
  const colour = machine.plug("video0", { serial: "A" });
  const infrared = machine.plug("video2", { serial: "A", index: 2, card: "Webcam IR" });
  assert.match((await machine.capture({ device: infrared })).text, "card: Webcam IR");
  machine.plug("video4", { serial: "A", index: 4 });
  assert.equal(codes(await machine.capture({ device: colour }), "warning"), ["fragile-match"]);
  mkdirSync(join(machine.dev, "v4l/by-path"), { recursive: true });
  symlinkSync(colour.node, join(machine.dev, "v4l/by-path/usb-video-index0"));
  assert.match((await machine.capture({ device: colour })).text, "by-path/usb-video-index0");
});

test("a metadata node names its camera, and is no error with --if-present", async () => {
  const { machine, driver } = machineWith();
  const metadata = machine.plug("video1", { index: 1, caps: METADATA });
  const profile = { controls: { brightness: 1 } };
  assert.match(messages(hasStatus(await machine.apply(profile, { device: metadata }), 1)), `Use -d ${driver.node}`);
  hasStatus(await machine.apply(profile, { device: metadata, ifPresent: true }), 0);
  assert.equal(driver.firmware.writes, []);
});

test("a codec is refused, since its controls vanish on close, and is not the only device", async () => {
  const { machine, firmware } = machineWith();
  const codec = machine.plug("video11", { usb: undefined, port: "codec", caps: CODEC });
  assert.equal(codes(hasStatus(await machine.apply({ controls: { brightness: 1 } }, { device: codec }), 1)), ["codec"]);
  hasStatus(await machine.apply({ controls: { brightness: 1 } }), 0);
  assert.equal([firmware.values.Brightness, codec.firmware.writes], [1, []]);
});

test("a camera with no permission is still matched, and the error says how to join its group", async () => {
  const { machine, driver } = machineWith({ serial: "A" });
  driver.openError = "EACCES";
  assert.match(messages(hasStatus(await machine.apply({ match: { serial: "A" }, controls: {} }), 1)), "usermod -aG");
});

test("a node that is not yet registered is tried again", async () => {
  const { machine, driver } = machineWith();
  const errors = ["ENODEV", "ENODEV"];
  Object.defineProperty(driver, "openError", { get: () => errors.pop() });
  assert.is((await machine.devices()).devices.length, 1);
});

test("a camera that no profile can want is not opened", async () => {
  const { machine } = machineWith({ serial: "A" });
  const other = machine.plug("video2", { serial: "B", port: "1-2" });
  hasStatus(await machine.apply({ match: { serial: "A" }, controls: { brightness: 1 } }), 0);
  assert.equal(other.calls, []);
});

test.run();
