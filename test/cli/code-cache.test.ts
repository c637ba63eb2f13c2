// The launcher's code cache, on a copy of the built command that comes with none.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fileWith, folderWith, RECORDED_WEBCAM, ROOT } from "../support/files.ts";

const PLAN = ["plan", `${ROOT}profiles/video-call.yaml`, "-d", RECORDED_WEBCAM];
/** Tells, for each part, whether V8 took cached code for it. */
const SPY = fileWith(
  `const vm = require("node:vm");
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      require("node:fs").writeSync(3, this.cachedDataRejected === false ? "+" : "-");
    }
  };`,
  "spy.cjs",
);
const home = folderWith();
for (const name of ["camstate.cjs", "cli.cjs"]) cpSync(`${ROOT}dist/${name}`, join(home, name));

function run(folder, { words = PLAN, flags = [], cached = /^\++$/, env = { CAMSTATE_CACHE_DIR: folder } } = {}) {
  const { status, output } = spawnSync(
    process.execPath,
    [...flags, "--require", SPY, join(home, "camstate.cjs"), ...words],
    { env, encoding: "utf8", stdio: ["ignore", "pipe", "pipe", "pipe"], timeout: 120_000 },
  );
  return { result: [status, output[1], output[2]], isCached: cached.test(output[3]) };
}

const warmed = folderWith();
const first = run(warmed);
const [NAME] = readdirSync(warmed);
const GOOD = readFileSync(join(warmed, NAME));

function folderHolding(bytes) {
  const folder = folderWith();
  writeFileSync(join(folder, NAME), bytes, { mode: 0o644 });
  return folder;
}

test("the first run saves a cache, and the second uses it and writes nothing", () => {
  assert.match(first.result[1], "Plan: 8 to change");
  const before = statSync(join(warmed, NAME)).ino;
  assert.equal([first.isCached, run(warmed)], [false, { result: first.result, isCached: true }]);
  assert.equal([readdirSync(warmed), statSync(join(warmed, NAME)).ino], [[NAME], before]);
  assert.equal(readdirSync(home).sort(), ["camstate.cjs", "cli.cjs"]);
});

test("a plan loads one part, which stays small", () => {
  const indexOf = (bytes) => JSON.parse(bytes.subarray("//".length, bytes.indexOf("\n")).toString()).sections;
  assert.equal(Object.keys(indexOf(GOOD)), ["first", "first again"]);
  const [, size] = indexOf(readFileSync(join(home, "cli.cjs"))).first;
  assert.ok(size < 256 * 1024, `every start reads ${size} bytes: load what a plan does not need with import()`);
});

test("a flipped bit anywhere in the code is noticed, and the result is the same", () => {
  const flips = Number(process.env.FLIPS ?? 12);
  const start = GOOD.indexOf("\n") + 1;
  for (let flip = 0; flip < flips; flip++) {
    const at = start + Math.round((flip * (GOOD.length - 1 - start)) / (flips - 1));
    const bytes = Buffer.from(GOOD);
    bytes[at] ^= 1 << (flip % 8);
    assert.equal(run(folderHolding(bytes)), { result: first.result, isCached: false }, `byte ${at}`);
  }
});

const DAMAGE = {
  empty: () => Buffer.alloc(0),
  "cut short": () => GOOD.subarray(0, GOOD.length - 1),
  "zeroed in the middle": () => Buffer.from(GOOD).fill(0, 4096, GOOD.length - 4096),
  "wrong about a size": () => Buffer.from(GOOD.toString("latin1").replace(/\[0,\d/, "[0,99999"), "latin1"),
  "from another build": () => Buffer.from(GOOD.toString("latin1").replace(/"id":"./, '"id":"x'), "latin1"),
  "no index": () => Buffer.from("//null\n"),
};
for (const [damage, bytesOf] of Object.entries(DAMAGE)) {
  test(`a cache that is ${damage} is replaced`, () => {
    const folder = folderHolding(bytesOf());
    assert.equal(run(folder), { result: first.result, isCached: false });
    assert.equal(run(folder), { result: first.result, isCached: true });
  });
}

test("a cache that others may write to, or that V8 refuses, is not run", () => {
  const folder = folderHolding(GOOD);
  chmodSync(join(folder, NAME), 0o666);
  assert.equal(run(folder), { result: first.result, isCached: false });
  assert.equal(run(folder, { flags: ["--no-opt"] }), { result: first.result, isCached: false });
});

test("a cache that cannot be saved leaves no trace", () => {
  assert.equal(run("/dev/null/cache").result, first.result);
  const folder = folderWith();
  mkdirSync(join(folder, NAME));
  assert.equal([run(folder).result, readdirSync(folder)], [first.result, [NAME]]);
});

test("a command's cache grows to serve each way that it is used", () => {
  const folder = folderHolding(GOOD);
  const uses = () => [
    [...PLAN.slice(0, 3), `${ROOT}profiles/recorded/webcam.txt`],
    [...PLAN, "--out", join(folderWith(), "a.plan")],
  ];
  assert.equal(
    [...uses(), ...uses()].map((words) => run(folder, { words }).isCached),
    [false, false, true, true],
  );
});

test("a command that changes V8's flags saves its cache before it does", () => {
  const [folder, options] = [folderWith(), { words: ["watch", "absent.yaml"], cached: /^\+/ }];
  assert.equal([run(folder, options).isCached, run(folder, options).isCached], [false, true]);
});

test("old caches go, and other files stay", () => {
  const old = Array.from({ length: 40 }, (_, at) => [`plan-0123456789ab-x64-v${at}.cache`, ""]);
  const folder = folderWith({ ...Object.fromEntries(old), "notes.cache": "" });
  run(folder);
  const names = readdirSync(folder);
  assert.equal([names.length, names.includes(NAME), names.includes("notes.cache")], [25, true, true]);
});

test("a unit keeps its cache in its state folder, and a user in the home folder", () => {
  const folder = folderWith({ "user.cjs": "process.geteuid = () => 1000;" });
  run(folder, { env: { STATE_DIRECTORY: join(folder, "camstate") } });
  assert.equal(readdirSync(join(folder, "camstate/code-cache")), [NAME]);
  run(folder, { env: { HOME: folder }, flags: ["--require", join(folder, "user.cjs")] });
  assert.equal(readdirSync(join(folder, ".cache/camstate")), [NAME]);
});

test.run();
