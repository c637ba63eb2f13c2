// Builds dist/: the command, the library and its types.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { archiveOf } from "../launcher/archive.ts";
import { bundledLicences } from "./licences.ts";
import { buildPanel } from "./panel.ts";
import { splitCommand } from "./split.ts";
import { buildValidators } from "./validators.ts";
import { buildVendorTable } from "./vendor-table.ts";

/** Built aside and then moved, so that a failed build leaves the last one whole. */
const OUT = `dist.${process.pid}.part`;
const PUBLIC_TYPES = ["index", "options", "generated/types"];
/** The same parser as ES modules, so that its unused half is dropped. */
const YAML_AS_MODULES: Plugin = {
  name: "yaml-as-modules",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^yaml$/ }, () => ({
      path: resolve("node_modules/yaml/browser/index.js"),
      sideEffects: false,
    })),
};
const COMMON = {
  bundle: true,
  platform: "node",
  target: "node18.19",
  mainFields: ["module", "main"],
  external: ["koffi"],
  plugins: [YAML_AS_MODULES],
  metafile: true,
  legalComments: "none",
  logLevel: "warning",
} satisfies BuildOptions;

async function buildBundles(): Promise<void> {
  const cli = await splitCommand(COMMON);
  const hash = createHash("sha256")
    .update([...cli.parts.values()].join(""))
    .digest("hex")
    .slice(0, 12);
  const sections = new Map([...cli.parts].map(([name, script]) => [name, Buffer.from(script)]));
  mkdirSync(OUT);
  writeFileSync(`${OUT}/cli.cjs`, archiveOf(hash, sections));
  await build({
    ...COMMON,
    entryPoints: ["scripts/launcher/main.ts"],
    outfile: `${OUT}/camstate.cjs`,
    format: "cjs",
    // An old Node.js must get through parsing, to run the version check.
    target: "es2015",
    minifyWhitespace: true,
    banner: { js: `#!/usr/bin/env node\n${readFileSync("scripts/node-version.cjs", "utf8")}` },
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
  const panel = await buildPanel(`${OUT}/panel`);
  writeFileSync(`${OUT}/THIRD-PARTY-LICENSES.txt`, bundledLicences([cli.metafile, library.metafile, panel]));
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

/** The launcher saves what this run compiled. A plan on both kinds of recording covers most of every other command too. */
function warmCodeCache(): void {
  const devices = ["webcam.json", "webcam.txt"].flatMap((name) => ["-d", `profiles/recorded/${name}`]);
  execFileSync(process.execPath, [`${OUT}/camstate.cjs`, "plan", "profiles/video-call.yaml", ...devices], {
    stdio: "pipe",
    env: { ...process.env, CAMSTATE_CACHE_DIR: OUT },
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
