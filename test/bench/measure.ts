import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileWith } from "../support/files.ts";

// Loading extra certificates would add the same large cost to both sides, and flatter every ratio.
const { NODE_EXTRA_CA_CERTS: _certificates, NODE_OPTIONS: _options, ...env } = process.env;
const report = fileWith("", "peak");
const PEAK = fileWith(
  `process.on("exit", () => require("node:fs").writeFileSync(${JSON.stringify(report)}, String(process.resourceUsage().maxRSS)));`,
  "peak.cjs",
);
export const EMPTY_SCRIPT = [fileWith("", "empty.cjs")];

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/**
 * The wall-clock milliseconds of one run of Node.js, which must end with this status.
 * A shell holds the clock: forking this large process would add the same cost to both sides of a ratio.
 */
export function timeOf(words, status = 0) {
  const timed = 'a=$EPOCHREALTIME; "$@"; s=$? b=$EPOCHREALTIME; echo $((${b/[.,]} - ${a/[.,]})) >&3; exit $s';
  const result = spawnSync("bash", ["-c", timed, "-", process.execPath, ...words], {
    env,
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  if (result.status !== status) throw new Error(`${words.join(" ")} gave status ${result.status}:\n${result.stderr}`);
  return Number(result.output[3]) / 1000;
}

/** The peak resident megabytes of one run. The shell in between keeps this process's own peak out of the figure. */
export function peakOf(words) {
  spawnSync("sh", ["-c", '"$@"; :', "-", process.execPath, "--require", PEAK, ...words], { env, stdio: "ignore" });
  return Number(readFileSync(report, "utf8")) / 1024;
}

/** Takes turns, so that a change in the machine's load falls on all alike. */
export function medians(rounds, ...measurements) {
  const results = Array.from({ length: rounds }, () => measurements.map((measure) => measure()));
  return measurements.map((_, at) => median(results.map((round) => round[at])));
}
