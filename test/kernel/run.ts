// Runs test/kernel/*.test.ts under each kernel: npm run test:kernel -- [--kernel 6.1] [NAME...]
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs, stripVTControlCharacters } from "node:util";
import { KERNELS, parseKernel, REPOSITORY, type KernelSeries } from "./rig/index.ts";
import { requireTools, spawnTied } from "./rig/machine/tools.ts";

const FOLDER = join(REPOSITORY, "test/kernel");
const FILE_TIMEOUT_MS = 15 * 60_000;

const tally = { passed: 0, failed: 0 };

function selectFiles(filters: string[]): string[] {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith(".test.ts"));
  const fits = (file: string, filter: string) => file.includes(filter.replace(/^.*\//, ""));
  const unmatched = filters.find((filter) => !files.some((file) => fits(file, filter)));
  if (unmatched) throw new Error(`No test file fits "${unmatched}". The files are: ${files.join(", ")}`);
  return files.filter((file) => filters.length === 0 || filters.some((filter) => fits(file, filter))).toSorted();
}

/** Prints the file's output in one piece when it ends, so that the kernels' outputs never mix. */
async function runFile(kernel: KernelSeries, file: string): Promise<void> {
  const started = performance.now();
  const args = ["--import", import.meta.resolve("tsx"), join(FOLDER, file)];
  const child = spawnTied(process.execPath, args, { ...process.env, CAMSTATE_KERNEL: kernel });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => (output += text));
  }
  const timer = setTimeout(() => {
    output += `\nStopped after ${FILE_TIMEOUT_MS / 60_000} minutes.`;
    child.kill();
  }, FILE_TIMEOUT_MS);
  await once(child, "close");
  clearTimeout(timer);

  const summary = /^ +Total: +(\d+)\n +Passed: +(\d+)$/m.exec(stripVTControlCharacters(output));
  const total = Number(summary?.[1] ?? 0);
  const passed = Number(summary?.[2] ?? 0);
  // A file that crashes or runs no test is a failure, though uvu counts none.
  const failed = Math.max(total - passed, child.exitCode !== 0 || total === 0 ? 1 : 0);
  tally.passed += passed;
  tally.failed += failed;

  const seconds = Math.round((performance.now() - started) / 1000);
  console.log(`=== ${file} on Linux ${kernel}: ${failed ? "FAILED" : "ok"} in ${seconds} s\n${output.trimEnd()}\n`);
}

try {
  const { values, positionals } = parseArgs({
    options: { kernel: { type: "string", multiple: true } },
    allowPositionals: true,
  });
  const kernels = values.kernel?.map(parseKernel) ?? KERNELS;
  const files = selectFiles(positionals);
  requireTools();
  await Promise.all(
    kernels.map(async (kernel) => {
      for (const file of files) await runFile(kernel, file);
    }),
  );
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}

console.log(`kernel: ${tally.passed} passed, ${tally.failed} failed`);
if (tally.failed > 0 || tally.passed === 0) process.exitCode = 1;
