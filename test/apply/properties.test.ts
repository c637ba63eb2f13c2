// The rule: after any apply the device is wholly new (0), wholly old (1 or 4), or the status is 5 and lists what differs.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply } from "../../src/operations/apply.ts";
import { capture } from "../../src/operations/inspect.ts";
import { plan } from "../../src/operations/plan.ts";
import { V4l2Device } from "../../src/v4l2/device.ts";
import { Driver } from "../support/driver.ts";
import { fileWith } from "../support/files.ts";
import { BOOLEAN, Firmware, MENU, UPDATE } from "../support/firmware.ts";
import { machineWith } from "../support/machine.ts";
import { hasStatus } from "../support/reports.ts";

const RUNS = Number(process.env.RUNS ?? 250);
const check = (property, numRuns = RUNS) =>
  fc.assert(property, {
    seed: Number(process.env.SEED ?? 20261221),
    numRuns,
    includeErrorInReport: true,
    endOnFailure: Boolean(process.env.NO_SHRINK),
  });
const keyOf = ({ id }) => `0x${id.toString(16).padStart(8, "0")}`;

function ranged(id, extra = {}) {
  return fc
    .record({
      min: fc.integer({ min: -50, max: 50 }),
      step: fc.integer({ min: 1, max: 7 }),
      count: fc.integer({ min: 1, max: 9 }),
      at: fc.nat(),
      lateMs: fc.constantFrom(0, 0, 0, 1200),
    })
    .map(({ min, step, count, at, lateMs }) => ({
      id,
      name: `Value ${id}`,
      min,
      step,
      max: min + step * count,
      initial: min + step * (at % (count + 1)),
      lateMs,
      ...extra,
    }));
}

function underMode(modeId, valueId, usb) {
  const menu = modeId === 0x009a0901;
  const mode = {
    id: modeId,
    name: `Mode ${modeId}`,
    ...(menu
      ? { type: MENU, max: 3, items: { 1: "Manual Mode", 3: "Aperture Priority Mode" } }
      : { type: BOOLEAN, max: 1 }),
  };
  const manual = menu ? 1 : 0;
  return fc.tuple(fc.boolean(), fc.boolean(), ranged(valueId)).map(([automatic, volatile, value]) => [
    { ...mode, initial: automatic ? (menu ? 3 : 1) : manual },
    { ...value, mode: { id: modeId, manual }, volatileInAuto: volatile && !usb },
  ]);
}

function dependent(moverId, valueId, flags) {
  return fc.tuple(fc.integer({ min: 0, max: 40 }), fc.nat()).map(([blank, at]) => [
    { id: moverId, name: `Mover ${moverId}`, max: 40, initial: blank, flags },
    {
      id: valueId,
      name: `Value ${valueId}`,
      max: 50,
      initial: at % (blank + 11),
      ceiling: { id: moverId, offset: 10 },
    },
  ]);
}

const holey = fc.tuple(fc.subarray([0, 1, 2, 3, 4], { minLength: 1 }), fc.nat()).map(([indexes, at]) => ({
  id: 0x00980918,
  name: "Choice",
  type: MENU,
  max: 4,
  items: Object.fromEntries(indexes.map((index) => [index, `Item ${"abcde"[index]}`])),
  initial: indexes[at % indexes.length],
}));

const devices = fc.boolean().chain((usb) => {
  const parts = [
    underMode(0x0098090c, 0x0098091a, usb),
    underMode(0x009a0901, 0x009a0902, usb),
    underMode(0x009a090c, 0x009a090a, usb),
    dependent(0x00990901, 0x00990902, UPDATE),
    ranged(0x00980901),
    ranged(0x009a090d),
    holey,
  ];
  const maybe = (part) => fc.option(part, { nil: [], freq: 4 });
  return fc
    .tuple(ranged(0x00980900), ...parts.map(maybe), usb ? fc.constant([]) : maybe(dependent(0x009e0901, 0x00980911, 0)))
    .map((all) => ({
      usb,
      // The sensor's exposure belongs to the exposure mode by its ID, which this model does not give it.
      controls: all
        .flat()
        .filter(
          (control, _, each) =>
            !(each.some(({ id }) => id === 0x009e0901) && [0x009a0901, 0x009a0902].includes(control.id)),
        ),
    }));
});

