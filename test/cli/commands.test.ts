import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMANDS } from "../../cli/commands/index.ts";
import { parse } from "../../cli/parse.ts";
import { built, camstate, COMMAND } from "../support/cli.ts";
import { fileWith, folderWith, RECORDED_WEBCAM, ROOT } from "../support/files.ts";
import { schemaValidator } from "../support/reports.ts";

const DEVICE = ["-d", RECORDED_WEBCAM];
const GOOD = fileWith("controls:\n  brightness: 140\n  contrast: 128\n");
const BAD = fileWith("controls:\n  brightness: 999\n");
const ELSEWHERE = fileWith("match: { usb: 046d:082d }\ncontrols: {}\n");
const VISIBLE = COMMANDS.filter(({ hidden }) => !hidden);
const widest = (text) => Math.max(...text.split("\n").map((line) => line.length));

test("each outcome has its status, and --json is one document that fits the schema", async () => {
  const fitsSchema = await schemaValidator("report");
  for (const [argv, status, changed] of [
    [["show", ...DEVICE], 0],
    [["show", "-d", GOOD], 1],
    [["capture", ...DEVICE], 0],
    [["schema"], 0],
    [["import", fileWith("v4l2-ctl -c brightness=1\n", "s.sh")], 0],
    [["import", GOOD], 1],
    [["validate", BAD], 0, false],
    [["validate", BAD, ...DEVICE], 1, false],
    [["plan", GOOD, ...DEVICE], 0, true],
    [["plan", GOOD, ...DEVICE, "--detailed-exitcode"], 2, true],
    [["plan", BAD, ...DEVICE, "--detailed-exitcode"], 1, false],
    [["apply", GOOD, ...DEVICE], 0, true],
    [["apply", ELSEWHERE, ...DEVICE], 3, false],
    [["apply", ELSEWHERE, ...DEVICE, "--if-present"], 0, false],
    [["undo", ...DEVICE], 0, false],
    [["apply"], 1, false],
    [["nonsense"], 1, false],
  ]) {
    const result = await camstate([...argv, "--json"]);
    const report = JSON.parse(result.stdout);
    assert.equal(
      [result.status, report.status, report.changed, result.stderr],
      [status, status, changed, ""],
      argv.join(" "),
    );
    assert.ok(fitsSchema(report), argv.join(" "));
  }
});

test("a slip on the command line says what to type", async () => {
  for (const [line, expected] of [
    ["aply x", "Did you mean apply?"],
    ["apply x --rewirte", "Did you mean --rewrite?"],
    ["plan --detaled x", "Did you mean --detailed-exitcode?"],
    ["plan", "For example: camstate plan"],
    ["show 0", "write -d 0"],
    ["show -d", "-d needs a value"],
    ["show -d 0 -d 1", "given twice"],
    ["capture --format xml", "takes yaml or json"],
    ["apply x --wait soon", "number of seconds"],
    ["apply x --wait=-1", "number of seconds"],
    ["completion fish", "bash or zsh"],
  ]) {
    const { status, stdout, stderr } = await camstate(line.split(" "));
    assert.equal([status, stdout], [1, ""], line);
    assert.match(stderr, expected);
  }
});

test("every command's help fits 80 columns, and its examples parse", async () => {
  for (const { name, examples } of VISIBLE) {
    const { status, stdout } = built([...name.split(" "), "--help"]);
    assert.equal([status, widest(stdout) <= 80], [0, true], name);
    assert.match(stdout, `Examples:\n  # ${examples[0][1]}`);
    for (const [typed] of examples) {
      assert.is((await parse(typed.replace(/ [>|].*/, "").split(" "))).command.name, name);
    }
  }
});

test("show is a panel that fits 80 columns and names the mode that holds a control", async () => {
  const { stdout } = await camstate(["show", ...DEVICE], { columns: 80 });
  assert.ok(widest(stdout.slice(stdout.indexOf("\n"))) <= 80);
  assert.match(stdout, /brightness +128 +\[=====\|-----\] {2}0 to 255 {2}default 128/);
  assert.match(stdout, "inactive: held by auto_exposure");
});

test("colour comes only where it is asked for", async () => {
  assert.match((await camstate(["plan", BAD, ...DEVICE], { colour: true })).stderr, "\u001b[31m");
  assert.not.match(
    built(["plan", BAD, ...DEVICE], { env: { ...process.env, FORCE_COLOR: "1", CI: "1" } }).stderr,
    "\u001b",
  );
});

test("a rehearsal says so, and changes neither the recording nor the journal", () => {
  const [before, state] = [readFileSync(RECORDED_WEBCAM), folderWith()];
  assert.match(
    built(["apply", GOOD, ...DEVICE], { env: { ...process.env, STATE_DIRECTORY: state } }).stdout,
    "rehearsal",
  );
  assert.equal([readFileSync(RECORDED_WEBCAM), readdirSync(state)], [before, []]);
});

test("- is standard input, for a profile or a device, and -- ends the flags", () => {
  assert.match(
    built(["plan", "-", ...DEVICE], { input: "controls: { gain: 1 }" }).stdout,
    "<- <stdin>\n  ~ gain  0 -> 1",
  );
  assert.match(built(["plan", GOOD, "-d", "-"], { input: readFileSync(RECORDED_WEBCAM) }).stdout, "128 -> 140");
  assert.is(built(["validate", "--", "--odd.yaml"], { cwd: folderWith({ "--odd.yaml": "controls: {}" }) }).status, 0);
});

