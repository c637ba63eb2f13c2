// What dpkg reads about a package: its fields, its checksums and the scripts in control/.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import manifest from "../../package.json" with { type: "json" };
import type { Entry } from "./archive.ts";
import { librariesFor, type Architecture } from "./koffi.ts";

export interface Release {
  architecture: Architecture;
  version: string;
  /** Of every file, so that one commit always gives the same package. */
  time: Date;
}

/** Debian asks for an address. The project has none, and this domain is reserved for saying so. */
export const MAINTAINER = "The camstate contributors <packages@camstate.invalid>";

const SCRIPTS = "scripts/deb/control";
const DESCRIPTION = `camera settings as code
 camstate keeps the settings of V4L2 cameras in YAML or JSON profiles. It shows
 what a profile would change, and applies all of it or none of it.
 .
 Each profile in /etc/camstate is applied at boot, when its camera is plugged
 in, and after resume.`;

export function controlFiles({ architecture, version }: Release, data: readonly Entry[]): Entry[] {
  const files = data.flatMap(({ path, content }) =>
    content === undefined ? [] : { path, bytes: Buffer.from(content) },
  );
  const libraries = files.filter(({ path }) => path.endsWith(".node")).flatMap(({ bytes }) => librariesFor(bytes));
  const fields = {
    Package: manifest.name,
    Version: version,
    Architecture: architecture,
    Maintainer: MAINTAINER,
    "Installed-Size": files.reduce((sum, { bytes }) => sum + Math.ceil(bytes.length / 1024), 0),
    Depends: [`nodejs (>= ${/\d+\.\d+/.exec(manifest.engines.node)?.[0]})`, ...libraries].join(", "),
    Section: "video",
    Priority: "optional",
    Description: DESCRIPTION,
  };
  const sums = files.map(({ path, bytes }) => `${createHash("md5").update(bytes).digest("hex")}  ${path.slice(1)}\n`);
  return [
    {
      path: "/control",
      content: Object.entries(fields)
        .map(([name, value]) => `${name}: ${value}\n`)
        .join(""),
    },
    { path: "/md5sums", content: sums.join("") },
    ...readdirSync(SCRIPTS).map((name) => {
      const content = readFileSync(`${SCRIPTS}/${name}`, "utf8");
      return { path: `/${name}`, content, executable: content.startsWith("#!") };
    }),
  ];
}
