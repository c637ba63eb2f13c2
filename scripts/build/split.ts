// Splits the command at each import(), so that a run reads only the code that it uses.
import { basename } from "node:path";
import { build, transform, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { FIRST_PART } from "../launcher/parts.ts";

const ENTRY = "cli/main.ts";
/** What every plan imports. It joins the entry in the first part, since one script loads sooner than twenty. */
const ALWAYS_NEEDED = ["src/operations/environment.ts", "src/operations/plan.ts"];
/** The launcher runs a part as a script, which has no import(). */
const AS_SCRIPT = { format: "cjs", minify: true, supported: { "dynamic-import": false } } as const;

interface Chunk {
  /** ES module code. */
  code: string;
  /** The source file, if it is the entry or the target of an import(). */
  source?: string;
  imports: string[];
  exports: string[];
}

/** The script of each part by its name, and what went into them. */
export async function splitCommand(common: BuildOptions): Promise<{ parts: Map<string, string>; metafile: Metafile }> {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: [ENTRY],
    format: "esm",
    splitting: true,
    outdir: "chunks",
    write: false,
    metafile: true,
  });
  const nameOf = (path: string): string => `./${basename(path)}`;
  const chunks = new Map<string, Chunk>();
  for (const [path, { entryPoint, imports, exports }] of Object.entries(metafile.outputs)) {
    chunks.set(nameOf(path), {
      code: outputFiles.find((file) => nameOf(file.path) === nameOf(path))?.text ?? "",
      source: entryPoint,
      imports: imports
        .filter(({ kind, external }) => kind === "import-statement" && !external)
        .map((each) => nameOf(each.path)),
      exports,
    });
  }
  const first = firstChunks(chunks);
  const parts = new Map([[FIRST_PART, asFunction(await joined(first, common))]]);
  for (const [name, { code }] of chunks) {
    if (first.has(name)) continue;
    const script = await transform(code, { ...AS_SCRIPT, target: common.target, legalComments: "none" });
    parts.set(name, asFunction(script.code));
  }
  return { parts, metafile };
}

function firstChunks(chunks: ReadonlyMap<string, Chunk>): Map<string, Chunk> {
  const first = new Map<string, Chunk>();
  const add = (name: string): void => {
    const chunk = chunks.get(name);
    if (!chunk || first.has(name)) return;
    chunk.imports.forEach(add);
    first.set(name, chunk);
  };
  for (const path of [...ALWAYS_NEEDED, ENTRY]) {
    const [name] = [...chunks].find(([, { source }]) => source === path) ?? [];
    if (!name) throw new Error(`no import() names ${path} any more: update ALWAYS_NEEDED in scripts/build/split.ts`);
    add(name);
  }
  return first;
}

/** Several chunks in one scope. Its export gives the other parts each chunk's exports, made only when asked for. */
async function joined(chunks: ReadonlyMap<string, Chunk>, common: BuildOptions): Promise<string> {
  const imports = [...chunks.keys()].map((name, at) => `import * as chunk${at} from "${name}";`);
  const makers = [...chunks].map(([name, { exports }], at) => {
    const getters = exports.map((key) => `get ${key}() { return chunk${at}.${key}; }`);
    return `"${name}": () => ({ __esModule: true, ${getters.join(", ")} })`;
  });
  const fromMemory: Plugin = {
    name: "chunks",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^\.\// }, ({ path, kind }) =>
        kind === "import-statement" ? { path, namespace: "chunk" } : { path, external: true },
      );
      onLoad({ filter: /./, namespace: "chunk" }, ({ path }) => ({ contents: chunks.get(path)?.code }));
    },
  };
  const { outputFiles } = await build({
    ...common,
    ...AS_SCRIPT,
    stdin: { contents: `${imports.join("\n")}\nexport const chunks = { ${makers.join(",\n")} };` },
    plugins: [fromMemory],
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
}

/** The launcher reads it as Latin-1, which needs no decoding. esbuild leaves only regular expressions unescaped. */
function asFunction(code: string): string {
  const ascii = code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `(function(module,require,__dirname){"use strict";${ascii}});\n`;
}