test("-o keeps a symlink and leaves no temporary file; a failure leaves the old file", async () => {
  const folder = folderWith({ "real.yaml": "old" });
  const link = join(folder, "link.yaml");
  symlinkSync("real.yaml", link);
  assert.is((await camstate(["capture", "-d", GOOD, "-o", link])).status, 1);
  assert.is(readFileSync(link, "utf8"), "old");
  assert.is((await camstate(["capture", ...DEVICE, "-o", link])).status, 0);
  assert.equal([lstatSync(link).isSymbolicLink(), readdirSync(folder)], [true, ["link.yaml", "real.yaml"]]);
  assert.match(readFileSync(link, "utf8"), "brightness: 128");
  assert.match((await camstate(["capture", ...DEVICE, "-o", join(folder, "no/such.yaml")])).stderr, "cannot write");
});

test("--confirm-within is refused with no terminal", () => {
  const { status, stderr } = built(["apply", GOOD, ...DEVICE, "--confirm-within", "5"], { input: "\n" });
  assert.equal([status, /needs a terminal/.test(stderr)], [1, true]);
});

test("a closed pipe is quiet, and a full disk is an error", () => {
  const shell = (rest) =>
    spawnSync("bash", ["-o", "pipefail", "-c", `"$@" ${rest}`, "-", process.execPath, COMMAND, "show", ...DEVICE], {
      encoding: "utf8",
    });
  const closed = shell("| true");
  assert.equal([closed.status, closed.stderr], [0, ""]);
  const full = shell(existsSync("/dev/full") ? ">/dev/full" : "1</dev/null");
  assert.equal([full.status, /cannot write to standard output/.test(full.stderr)], [1, true]);
});

test("on another system, recorded devices work and real ones are explained", () => {
  const env = {
    ...process.env,
    NODE_OPTIONS: `--require ${fileWith('Object.defineProperty(process, "platform", { value: "darwin" });', "darwin.cjs")}`,
  };
  assert.is(built(["apply", GOOD, ...DEVICE], { env }).status, 0);
  for (const argv of [["devices"], ["watch", GOOD], ["apply", GOOD, "--wait", "1"]]) {
    const { status, stderr } = built(argv, { env });
    assert.equal([status, /need Linux/.test(stderr)], [1, true], stderr);
  }
});

test("completion offers commands, flags and choices, and leaves paths to the shell", async () => {
  const offered = async (line) =>
    (await camstate(["--complete", ...line.split(" ")])).stdout.replace(/:.*/g, "").trim();
  assert.equal(await Promise.all(["pl", "apply x --re", "capture --format j", "plan ", "nonsense "].map(offered)), [
    "plan",
    "--rewrite",
    "json",
    "",
    "",
  ]);
});

test("--version is the package's", () => {
  assert.is(built(["--version"]).stdout.trim(), JSON.parse(readFileSync(`${ROOT}package.json`, "utf8")).version);
});

test("-o loses neither the file behind standard input nor what is behind standard output", () => {
  const cwd = folderWith({ "s.sh": "v4l2-ctl -c gain=1\n", log: "earlier\n" });
  const shell = (line) => spawnSync("sh", ["-c", `"$0" "$1" ${line}`, process.execPath, COMMAND], { cwd }).status;
  assert.equal(
    [shell("import - -o s.sh <s.sh"), shell("import s.sh -o /dev/stdout >>log"), shell("import s.sh -o -")],
    [1, 0, 0],
  );
  assert.equal([readFileSync(join(cwd, "s.sh"), "utf8"), readdirSync(cwd)], ["v4l2-ctl -c gain=1\n", ["log", "s.sh"]]);
  assert.match(readFileSync(join(cwd, "log"), "utf8"), /^earlier\n[^]*gain: 1/);
});

test("the output says which file it wrote, replaced or saved, and when it applied nothing", async () => {
  const [profile, saved] = ["desk.yaml", "desk.plan"].map((name) => join(folderWith(), name));
  const output = async (...argv) => (await camstate([...argv, ...DEVICE])).stdout;
  assert.is(await output("capture", "-o", profile), `Wrote ${profile}.\n`);
  assert.is(await output("capture", "-o", profile), `Replaced ${profile}.\n`);
  assert.match(await output("plan", GOOD, "--out", saved, "--detailed-exitcode"), `Saved in ${saved}`);
  assert.not.match(await output("plan", BAD, "--out", saved), "Saved");
  assert.not.match(await output("plan", GOOD, "--out", profile), "Saved");
  assert.is(await output("apply", ELSEWHERE, "--if-present"), "Nothing was applied.\n");
});

test("a hint fits the mistake", async () => {
  const script = fileWith("v4l2-ctl -c brightness=1\n", "camera.sh");
  for (const [argv, hint] of [
    [["plan", script], `camstate import ${script}`],
    [["show", ...DEVICE, "brightness"], "See camstate show --help."],
    [["capture", ...DEVICE, "-o", folderWith()], "Name a file"],
    [["capture", ...DEVICE, "--changed"], "differs from its default"],
    [["apply", ELSEWHERE, ...DEVICE], "Name another device with -d"],
    [["plan", fileWith("match:\n  usb: 1209:0001\n  serial: X\ncontrols: {}\n"), ...DEVICE], "3 |   serial: X"],
    [["-v"], "--version"],
  ]) {
    assert.match((await camstate(argv)).stderr, hint);
  }
  assert.not.match((await camstate(["validate", fileWith("controls: [")])).stderr, "import");
});

test("what is meant for pasting stays on one line at any width", async () => {
  const listing = `${ROOT}profiles/recorded/webcam.txt`;
  const unknown = fileWith("controls: { zzzzzz: 1 }");
  for (let columns = 40; columns <= 100; columns += 6) {
    assert.match((await camstate(["import", listing], { columns })).stderr, `camstate capture -d ${listing}\n`);
    assert.match((await camstate(["plan", unknown, ...DEVICE], { columns })).stderr, "{ value: ..., optional: true }");
  }
});

test.run();
