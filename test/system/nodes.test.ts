// The built command and library on the oldest and the newest Node.js. install.test.ts builds and installs with them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { satisfies } from "semver";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND } from "../support/cli.ts";
import { fileWith, folderWith, RECORDED_WEBCAM, ROOT } from "../support/files.ts";
import { NODES } from "./nodes.ts";
import { tool } from "./support.ts";

const FLOOR = "18.19.0";
const PROFILE = `${ROOT}profiles/video-call.yaml`;
const DEVICE = ["-d", RECORDED_WEBCAM];
const BRIO = ["-d", `${ROOT}profiles/recorded/brio.json`];
const MISTAKES = [
  ["plan", "--colour"],
  ["validate", fileWith("controls:\n  brightnes: [1\n")],
];
const LINES = [
  ["--version"],
  ["--help"],
  ...MISTAKES,
  ["devices"],
  ["show", ...DEVICE],
  ["capture", ...DEVICE],
  ["schema", ...DEVICE],
  ["plan", PROFILE, "-d", `${ROOT}profiles/recorded/webcam.txt`, "--json"],
  ["plan", PROFILE, ...DEVICE, "--out", join(folderWith(), "desk.plan")],
  ["apply", PROFILE, ...DEVICE],
  ["undo", ...DEVICE],
  ["get", "brightness", ...DEVICE],
  ["set", "brightness+=5", "pixel_format=MJPG", "size=1280x720", "logitech_brio_fov=78", ...BRIO],
  [
    "import",
    fileWith(
      '<launch><node pkg="usb_cam" type="usb_cam_node"><param name="gain" value="1"/></node></launch>',
      "a.launch",
    ),
  ],
  ["import", fileWith("v4l2-ctl -d /dev/video0 -c gain=1\n", "camera.sh")],
  ["service", "status", "--root", folderWith()],
  ["completion", "bash"],
];
/** Loading every file finds syntax, a module or an export that this Node.js lacks, also in what no line above runs. */
const PROGRAM = fileWith(
  `import { readdirSync } from "node:fs";
  const dist = ${JSON.stringify(`${ROOT}dist/`)};
  for (const name of readdirSync(dist + "library")) await import(dist + "library/" + name);
  const { apply } = await import(dist + "index.js");
  console.log(JSON.stringify(await apply({ profiles: [${JSON.stringify(PROFILE)}], device: ${JSON.stringify(RECORDED_WEBCAM)} })));`,
  "program.mjs",
);

const env = { ...process.env, CAMSTATE_CACHE_DIR: folderWith() };
const resultsOn = (node) =>
  [...LINES.map((line) => [COMMAND, ...line]), [PROGRAM]].map((words) => tool(node, words, { env }));
const expected = resultsOn(process.execPath);

for (const { name, node } of NODES) {
  test(`the ${name} Node.js gives the same results, from a code cache of its own`, () => {
    assert.equal(resultsOn(node), expected);
    assert.equal(
      LINES.filter((_, at) => expected[at].status === 1),
      MISTAKES,
    );
    assert.match(expected.at(-1).output, '"status":0');
    const version = tool(node, ["--version"]).output.trim();
    assert.ok(readdirSync(env.CAMSTATE_CACHE_DIR).some((file) => file.startsWith("plan-") && file.includes(version)));
    assert.equal(resultsOn(node), expected);
  });

  test(`the ${name} Node.js serves the panel, which sets and saves`, async () => {
    const file = fileWith("controls:\n  gain: 1 # low\n");
    const child = spawn(node, [COMMAND, "tune", file, ...DEVICE, "--port", "0", "--no-open"], { env });
    const ended = once(child, "exit");
    try {
      const url = String(await Promise.race([once(child.stdout, "data"), ended])).trim();
      const post = (route, body) =>
        fetch(url.replace("/?", `/api/${route}?`), {
          method: "POST",
          headers: { "content-type": "application/json" },
          body: JSON.stringify(body),
        });
      const answers = [await fetch(url), await post("set", { controls: { gain: 2 } }), await post("save", {})];
      assert.equal(
        answers.map(({ status }) => status),
        [200, 200, 200],
      );
      assert.match(readFileSync(file, "utf8"), "gain: 2 # low");
    } finally {
      child.kill();
    }
    assert.equal(await ended, [0, null]);
  });

  test(`the ${name} Node.js knows the V8 flags that watch sets`, () => {
    const profile = fileWith("match: { serial: absent }\ncontrols: { gain: 1 }");
    // The signal is sent by the first line that it prints, which may be V8's complaint.
    const script = `exec 3< <(exec "$@" 2>&1); read -r -u 3 line; echo "$line"; kill $!; cat <&3`;
    const { output } = tool("bash", ["-c", script, "-", node, COMMAND, "watch", profile, "--json"], { env });
    assert.match(output, /^(?:\{.*\}\n)+$/);
  });
}

test("the oldest is a Node.js 18", () => {
  assert.match(tool(NODES[0].node, ["--version"]).output, /^v18\./);
});

test("an older Node.js gets one sentence, from the command and from npm start", () => {
  const older = fileWith('Object.defineProperty(process.versions, "node", { value: "18.18.2" });', "older.cjs");
  const { start } = JSON.parse(readFileSync(`${ROOT}package.json`, "utf8")).scripts;
  for (const line of [`node "${COMMAND}" --version`, start]) {
    const { status, output } = tool("sh", ["-c", line], {
      cwd: ROOT,
      env: { ...env, NODE_OPTIONS: `--require ${older}` },
    });
    assert.match(output, /^camstate needs Node\.js 18\.19 or later, but \S+ is 18\.18\.2\.\n$/);
    assert.is(status, 1);
  }
});

test(`each package that camstate runs supports Node.js ${FLOOR}`, () => {
  const { packages } = JSON.parse(readFileSync(`${ROOT}package-lock.json`, "utf8"));
  const bundled = readFileSync(`${ROOT}dist/THIRD-PARTY-LICENSES.txt`, "utf8").match(/^\S+ \d\S+(?= \(.*\)$)/gm);
  const run = Object.entries(packages).filter(
    ([path, { version, dev }]) => !dev || bundled.includes(`${path.split("node_modules/").at(-1)} ${version}`),
  );
  assert.ok(run.some(([path]) => path === "node_modules/yargs"));
  assert.equal(
    run.filter(([, { engines }]) => !satisfies(FLOOR, engines?.node ?? "*")).map(([path]) => path),
    [],
  );
});

test.run();
