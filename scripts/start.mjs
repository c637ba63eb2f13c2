// npm start: the command with the given arguments, or a demonstration with none.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../dist/camstate.cjs", import.meta.url));
const DEMO = ["profiles/video-call.yaml", "-d", "profiles/recorded/webcam.json"];

if (process.argv.length > 2) {
  // Paths are the user's, from wherever npm was started. One process, so that signals reach the command itself.
  process.chdir(process.env["INIT_CWD"] ?? ".");
  process.argv[1] = COMMAND;
  await import(new URL("../dist/camstate.cjs", import.meta.url).href);
} else {
  for (const words of [
    ["plan", ...DEMO],
    ["apply", ...DEMO],
  ]) {
    console.log(`\n$ camstate ${words.join(" ")}`);
    process.exitCode ||= spawnSync(process.execPath, [COMMAND, ...words], { stdio: "inherit" }).status ?? 1;
  }
}