function valueFor(control) {
  if (control.type === BOOLEAN) return fc.constantFrom(0, 1);
  const { min = 0, max, step = 1 } = control;
  const valid = control.items
    ? fc.constantFrom(...Object.keys(control.items).map(Number))
    : fc.nat((max - min) / step).map((count) => min + count * step);
  return fc.oneof(
    { arbitrary: valid, weight: 40 },
    { arbitrary: fc.integer({ min: min - 2, max: max + 2 }), weight: 1 },
  );
}

const cases = devices.chain((device) =>
  fc
    .tuple(
      ...device.controls.map((control) =>
        fc.option(
          valueFor(control).map((value) => [keyOf(control), value]),
          { freq: control.max <= 3 ? 12 : 4 },
        ),
      ),
    )
    .map((settings) => ({ ...device, settings: settings.filter(Boolean) })),
);

const faults = fc.record({
  at: fc.integer({ min: 1, max: 9 }),
  kind: fc.constantFrom("once", "twice", "for good", "that control", "unplug", "signal", "busy"),
  later: fc.integer({ min: 1, max: 6 }),
});

function rig({ usb, controls }, fault) {
  const firmware = new Firmware(controls, { usb });
  const driver = new Driver(firmware);
  const candidate = {
    identity: { path: "/dev/model", driver: usb ? "uvcvideo" : "sensor" },

    links: () => [],
    isAt: () => false,
    open: async () => new V4l2Device(driver.open(), usb),
  };
  const stop = new AbortController();
  let stubborn;
  firmware.onWrite = (number, control) => {
    if (!fault || number < fault.at) return undefined;
    const first = number === fault.at;
    stubborn ??= control;
    if (fault.kind === "signal") return void stop.abort("SIGTERM");
    if (fault.kind === "unplug") return "ESHUTDOWN";
    if (fault.kind === "busy") return number < fault.at + fault.later * 2 ? "EBUSY" : undefined;
    const again = { twice: number === fault.at + fault.later, "for good": true, "that control": control === stubborn }[
      fault.kind
    ];
    return first || again ? "EPIPE" : undefined;
  };
  const environment = { host: { discover: async () => [candidate] }, clock: firmware.clock };
  const run = (operation, settings) =>
    operation({ profiles: [{ controls: Object.fromEntries(settings) }], signal: stop.signal }, environment);
  return { firmware, driver, environment, run };
}

/** What a person could tell apart: a volatile value under its automatic mode is no state. */
function stateOf(firmware) {
  return new Map(
    [...firmware.controls.values()].map((control) => [
      keyOf(control),
      control.volatileInAuto && firmware.inAuto(control) ? "auto" : control.value,
    ]),
  );
}

function assertNew(firmware, before, settings) {
  const asked = new Map(settings);
  for (const control of firmware.controls.values()) {
    const key = keyOf(control);
    if (asked.has(key) && !firmware.inAuto(control)) assert.is(control.value, asked.get(key), `${key} is not as asked`);
    else if (before.get(key) !== "auto" && !control.volatileInAuto) {
      assert.is(
        control.value,
        control.ceiling ? Math.min(before.get(key), firmware.maxOf(control)) : before.get(key),
        `${key} was not left alone`,
      );
    }
  }
}

