// Files that hold vendor settings, as the first release with them wrote them. They are never edited.
import { cpSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { plan } from "../../src/index.ts";
import { ROOT } from "../support/files.ts";
import { changes, hasStatus } from "../support/reports.ts";
import { FAMILIES } from "../vendor/families.ts";
import { plugCamera } from "../vendor/units.ts";

const STORED = `${ROOT}test/stored/vendor/`;

test("a profile and a snapshot", async () => {
  const report = await plan({ profiles: [`${STORED}profile.yaml`], device: `${STORED}snapshot.json` });
  assert.equal(changes(hasStatus(report, 0)), ["logitech_brio_fov 90 -> 65", "ring_light (unknown) -> warm"]);
});

test("a saved plan and a journal", async () => {
  const described = [...FAMILIES.brio.units, ...FAMILIES.ringLight.units];
  const { machine, units, driver } = plugCamera({ usb: "046d:085e", serial: "A1", units: described });
  hasStatus(await machine.apply(`${STORED}plan.json`), 0);
  machine.state = `${machine.state}-stored`;
  cpSync(`${STORED}state`, machine.state, { recursive: true });
  hasStatus(await machine.undo({ device: driver }), 0);
  assert.equal(units.writes, ["10/5 02", "8/3 d101d2d3", "10/5 00", "8/3 d100d2d3"]);
});

test.run();
