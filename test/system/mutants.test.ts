// The property tests are worth something only if they fail when the product is wrong.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../support/files.ts";

const MUTANTS = {
  "nothing removed": undefined,
  "staging removed": ["src/plan/stages.ts", /export function stageOf\(.*\{/, '$& return "values";'],
  "rollback removed": [
    "src/apply/restore.ts",
    /export async function restore\([^]*?\): Promise<Restored> \{/,
    "$& return { differences: [] };",
  ],
  "hidden values forgotten": ["src/apply/restore.ts", /if \(hidden && /, "if (hidden) return []; $&"],
};
const folder = `${ROOT}node_modules/.cache/camstate`;
mkdirSync(folder, { recursive: true });

for (const [name, mutation] of Object.entries(MUTANTS)) {
  test(`the properties ${mutation ? "fail" : "hold"} with ${name}`, async () => {
    const mutate = (path) => {
      const text = readFileSync(path, "utf8");
      assert.match(text, mutation[1]);
      return { contents: text.replace(mutation[1], mutation[2]), loader: "ts" };
    };
    await build({
      entryPoints: [`${ROOT}test/apply/properties.test.ts`],
      outfile: `${folder}/mutant.mjs`,
      bundle: true,
      format: "esm",
      platform: "node",
      packages: "external",
      plugins: [
        {
          name: "mutate",
          setup: ({ onLoad }) =>
            mutation && onLoad({ filter: new RegExp(`${mutation[0]}$`) }, ({ path }) => mutate(path)),
        },
      ],
    });
    const { status, stdout } = spawnSync(process.execPath, [`${folder}/mutant.mjs`], {
      encoding: "utf8",
      env: { ...process.env, RUNS: "60", NO_SHRINK: "1" },
    });
    assert.equal(
      [status, stdout.includes("Property failed")],
      mutation ? [1, true] : [0, false],
      stdout.slice(0, 2000),
    );
  });
}

test.run();
