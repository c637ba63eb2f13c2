// Loads the parts of the command, as scripts/build/split.ts made them.

export const FIRST_PART = "first";

type Load = (name: string) => unknown;
export type Part = (module: { exports: unknown }, load: Load, folder: string) => void;

/** Runs the first part, and each other one when it is first imported. Node.js's modules and koffi come from outside. */
export function runParts(compile: (name: string) => Part, loadOutside: Load): void {
  const loaded = new Map<string, unknown>();
  const run = (name: string): unknown => {
    const module = { exports: {} };
    compile(name)(module, load, __dirname);
    return module.exports;
  };
  const load: Load = (name) => {
    if (!loaded.has(name)) {
      loaded.set(name, name.startsWith("./") ? (chunks[name]?.() ?? run(name)) : loadOutside(name));
    }
    return loaded.get(name);
  };
  // The first part imports no other until it has returned, since an import() waits for a later turn.
  const { chunks } = run(FIRST_PART) as { chunks: Record<string, () => unknown> };
}
