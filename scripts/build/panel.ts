// Builds the page of `camstate tune`. The server reads these files when a browser asks, so no command loads them.
import { copyFileSync } from "node:fs";
import { build, type Metafile } from "esbuild";

export async function buildPanel(folder: string): Promise<Metafile> {
  const { metafile } = await build({
    entryPoints: [
      { in: "panel/main.tsx", out: "panel" },
      { in: "panel/style/panel.css", out: "panel" },
    ],
    outdir: folder,
    tsconfig: "panel/tsconfig.json",
    bundle: true,
    minify: true,
    format: "esm",
    target: ["chrome108", "firefox121", "safari16"],
    metafile: true,
    legalComments: "none",
    logLevel: "warning",
  });
  for (const name of ["index.html", "icon.svg"]) copyFileSync(`panel/${name}`, `${folder}/${name}`);
  return metafile;
}
