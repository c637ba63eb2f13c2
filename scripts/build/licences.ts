import { readdirSync, readFileSync } from "node:fs";
import type { Metafile } from "esbuild";

/** The licence of each package whose code is in the bundles. */
export function bundledLicences(metafiles: readonly Metafile[]): string {
  const inputs = metafiles.flatMap(({ inputs: own }) => Object.keys(own));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  // The validators are the output of these two, whose modules are not bundled.
  const sections = [...folders.add("node_modules/ajv").add("node_modules/@exodus/schemasafe")].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8")) as Record<
      string,
      string
    >;
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8").trim() : ""}\n`;
  });
  return sections.join(`\n${"-".repeat(80)}\n\n`);
}
