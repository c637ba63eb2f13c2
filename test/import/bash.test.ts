// The shell reader against real bash. IMPORT_SCRIPTS sets the number of scripts, and IMPORT_SEED the first seed.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { convert } from "../../src/import/convert.ts";
import { Source } from "../../src/text/source.ts";
import { scriptFor } from "./grammar.ts";

const FIRST = Number(process.env["IMPORT_SEED"] ?? 1);
const SCRIPTS = Number(process.env["IMPORT_SCRIPTS"] ?? 200);
const RECORDER = `#!/bin/sh
while [ $# -gt 0 ]; do
  case $1 in
    -d) device=$2; shift ;;
    -d*) device=\${1#-d} ;;
    --device=*) device=\${1#*=} ;;
    -c) pairs="$pairs,$2"; shift ;;
    --set-ctrl=*) pairs="$pairs,\${1#*=}" ;;
  esac
  shift
done
echo "/dev/video\${device#/dev/video}$pairs" >&3
`;

type Settings = Record<string, Record<string, string>>;
let folder: string;

test.before(() => {
  folder = mkdtempSync(join(tmpdir(), "camstate-bash-"));
  writeFileSync(join(folder, "v4l2-ctl"), RECORDER, { mode: 0o755 });
});
test.after(() => rmSync(folder, { recursive: true }));

function setByBash(script: string): Settings {
  writeFileSync(join(folder, "script"), script);
  const { output } = spawnSync("bash", ["script"], {
    cwd: folder,
    env: { PATH: `${folder}:/usr/bin:/bin` },
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    encoding: "utf8",
  });
  assert.is(output[2], "", `bash complains of:\n${script}`);
  const settings: Settings = {};
  for (const [device, ...pairs] of output[3].split("\n").map((line) => line.split(","))) {
    for (const [name, value] of pairs.map((pair) => pair.split("="))) (settings[device] ??= {})[name] = value;
  }
  return settings;
}

test("generated scripts import as what bash sets, and nothing in them is undecided", () => {
  for (let seed = FIRST; seed < FIRST + SCRIPTS; seed++) {
    const script = scriptFor(seed);
    const { draft, diagnostics } = convert(new Source("script", script));
    const imported = draft.entries.map(({ match, settings }) => [
      match.path,
      Object.fromEntries(settings.map(({ key, value }) => [key, String(value)])),
    ]);
    const doubts = diagnostics.filter(({ code }) => !/^(?:unstable-path|set-twice|left-out)$/.test(code));
    assert.equal([Object.fromEntries(imported), doubts], [setByBash(script), []], `seed ${seed}:\n${script}`);
  }
});

test.run();
