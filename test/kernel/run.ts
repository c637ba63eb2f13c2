// Runs test/kernel/*.test.ts, a boot for each core: npm run test:kernel -- [--kernel 6.1] [--arch armhf] [NAME...]
// With --fetch, it only fills the cache of kernels and ARM programs.
import { once } from "node:events";
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs, stripVTControlCharacters } from "node:util";
import { listBoots, type Boot } from "./boots.ts";
import { fetchSystem } from "./rig/debian/index.ts";
import { requireTools, spawnTied } from "./rig/machine/tools.ts";
import { REPOSITORY } from "./rig/paths.ts";
import { parseArchitecture, parseKernel } from "./rig/platform.ts";

const FOLDER = join(REPOSITORY, "test/kernel");
const FILE_TIMEOUT_MS = 25 * 60_000;
const BYTES_PER_BOOT = 3 * 2 ** 30;

const tally = { passed: 0, failed: 0 };

function selectBoots(filters: string[], only: { kernel?: string[]; arch?: string[] }): Boot[] {
  const all = listBoots();
  const fits = ({ file }: Boot, filter: string) => file.includes(filter.replace(/^.*\//, ""));
  const unmatched = filters.find((filter) => !all.some((boot) => fits(boot, filter)));
  const files = [...new Set(all.map(({ file }) => file))].toSorted();
  if (unmatched) throw new Error(`No test file fits "${unmatched}". The files are: ${files.join(", ")}`);

  const [kernels, architectures] = [only.kernel?.map(parseKernel), only.arch?.map(parseArchitecture)];
  const boots = all
    .filter((boot) => filters.length === 0 || filters.some((filter) => fits(boot, filter)))
    .filter(({ kernel }) => kernels?.includes(kernel) ?? true)
    .filter(({ architecture }) => architectures?.includes(architecture) ?? true);
  if (boots.length === 0) throw new Error("None of those files runs on that platform. See test/kernel/boots.ts.");
  return boots;
}

/** Prints the file's output in one piece when it ends, so that the boots' outputs never mix. */
async function runBoot({ file, kernel, architecture }: Boot): Promise<void> {
  const started = performance.now();
  const args = ["--import", import.meta.resolve("tsx"), join(FOLDER, file)];
  const env = { ...process.env, CAMSTATE_KERNEL: kernel, CAMSTATE_ARCHITECTURE: architecture };
  const child = spawnTied(process.execPath, args, env);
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
  const verdict = `${failed ? "FAILED" : "ok"} in ${seconds} s`;
  console.log(`=== ${file} on Linux ${kernel}, ${architecture}: ${verdict}\n${output.trimEnd()}\n`);
}

async function runAll(boots: Boot[]): Promise<void> {
  const queue = [...boots];
  const work = async () => {
    for (let boot = queue.shift(); boot; boot = queue.shift()) await runBoot(boot);
  };
  const workers = Math.max(1, Math.min(availableParallelism(), Math.floor(totalmem() / BYTES_PER_BOOT)));
  await Promise.all(Array.from({ length: workers }, work));
  console.log(`kernel: ${tally.passed} passed, ${tally.failed} failed`);
  if (tally.failed > 0 || tally.passed === 0) process.exitCode = 1;
}

try {
  const { values, positionals } = parseArgs({
    options: {
      kernel: { type: "string", multiple: true },
      arch: { type: "string", multiple: true },
      fetch: { type: "boolean" },
    },
    allowPositionals: true,
  });
  const boots = selectBoots(positionals, values);
  requireTools();
  // Here, so that two boots never download the same thing.
  await Promise.all(boots.map(fetchSystem));
  if (!values.fetch) await runAll(boots);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
