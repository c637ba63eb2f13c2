import { appendFileSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { Ajv, type SchemaObject } from "ajv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { renderChange, renderStatus, withPriority } from "../../cli/render/service.ts";
import { run } from "../../cli/run.ts";
import { install, status } from "../../src/service/index.ts";
import { error } from "../../src/text/diagnostic.ts";
import { FakeMachine, profileFor } from "./machine.ts";
import { codesOf, folderWith, put } from "./support.ts";

const program = { node: "/usr/bin/node", camstate: "/opt/camstate/dist/camstate.cjs" };
const PLAIN = { colour: false };

async function installed(profiles: Record<string, string>, ...serials: string[]): Promise<FakeMachine> {
  const machine = new FakeMachine(profiles);
  for (const path of Object.values(program)) put(join(machine.root, path), "");
  for (const serial of serials) machine.plug(serial);
  assert.is((await install({ program }, machine)).status, 0);
  return machine;
}

async function camstate(...words: string[]): Promise<{ status: number; output: string }> {
  let output = "";
  const stream = { colour: false, write: (text: string) => void (output += text) };
  return { status: await run(words, { out: stream, err: stream }), output };
}

test("each profile has its device, its state and its last result", async () => {
  const machine = await installed(
    {
      "a.yaml": `extends: base.yaml\n${profileFor("A", "brightness: 1")}`,
      "b.yaml": profileFor("B", "brightness: 2"),
      "base.yaml": "controls: { contrast: 3 }",
      "c.yaml": profileFor("C", "brightness: 4"),
    },
    "A",
    "B",
  );
  put(join(machine.root, "etc/camstate/b.yaml"), profileFor("B", "brightness: 5"));
  assert.is((await status(machine)).status, 0);
  put(join(machine.root, "etc/camstate/d.yaml"), "");
  const report = await status(machine);
  assert.is(report.status, 1);
  assert.equal(
    report.profiles.map(({ file, state, devices, last }) => [
      basename(file),
      state,
      devices[0]?.device.serial,
      last?.cause,
    ]),
    [
      ["a.yaml", "in-sync", "A", "install"],
      ["b.yaml", "out-of-sync", "B", "install"],
      ["base.yaml", "unused", undefined, undefined],
      ["c.yaml", "absent", undefined, undefined],
      ["d.yaml", "error", undefined, undefined],
    ],
  );
  assert.match(
    renderStatus(report, PLAIN),
    /b\.yaml: out of sync\n.*video901\)\n +~ brightness {2}2 -> 5\n {2}last +applied to/,
  );
});

test("a damaged result counts as none", async () => {
  const machine = await installed({ "a.yaml": profileFor("A", "brightness: 1") }, "A");
  for (const text of ["{", "null", '{"time":1}']) {
    put(join(machine.root, "var/lib/camstate/results/a.yaml.json"), text);
    assert.is((await status(machine)).profiles[0]?.last, undefined);
  }
});

test("an edited unit, a missing rule and a Node.js that is gone are each named", async () => {
  const machine = await installed({ "a.yaml": profileFor("A", "brightness: 1") });
  assert.equal(codesOf(await status(machine)), []);
  appendFileSync(join(machine.root, "etc/systemd/system/camstate@.service"), "Nice=5\n");
  assert.equal(codesOf(await status(machine)), ["outdated"]);
  for (const path of ["etc/udev/rules.d/90-camstate.rules", program.node]) rmSync(join(machine.root, path));
  const report = await status(machine);
  assert.equal([report.status, codesOf(report)], [1, ["incomplete", "program-gone"]]);
});

test("the reports fit their schema", async () => {
  const schemas = ["service-report", "report", "snapshot"].map(
    (name) =>
      JSON.parse(readFileSync(new URL(`../../schema/${name}.schema.json`, import.meta.url), "utf8")) as SchemaObject,
  );
  const ajv = new Ajv({ schemas, allowUnionTypes: true, code: { optimize: false }, validateSchema: false });
  const machine = await installed({ "a.yaml": profileFor("A", "brightness: 1") }, "A");
  const removal: unknown = JSON.parse(
    (await camstate("service", "uninstall", "--json", "--root", folderWith())).output,
  );
  for (const report of [await install({ program }, machine), await status(machine), removal]) {
    assert.ok(ajv.validate("service-report.schema.json", report), ajv.errorsText());
  }
});

test("a dry run prints the files, and errors are marked for the journal", async () => {
  const report = await install({ program, dryRun: true }, new FakeMachine());
  assert.match(
    renderChange(report, undefined, PLAIN),
    /\+ \/etc\/udev\/rules.d\/90-camstate.rules\n# Written[^]*SYSTEMD_WANTS/,
  );
  assert.is(withPriority("a\n  b\n", [error("empty", "a")]), "<3>a\n<3>  b\n");
});

test("help leaves out what only units call", async () => {
  const { output } = await camstate("service", "--help");
  assert.match(output, "service uninstall");
  assert.not.match(output, "service run");
});

test.run();
