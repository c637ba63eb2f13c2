// Builds dist/: the command, the library and its types.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { bundledLicences } from "./licences.ts";
import { buildValidators } from "./validators.ts";
import { buildVendorTable } from "./vendor-table.ts";

/** Built aside and then moved, so that a failed build leaves the last one whole. */
const OUT = `dist.${process.pid}.part`;
const PUBLIC_TYPES = ["index", "options", "generated/types"];
const COMMON = {
  bundle: true,
  platform: "node",
  target: "node18.19",
  mainFields: ["module", "main"],
  external: ["koffi"],
  // The same parser as ES modules, so that its unused half is dropped.
  alias: { yaml: "./node_modules/yaml/browser/index.js" },
  metafile: true,
  legalComments: "none",
  logLevel: "warning",
} satisfies BuildOptions;

async function buildBundles(): Promise<void> {
  const cli = await build({
    ...COMMON,
    entryPoints: ["cli/main.ts"],
    outfile: `${OUT}/cli.cjs`,
    format: "cjs",
    minify: true,
    // The launcher runs it as a script, which has neither require nor import().
    supported: { "dynamic-import": false },
    banner: { js: '(function(require,__filename,__dirname){"use strict";' },
    footer: { js: "})" },
  });
  // The launcher reads it as Latin-1, which needs no decoding. esbuild leaves only regular expressions unescaped.
  const bundle = readFileSync(`${OUT}/cli.cjs`, "utf8").replace(
    /[\x80-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(`${OUT}/cli.cjs`, bundle);
  await build({
    ...COMMON,
    entryPoints: ["scripts/build/launcher.ts"],
    outfile: `${OUT}/camstate.cjs`,
    format: "cjs",
    // An old Node.js must get through parsing, to run the version check.
    target: "es2015",
    banner: { js: `#!/usr/bin/env node\n${readFileSync("scripts/node-version.cjs", "utf8")}` },
    define: { BUNDLE_HASH: JSON.stringify(createHash("sha256").update(bundle).digest("hex").slice(0, 12)) },
  });
  chmodSync(`${OUT}/camstate.cjs`, 0o755);
  const library = await build({
    ...COMMON,
    entryPoints: ["src/index.ts"],
    format: "esm",
    splitting: true,
    outdir: OUT,
    chunkNames: "library/[name]-[hash]",
  });
  writeFileSync(`${OUT}/THIRD-PARTY-LICENSES.txt`, bundledLicences([cli.metafile, library.metafile]));
}

function buildTypes(): void {
  const all = `${OUT}/all-types`;
  execFileSync(
    process.execPath,
    ["node_modules/typescript/lib/tsc.js", "-p", "scripts/build/tsconfig.types.json", "--outDir", all],
    { stdio: "inherit" },
  );
  for (const name of PUBLIC_TYPES) {
    mkdirSync(dirname(`${OUT}/types/${name}`), { recursive: true });
    writeFileSync(
      `${OUT}/types/${name}.d.ts`,
      readFileSync(`${all}/src/${name}.d.ts`, "utf8").replaceAll('.ts";', '.js";'),
    );
  }
  rmSync(all, { recursive: true });
}

/** The launcher saves what this run compiled. A rehearsal on both kinds of recording covers plan and most of a real apply. */
function warmCodeCache(): void {
  const devices = ["webcam.json", "webcam.txt"].flatMap((name) => ["-d", `profiles/recorded/${name}`]);
  execFileSync(process.execPath, [`${OUT}/camstate.cjs`, "apply", "profiles/video-call.yaml", ...devices], {
    stdio: "pipe",
  });
}

try {
  buildValidators();
  buildVendorTable();
  await buildBundles();
  buildTypes();
  warmCodeCache();
  rmSync("dist", { recursive: true, force: true });
  renameSync(OUT, "dist");
} finally {
  rmSync(OUT, { recursive: true, force: true });
}
