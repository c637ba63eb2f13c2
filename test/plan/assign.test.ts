import { test } from "uvu";
import * as assert from "uvu/assert";
import { plan, validate } from "../../src/index.ts";
import { fileWith, folderWith, RECORDED_WEBCAM } from "../support/files.ts";
import { FakeMachine } from "../support/machine.ts";
import { codes, hasStatus, messages } from "../support/reports.ts";

function pair() {
  const machine = new FakeMachine();
  const [left, right] = [machine.plug("video0", { serial: "L" }), machine.plug("video2", { serial: "R", port: "1-2" })];
  return { machine, left, right, brightness: () => [left, right].map(({ firmware }) => firmware.values.Brightness) };
}
const set = (match, brightness) => ({ match, controls: { brightness } });

test("each match key selects, with wildcards", async () => {
  const { machine, right } = pair();
  const fitting = async (match) =>
    (await machine.plan(set(match, 1))).results[0].devices.map(({ device }) => device.serial).join("");
  assert.is(await fitting({ usb: "1209:000?" }), "LR");
  assert.is(await fitting({ card: "Web*", driver: "uvcvideo" }), "LR");
  for (const match of [
    { serial: "R" },
    { port: "1-2" },
    { bus: "*-2" },
    { path: right.node },
    { path: `${machine.dev}/*2` },
  ]) {
    assert.is(await fitting(match), "R");
  }
  assert.is(await fitting({ serial: "R", port: "1-1" }), "");
});

test("the more specific file wins, and the plan says why", async () => {
  const ladder = [
    { driver: "uvcvideo" },
    { card: "Webcam" },
    { usb: "1209:0001", driver: "uvcvideo" },
    { port: "1-2" },
    { serial: "R" },
  ];
  for (let rung = 1; rung < ladder.length; rung++) {
    const { machine, right } = pair();
    const report = hasStatus(await machine.apply([set(ladder[rung], 9), set(ladder[rung - 1], 1)]), 0);
    assert.equal(right.firmware.writes, [["Brightness", 9]]);
    assert.match(messages(report), "is more specific than");
  }
});

test("a tie is refused, and stops no other file", async () => {
  const { machine, brightness } = pair();
  const report = await machine.apply([set({ port: "1-2" }, 1), set({ bus: "bus-1-2" }, 2), set({ serial: "L" }, 3)]);
  assert.equal(codes(hasStatus(report, 1)), ["ambiguous-profile", "ambiguous-profile"]);
  assert.equal(brightness(), [3, 128]);
});

test("a profile with no match is refused among several devices, unless -d names one", async () => {
  const { machine, right, brightness } = pair();
  assert.match(messages(hasStatus(await machine.apply(set({}, 1)), 1)), right.node);

  hasStatus(await machine.apply(set({}, 1), { device: right }), 0);
  assert.equal(brightness(), [128, 1]);
});

test("-d narrows the run to that device", async () => {
  const { machine, left, brightness } = pair();
  hasStatus(
    await machine.apply([set({ usb: "1209:0001" }, 1), set({ serial: "R" }, 2), set({ serial: "absent" }, 3)], {
      device: left,
    }),
    0,
  );
  assert.equal(brightness(), [1, 128]);
  assert.match(messages(hasStatus(await machine.apply(set({ serial: "R" }, 2), { device: left }), 3)), "has serial L");
  hasStatus(await machine.apply(set({ serial: "R" }, 2), { device: left, ifPresent: true }), 0);
});

test("a file with several devices needs them all, except optional ones", async () => {
  const { machine, left, brightness } = pair();
  const rig = (extra) => ({
    devices: [set({ serial: "L" }, 1), set({ serial: "R" }, 2), { ...set({ serial: "X" }, 3), ...extra }],
  });
  hasStatus(await machine.apply(rig()), 3);
  hasStatus(await machine.apply(rig(), { ifPresent: true }), 0);
  assert.equal(brightness(), [128, 128]);
  assert.equal(codes(hasStatus(await machine.apply(rig({ optional: true }), { device: left }), 0), "note"), [
    "skipped",
  ]);
  assert.equal(brightness(), [1, 2]);
});

