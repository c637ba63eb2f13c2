// The camstate command: runs the parts in cli.cjs through V8's code cache, which saves compiling them on every start.
import { openSync } from "node:fs";
import { Archive } from "./archive.ts";
import { CodeCache } from "./code-cache.ts";
import { runParts, type Part } from "./parts.ts";

const path = `${__dirname}/cli.cjs`;
const bundle = new Archive(openSync(path, "r"));
const word = process.argv[2] ?? "";
const cache = new CodeCache(bundle.index.id, /^[a-z]+$/.test(word) ? word : "help");

function saveOnSuccess(status: number): void {
  if (status === 0) cache.save();
}

process.on("exit", saveOnSuccess);
runParts(
  (name) => cache.compile(name, bundle.read(name).toString("latin1"), path).runInThisContext() as Part,
  (name) => {
    // It is loaded to change V8's flags, and the next start would refuse whatever is saved after that.
    if (name === "node:v8") {
      cache.save();
      process.off("exit", saveOnSuccess);
    }
    return require(name);
  },
);
