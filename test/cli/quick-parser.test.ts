import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMANDS } from "../../cli/commands/index.ts";
import { parseWithYargs } from "../../cli/full-parser.ts";
import { parseQuickly } from "../../cli/quick-parser.ts";

const ODD_WORDS =
  `- -- --- -1 -5.5 -x -dx -d=0 --help -h --version --json=false --no-json help true false 0 007 1e3 0x10
  gain=1 =x a.b 'q' "q" 'q _ $0 __proto__ constructor plan install é`.split(/\s+/);
const odd = fc.oneof(fc.constantFrom("", " ", "a b", "a\nb", ...ODD_WORDS), fc.string({ maxLength: 4 }));
const value = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom("desk.yaml", "0", "10", "/dev/video2") },
  odd,
  fc.constantFrom("true", "false", "help", "-", '"q"'),
);

function linesOf({ name, options }) {
  const flags = Object.entries({ json: { type: "boolean" }, ...options }).map(([key, { alias, type, choices }]) => {
    const flag = fc.constantFrom(`--${key}`, ...[alias ?? []].flat().map((letter) => `-${letter}`));
    return type === "boolean" ? flag : fc.tuple(flag, choices ? fc.oneof(fc.constantFrom(...choices), odd) : value);
  });
  return fc
    .array(fc.oneof(value, value, ...flags), { maxLength: 5 })
    .map((rest) => [...name.split(" "), ...rest.flat()]);
}

async function outcomeOf(parse) {
  try {
    const parsed = await parse();
    return parsed && { ...parsed, command: parsed.command?.name };
  } catch (thrown) {
    return { refused: thrown.diagnostics ?? thrown };
  }
}

test("whatever the quick parser reads, yargs reads alike", async () => {
  const numRuns = Number(process.env.RUNS ?? 2000);
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(fc.oneof(...COMMANDS.map(linesOf)), async (argv) => {
      const quick = await outcomeOf(() => parseQuickly(argv));
      if (!quick) return;
      compared++;
      assert.equal(quick, await outcomeOf(() => parseWithYargs(argv, 80)));
    }),
    { numRuns },
  );
  assert.ok(compared > numRuns / 4, `only ${compared} lines were compared`);
});

test("the lines that run at boot and in scripts need no yargs", () => {
  const lines = ["service run device video0", "plan a.yaml -d 0 --json", "apply a.yaml - -d 0 -d 2 --wait 10"];
  for (const line of lines) assert.ok(parseQuickly(line.split(" ")), line);
});

test.run();
