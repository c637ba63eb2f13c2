// npm run deb [-- ARCHITECTURE... --out FOLDER --version VERSION]: writes the Debian packages of what is in dist/.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import manifest from "../../package.json" with { type: "json" };
import { debArchive } from "./archive.ts";
import { contents } from "./contents.ts";
import { controlFiles } from "./control.ts";
import { ARCHITECTURES, type Architecture } from "./koffi.ts";

function writePackages(): void {
  const { values, positionals } = parseArgs({
    options: { out: { type: "string" }, version: { type: "string" } },
    allowPositionals: true,
  });
  // To dpkg, 1.0.0~rc.1 comes before 1.0.0, as 1.0.0-rc.1 does to npm.
  const version = (values.version ?? manifest.version).replaceAll("-", "~");
  if (!/^\d[\w.+~]*$/.test(version)) throw new Error(`${version} is not a version. Write it like 0.1.0+local1.`);
  const folder = values.out === undefined ? "release" : resolve(process.env["INIT_CWD"] ?? "", values.out);
  const architectures = (positionals.length > 0 ? positionals : Object.keys(ARCHITECTURES)).map(checked);
  mkdirSync(folder, { recursive: true });
  for (const architecture of architectures) {
    const release = { architecture, version, time: releaseTime() };
    const data = contents(release);
    const file = join(folder, `${manifest.name}_${version}_${architecture}.deb`);
    writeFileSync(file, debArchive(controlFiles(release, data), data, release.time));
    console.log(file);
  }
}

function checked(name: string): Architecture {
  if (Object.hasOwn(ARCHITECTURES, name)) return name as Architecture;
  throw new Error(`There is no package for ${name}. Choose from ${Object.keys(ARCHITECTURES).join(", ")}.`);
}

/** That of the last commit, where there is one. */
function releaseTime(): Date {
  const seconds = process.env["SOURCE_DATE_EPOCH"] ?? spawnSync("git", ["log", "-1", "--format=%ct"]).stdout;
  return new Date(Number(seconds) * 1000 || Date.now());
}

try {
  writePackages();
} catch (thrown) {
  console.error(`Cannot make the packages: ${thrown instanceof Error ? thrown.message : thrown}`);
  process.exitCode = 1;
}
