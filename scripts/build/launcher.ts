// The camstate command: runs the CLI bundle through V8's code cache, which saves compiling it on every start.
import { accessSync, constants, readFileSync, renameSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

/** Set by the build. V8 itself checks only the length of the source that a cache was made from. */
declare const BUNDLE_HASH: string;

const bundlePath = `${__dirname}/cli.cjs`;
const cachePath = `${__dirname}/cli-${BUNDLE_HASH}-${process.arch}-${process.version}.cache`;

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The package's own cache fits one Node.js release. Under another, the first plan or apply that may write here adds one. */
function saveCache(script: Script): void {
  accessSync(__dirname, constants.W_OK);
  const temporary = `${cachePath}.${process.pid}`;
  writeFileSync(temporary, script.createCachedData(), { flush: true });
  renameSync(temporary, cachePath);
}

const cachedData = attempt(() => readFileSync(cachePath));
const script = new Script(readFileSync(bundlePath, "latin1"), { filename: bundlePath, cachedData });
if (!cachedData && /^(?:plan|apply)$/.test(process.argv[2] ?? "")) {
  process.once("exit", (status) => status === 0 && attempt(() => saveCache(script)));
}
(script.runInThisContext() as (load: NodeJS.Require) => void)(require);
