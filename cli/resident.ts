// Keeps the memory of a command that stays running flat. V8 would grow by some 30 MB in a burst of work, and keep that.

const FLAGS = [
  "--optimize-for-size --semi-space-growth-factor=1 --compact-on-every-full-gc --expose-gc",
  // The compilers take memory to speed up code that only ever waits for a device.
  "--no-opt --no-sparkplug",
  // The V8 of Node.js 18 does not know this one, and would say so.
  ...(parseInt(process.versions.node) >= 20 ? ["--no-maglev"] : []),
];
const QUIET_MS = 5000;

/** Resolves to a function to call after each piece of work. Once the work pauses, its memory goes back to the system. */
export async function stayResident(): Promise<() => void> {
  const [{ setFlagsFromString }, { runInNewContext }] = await Promise.all([import("node:v8"), import("node:vm")]);
  setFlagsFromString(FLAGS.join(" "));
  const collectGarbage = runInNewContext("gc") as () => void;
  const pause = setTimeout(() => {
    // The first collection empties pages, and the second frees them.
    collectGarbage();
    collectGarbage();
  }, QUIET_MS).unref();
  return () => void pause.refresh();
}