test("a file pulled in by -d does not take another device from its more specific profile", async () => {
  const { machine, left, brightness } = pair();
  await machine.apply([{ devices: [set({ serial: "L" }, 1), set({ port: "1-2" }, 2)] }, set({ serial: "R" }, 3)], {
    device: left,
  });
  assert.equal(brightness(), [1, 128]);
});

test("the highest status wins", async () => {
  const { machine, brightness } = pair();
  hasStatus(await machine.apply([set({ serial: "L" }, 1), set({ serial: "R" }, 999), set({ serial: "X" }, 1)]), 3);
  assert.equal(brightness(), [1, 128]);
});

test("a base with no match is not applied by itself, not even when its child is broken", async () => {
  const { machine, right, brightness } = pair();
  const base = { "base.yaml": "controls: { brightness: 5 }" };
  hasStatus(await machine.apply(folderWith({ ...base, "left.yaml": "extends: base.yaml\nmatch: { serial: L }" })), 0);
  const broken = folderWith({ ...base, "left.yaml": "extends: base.yaml\nmatch: { serial: L" });
  assert.equal(codes(hasStatus(await machine.apply(broken, { device: right }), 1), "warning"), ["maybe-a-base"]);
  assert.equal(brightness(), [5, 128]);
});

test("a base with a match yields to the file that extends it", async () => {
  const { machine, brightness } = pair();
  hasStatus(
    await machine.apply(
      folderWith({
        "a.yaml": "match: { serial: L }\ncontrols: { brightness: 5 }",
        "b.yaml": "extends: a.yaml\ncontrols: { brightness: 6 }",
      }),
    ),
    0,
  );
  assert.equal(brightness(), [6, 128]);
});

test("a recording ignores the match keys that it has no record of, with a note", async () => {
  const device = fileWith("brightness 0x00980900 (int) : min=0 max=255 step=1 default=128 value=128\n", "listing.txt");
  const report = hasStatus(await plan({ profiles: [set({ serial: "L" }, 1), set({ serial: "R" }, 2)], device }), 0);
  assert.equal(codes(report, "note"), ["unchecked", "unchecked"]);
  hasStatus(await plan({ profiles: [set({ serial: "L" }, 1), set({ serial: "L" }, 2)], device }), 1);
  hasStatus(await validate({ profiles: [set({}, 1), set({ serial: "other" }, "010")], device: RECORDED_WEBCAM }), 1);
  assert.equal(codes(await validate({ profiles: [set({ serial: "L" }, 1), set({ serial: "L" }, 999)], device })), [
    "out-of-range",
  ]);
});

test("a base is held back when a broken file may have meant it", async () => {
  for (const child of ["extends: bsae.yaml\nmatch: { serial: X }", "extends: base.yaml\n\0\0"]) {
    const { machine, left } = pair();
    hasStatus(
      await machine.apply(folderWith({ "base.yaml": "controls: { brightness: 5 }", "desk.yaml": child }), {
        device: left,
      }),
      1,
    );
    assert.equal(left.firmware.writes, []);
  }
});

test("a slip in one setting does not hand a camera to a more general profile", async () => {
  const { machine, brightness } = pair();
  hasStatus(
    await machine.apply([
      set({ usb: "1209:0001" }, 1),
      fileWith("match: { serial: R }\ncontrols:\n  contrast: 1\n  brightness:"),
    ]),
    1,
  );
  assert.equal(brightness(), [1, 128]);
  hasStatus(await machine.apply(fileWith("match: { serial: X }\ncontrols:\n  brightness:"), { ifPresent: true }), 1);
});

test("a file that -d leaves out is named", async () => {
  const { machine, left } = pair();
  assert.match(
    messages(await machine.plan([set({ serial: "L" }, 1), set({ serial: "typo" }, 1)], { device: left })),
    "<profile 2> is left out",
  );
});

test.run();
