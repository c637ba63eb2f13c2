// The camstate command: runs the CLI bundle through V8's code cache, which saves compiling it on every start.
import { accessSync, closeSync, constants, openSync, readSync, renameSync, statSync, writeFileSync } from "node:fs";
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
  writeFileSync(temporary, script.createCachedData());
  renameSync(temporary, cachePath);
}

// Fresh memory is most of the cost of reading, so one buffer serves both files.
const sizeOf = (path: string): number => attempt(() => statSync(path).size) ?? 0;
const [bundleSize, cacheSize] = [sizeOf(bundlePath), sizeOf(cachePath)];
const buffer = Buffer.allocUnsafeSlow(Math.max(bundleSize, cacheSize));

function read(path: string, size: number): Buffer {
  const descriptor = openSync(path, "r");
  for (let done = 0, got = 1; done < size && got > 0; done += got) {
    got = readSync(descriptor, buffer, done, size - done, done);
  }
  closeSync(descriptor);
  return buffer.subarray(0, size);
}

const source = read(bundlePath, bundleSize).toString("latin1");
const cachedData = cacheSize > 0 ? attempt(() => read(cachePath, cacheSize)) : undefined;
const script = new Script(source, { filename: bundlePath, cachedData });
if (!cachedData && /^(?:plan|apply)$/.test(process.argv[2] ?? "")) {
  process.once("exit", (status) => status === 0 && attempt(() => saveCache(script)));
}
(script.runInThisContext() as (load: NodeJS.Require, file: string, folder: string) => void)(
  require,
  bundlePath,
  __dirname,
);
