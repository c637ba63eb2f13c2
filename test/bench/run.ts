// npm run bench [-- host | kernel | boot | tune]: prints each figure beside its target, and fails when one is missed.
import { cpus } from "node:os";

const [part] = process.argv.slice(2);
const PARTS = {
  host: async () => {
    const { refusalRows, scalingRows, startRows } = await import("./host.ts");
    return [...startRows(), ...scalingRows(), ...refusalRows()];
  },
  kernel: async () => (await import("./kernel.ts")).kernelBenchmarks(),
  boot: async () => (await import("./boot.ts")).bootRows(),
  tune: async () => (await import("./tune.ts")).tuneRows(),
};
if (part !== undefined && !Object.hasOwn(PARTS, part)) throw new Error("name host, kernel, boot, tune or nothing");

console.log(
  `Node.js ${process.version}, ${cpus().length} x ${cpus()[0]?.model}\n\n| What | Measured | Target | |\n|---|---|---|---|`,
);
for (const name of part ? [part] : Object.keys(PARTS)) {
  for (const { what, measured, target, met } of await PARTS[name]()) {
    console.log(`| ${what} | ${measured} | ${target} | ${met ? "met" : "MISSED"} |`);
    if (!met) process.exitCode = 1;
  }
}
