// What the bundles do differently from the source, to start sooner. docs/performance.md has the figures.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";

/** Fails the build when an upgrade has moved what a patch relies on. */
function patch(text: string, from: string | RegExp, to: string): string {
  const patched = text.replace(from, to);
  if (patched === text) throw new Error(`nothing matches ${from}: the patch in fast-start.ts needs an update`);
  return patched;
}

const STAND_INS: Record<string, string> = {
  // These build Unicode tables as they load. Help is plain ASCII, where a string's width is its length.
  "string-width": "export default (text) => text.length;",
  "strip-ansi": "export default (text) => text;",
  "ansi-styles": "export default { codes: new Map() };",
  // Help is in English only, so no translation is read from disk.
  y18n: `const format = (text, ...values) => text.replace(/%[sd]/g, () => values.shift());
    export default () => ({
      __: format,
      __n: (one, many, count, ...values) => format(count === 1 ? one : many, ...(many.includes("%d") ? [count] : []), ...values),
      setLocale() {}, getLocale: () => "en", updateLocale() {},
    });`,
};

const PATCHES: [RegExp, (text: string) => string][] = [
  // Touching process.stdout loads Node.js's streams. camstate decides on colour itself.
  [/picocolors\.js$/, (text) => patch(text, "(p.stdout || {}).isTTY", "false")],
  // yargs looks for a version in the package.json of the working folder, which is not ours.
  [/yargs-factory\.js$/, (text) => patch(text, "ver = this[kGuessVersion]();", "ver = '';")],
  // Before each command, yargs lays out its help, in case the command fails.
  [
    /yargs[/\\]build[/\\]lib[/\\]command\.js$/,
    (text) => patch(text, /yargs\.getInternalMethods\(\)\.getUsageInstance\(\)\.cacheHelpMessage\(\);/, ""),
  ],
  [
    /yargs[/\\]lib[/\\]platform-shims[/\\]esm\.mjs$/,
    (text) =>
      [
        // Importing assert loads streams too.
        [/stdColumns: .*/, "stdColumns: null"],
        [
          /import \{ notStrictEqual, strictEqual \} from 'assert'/,
          "const strictEqual = (a, b) => { if (a !== b) throw new Error('assertion'); }, notStrictEqual = (a, b) => strictEqual(a === b, false);",
        ],
        // A bundle has no import.meta, and camstate has yargs load no file.
        [/const __dirname = .*/, "const __dirname = '/';"],
        [/import \{ createRequire \} .*/, ""],
        [/const require = .*/, "const require = undefined;"],
      ].reduce((patched, [from = "", to]) => patch(patched, from, String(to)), text),
  ],
  [
    /yargs-parser[/\\]build[/\\]lib[/\\]index\.js$/,
    (text) =>
      patch(patch(text, /import \{ createRequire \} .*/, ""), /const require = .*/, "const require = undefined;"),
  ],
];

export const fastStart: Plugin = {
  name: "fast-start",
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(?:${Object.keys(STAND_INS).join("|")})$`) }, ({ path }) => ({
      path,
      namespace: "stand-in",
    }));
    build.onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => ({ contents: STAND_INS[path] }));
    for (const [filter, change] of PATCHES) {
      build.onLoad({ filter }, ({ path }) => ({ contents: change(readFileSync(path, "utf8")) }));
    }
    // The same parser as ES modules, so that its unused half is dropped.
    build.onResolve({ filter: /^yaml$/ }, () => ({
      path: resolve("node_modules/yaml/browser/index.js"),
      sideEffects: false,
    }));
  },
};
