// npm test: every test that needs no camera, no root and no system package. Arguments name other folders to run instead.
import { spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";

const NEEDS_MORE = /^(?:kernel|system|bench)\//;
const root = fileURLToPath(new URL(".", import.meta.url));
const wanted = process.argv.slice(2);
const files = readdirSync(root, { recursive: true, encoding: "utf8" })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".test.ts"))
  .filter((file) => (wanted.length > 0 ? wanted.some((start) => file.startsWith(start)) : !NEEDS_MORE.test(file)))
  .toSorted();

let passed = 0;
let failed = 0;

// A process for each file: uvu stops at its first failing suite, and reports nothing when a test never settles.
async function runFile(file) {
  const child = spawn(process.execPath, ["--import", "tsx", root + file], {
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, NO_COLOR: "1" },
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const status = await new Promise((resolve) => child.on("close", resolve));
  const count = (label) => Number(new RegExp(`${label}:\\s+(\\d+)`).exec(output)?.[1] ?? 0);
  const good = status === 0 && count("Total") > 0 && count("Passed") === count("Total");
  passed += count("Passed");
  failed += good ? 0 : Math.max(1, count("Total") - count("Passed"));
  console.log(good ? `ok    ${file} (${count("Passed")})` : `FAIL  ${file}\n${output}`);
}

const queue = [...files];
async function work() {
  for (let file = queue.shift(); file; file = queue.shift()) await runFile(file);
}
await Promise.all(Array.from({ length: availableParallelism() }, work));

console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
