// The camstate command: runs the parts in cli.cjs through V8's code cache, which saves compiling them on every start.
import { openSync } from "node:fs";
import { Archive } from "./archive.ts";
import { CodeCache } from "./code-cache.ts";
import { runParts, type Part } from "./parts.ts";

const path = `${__dirname}/cli.cjs`;
const bundle = new Archive(openSync(path, "r"));
const word = process.argv[2] ?? "";
const cache = new CodeCache(bundle.index.id, /^[a-z]+$/.test(word) ? word : "help");
/** V8 refuses code that was compiled under other flags than a start has, and node:v8 is loaded only to change them. */
let hasOtherFlags = false;

process.once("exit", (status) => status === 0 && !hasOtherFlags && cache.save());
runParts(
  (name) => cache.compile(name, bundle.read(name).toString("latin1"), path).runInThisContext() as Part,
  (name) => {
    if (name === "node:v8") hasOtherFlags = true;
    return require(name);
  },
);
