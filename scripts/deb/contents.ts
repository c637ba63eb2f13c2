// The files that a package installs.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { PACKAGE_HOME, PACKAGED_PROGRAM, packagedFiles } from "../../src/service/layout.ts";
import { gzip, type Entry } from "./archive.ts";
import { MAINTAINER, type Release } from "./control.ts";
import { koffiFiles } from "./koffi.ts";
import { DOC_FOLDER, manPage, SCHEMA_FOLDER } from "./manual.ts";

export function contents(release: Release): Entry[] {
  return [
    ...program(release),
    ...packagedFiles().map(({ path, text, target }) =>
      text === undefined ? { path, target } : { path, content: text },
    ),
    ...copyOf("schema", SCHEMA_FOLDER),
    { path: `${PACKAGE_HOME}/schema`, target: SCHEMA_FOLDER },
    { path: "/usr/share/bash-completion/completions/camstate", content: completion("bash") },
    { path: "/usr/share/zsh/vendor-completions/_camstate", content: completion("zsh") },
    { path: "/usr/share/lintian/overrides/camstate", content: readFileSync("scripts/deb/lintian-overrides") },
    ...documents(release),
  ];
}

function program({ architecture }: Release): Entry[] {
  const { node, camstate } = PACKAGED_PROGRAM;
  // A code cache fits one Node.js on one processor. The first run makes the right one.
  const built = copyOf("dist", `${PACKAGE_HOME}/dist`).filter(
    ({ path }) => path !== camstate && !path.endsWith(".cache"),
  );
  // The Node.js that the package depends on, whichever comes first in the user's PATH.
  const command = readFileSync("dist/camstate.cjs", "utf8").replace(/^#!.*/, `#!${node}`);
  return [
    ...built,
    { path: camstate, content: command, executable: true },
    { path: "/usr/bin/camstate", target: camstate },
    { path: `${PACKAGE_HOME}/package.json`, content: readFileSync("package.json") },
    ...[...koffiFiles(architecture)].map(([path, content]) => ({
      path: `${PACKAGE_HOME}/node_modules/${path}`,
      content,
    })),
  ];
}

function documents({ version, time }: Release): Entry[] {
  const date = time.toUTCString().replace("GMT", "+0000");
  const changelog = `camstate (${version}) unstable; urgency=medium\n\n  * Package camstate ${version}.\n\n -- ${MAINTAINER}  ${date}\n`;
  const licences = [
    readFileSync("LICENSE", "utf8"),
    `koffi\n\n${readFileSync("node_modules/koffi/LICENSE.txt", "utf8")}`,
    readFileSync("dist/THIRD-PARTY-LICENSES.txt", "utf8"),
  ];
  return [
    { path: "/usr/share/man/man1/camstate.1.gz", content: gzip(manPage(version, time)) },
    { path: `${DOC_FOLDER}/changelog.gz`, content: gzip(changelog) },
    { path: `${DOC_FOLDER}/copyright`, content: licences.join(`\n${"-".repeat(80)}\n\n`) },
    { path: `${DOC_FOLDER}/README.md`, content: readFileSync("README.md") },
    ...copyOf("docs", `${DOC_FOLDER}/docs`),
    ...copyOf("profiles", `${DOC_FOLDER}/profiles`),
  ];
}

function copyOf(folder: string, destination: string): Entry[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((each) => {
    const [from, path] = [`${folder}/${each.name}`, `${destination}/${each.name}`];
    return each.isDirectory() ? copyOf(from, path) : { path, content: readFileSync(from) };
  });
}

function completion(shell: string): Buffer {
  return execFileSync(process.execPath, ["dist/camstate.cjs", "completion", shell]);
}