test("an apply ends wholly new, wholly old, or with status 5 and the differences", async () => {
  const seen = new Set();
  await check(
    fc.asyncProperty(cases, fc.option(faults, { freq: 5 }), async (model, fault) => {
      const { firmware, driver, run } = rig(model, fault);
      const before = stateOf(firmware);
      const report = await run(apply, model.settings);
      const differing = [...stateOf(firmware)]
        .filter(([key, value]) => before.get(key) !== value && before.get(key) !== "auto")
        .map(([key]) => key);
      seen.add(report.status);
      assert.is(driver.openCount, 0);
      assert.not(
        report.diagnostics.some(({ code }) => code === "internal"),
        JSON.stringify(report.diagnostics),
      );
      if (report.status === 0) return assertNew(firmware, before, model.settings);
      if (report.status === 1) return assert.equal(firmware.writes, []);
      if (report.status === 4) return assert.equal(stateOf(firmware), before);
      hasStatus(report, 5);
      assert.not(["once", "twice", "signal"].includes(fault?.kind ?? "once"), "a passing fault must end restored");
      const listed = report.results[0].devices[0].differences.map(({ id }) => id);
      assert.equal(
        differing.filter((key) => !listed.includes(key)),
        [],
      );
    }),
    RUNS * 4,
  );
  assert.equal([...seen].toSorted(), [0, 1, 4, 5]);
});

test("a profile that fits the device applies when nothing fails", async () => {
  await check(
    fc.asyncProperty(cases, async (model) => {
      const { firmware, run } = rig(model);
      const final = (id) => new Map(model.settings).get(keyOf({ id })) ?? firmware.controls.get(id).value;
      const fits = model.settings.every(([key, value]) => {
        const { min, max, step, items, ceiling, mode } = firmware.controls.get(Number(key));
        const top = ceiling ? final(ceiling.id) + ceiling.offset : max;
        return (
          (!mode || final(mode.id) === mode.manual) &&
          (items ? value in items : value >= min && value <= top && (value - min) % step === 0)
        );
      });
      fc.pre(fits);
      const before = stateOf(firmware);
      hasStatus(await run(apply, model.settings), 0);
      assertNew(firmware, before, model.settings);
    }),
  );
});

test("a second apply writes nothing", async () => {
  await check(
    fc.asyncProperty(cases, async (model) => {
      const { firmware, run } = rig(model);
      fc.pre((await run(apply, model.settings)).status === 0);
      firmware.writes = [];
      assert.is(hasStatus(await run(apply, model.settings), 0).changed, false);
      assert.equal(firmware.writes, []);
    }),
  );
});

test("the order of the keys never matters", async () => {
  const shuffled = cases.chain((model) =>
    fc.shuffledSubarray(model.settings, { minLength: model.settings.length }).map((other) => [model, other]),
  );
  await check(
    fc.asyncProperty(shuffled, async ([model, other]) => {
      const [one, two] = [rig(model), rig(model)];
      assert.equal((await one.run(apply, model.settings)).results, (await two.run(apply, other)).results);
      assert.equal(one.firmware.writes, two.firmware.writes);
    }),
  );
});

test("a plan writes nothing, and is empty for a captured profile", async () => {
  await check(
    fc.asyncProperty(cases, fc.constantFrom("yaml", "json"), fc.boolean(), async (model, format, changed) => {
      const { firmware, environment, run } = rig(model);
      await run(plan, model.settings);
      assert.equal(firmware.writes, []);
      await run(apply, model.settings);
      const { text } = await capture({ format, changed }, environment);
      const report = hasStatus(
        await plan({ profiles: [fileWith(text, `captured.${format}`)], detailedExitCode: true }, environment),
        0,
      );
      assert.equal(report.diagnostics, []);
    }),
    RUNS / 2,
  );
});

test("undo returns to the state before, hidden values and side effects included", async () => {
  await check(
    fc.asyncProperty(cases, async ({ usb, controls, settings }) => {
      const { machine, firmware } = machineWith({ controls, ...(usb ? {} : { usb: undefined }) });
      const before = stateOf(firmware);
      fc.pre((await machine.apply({ controls: Object.fromEntries(settings) })).changed);
      hasStatus(await machine.undo(), 0);
      assert.equal(stateOf(firmware), before);
    }),
    RUNS / 5,
  );
});

test.run();
