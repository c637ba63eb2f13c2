// What shows on a real terminal, which util-linux's script provides.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND } from "../support/cli.ts";
import { fileWith, RECORDED_WEBCAM } from "../support/files.ts";

function confirmed(redirection = "") {
  const profile = fileWith("controls: { gain: 1 }");
  const line = `"${process.execPath}" "${COMMAND}" apply "${profile}" -d "${RECORDED_WEBCAM}" --confirm-within 600`;
  const words = ["--quiet", "--return", "--command", `${line} ${redirection}`, "/dev/null"];
  const { status, stdout } = spawnSync("script", words, { input: "\n", encoding: "utf8" });
  assert.is(status, 0, stdout);
  return stdout;
}

test("--confirm-within shows the changes once, and a redirected result still holds them", () => {
  const said = (text) => text.match(/gain|Press Enter|1 changed/g);
  assert.equal(said(confirmed()), ["gain", "Press Enter", "1 changed"]);
  const log = fileWith("", "log");
  assert.equal(said(confirmed(`>"${log}"`)), ["gain", "Press Enter"]);
  assert.equal(said(readFileSync(log, "utf8")), ["gain", "1 changed"]);
});

test.run();
