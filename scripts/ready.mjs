// Installs the tools and builds dist/, each only when it is missing or outdated. It runs before anything is installed,
// so it is plain JavaScript. Its output goes to standard error, which leaves standard output to the command that follows.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const SOURCES = ["src", "cli", "panel", "schema", "scripts/build", "scripts/launcher"];

/** @param {string} path @returns {number} */
function changedAt(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** @param {string} command @param {string[]} words @param {NodeJS.ProcessEnv} env */
function run(command, words, env) {
  const { status } = spawnSync(command, words, {
    stdio: ["ignore", 2, 2],
    env,
    shell: process.platform === "win32" && command === "npm",
  });
  if (status !== 0) process.exit(status ?? 1);
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const hasTools = changedAt("node_modules/tsx") > 0;
if (!hasTools || changedAt("node_modules/.package-lock.json") + 1000 < changedAt("package-lock.json")) {
  // A global install from git runs this with --global in its environment, and with no development dependencies.
  const flags = [
    "--include=dev",
    "--include=optional",
    "--ignore-scripts",
    "--global=false",
    "--location=project",
    "--dry-run=false",
  ];
  run("npm", ["ci", ...flags, "--no-audit", "--no-fund", "--json=false", `--prefix=${process.cwd()}`], process.env);
}

const sources = SOURCES.flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name}`),
);
const newest = Math.max(...[...sources, "package.json", "node_modules/.package-lock.json"].map(changedAt));
if (changedAt("dist/camstate.cjs") < newest || changedAt("src/generated/validate-profile.js") === 0) {
  run(process.execPath, ["--import", "tsx", "scripts/build/main.ts"], process.env);
}
