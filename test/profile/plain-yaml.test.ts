import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Budget, placeOf } from "../../src/document/node.ts";
import { parsePlainYaml } from "../../src/document/plain-yaml.ts";
import { parseYaml } from "../../src/document/yaml.ts";
import { LIMITS } from "../../src/text/limits.ts";
import { Source } from "../../src/text/source.ts";
import { camstate } from "../support/cli.ts";
import { RECORDED_WEBCAM, ROOT } from "../support/files.ts";

function described(node) {
  const inner = node.items?.map(described) ?? node.pairs?.map(({ key, value }) => [key, value].map(described));
  return [node.kind, node.text, node.quoted, placeOf(node), inner];
}

function readWith(parse, text) {
  const budget = new Budget(LIMITS.values);
  const root = parse(new Source("a.yaml", text), budget);
  return { tree: root && described(root), spent: budget.spent };
}

/** Whether the text is plain. If so, both readers give the same values in the same places. */
function agree(text) {
  const plain = readWith(parsePlainYaml, text);
  assert.equal(plain, plain.tree ? readWith(parseYaml, text) : { tree: undefined, spent: 0 });
  return plain.tree !== undefined;
}

const scalar = fc.constantFrom(
  "a",
  "gain",
  "50 Hz",
  "25%",
  "-5",
  "046d:082d",
  "./a b",
  "x - y",
  "x, [y]",
  '"q: #"',
  "'s'",
  '""',
);
const comment = fc.constantFrom("", "", " ", " # c: d", "\n", "\n# c", "\n       # é", "\n  ");
const { mapping } = fc.letrec((tie) => {
  const some = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 3 });
  const nested = (...choices) => fc.oneof({ maxDepth: 2 }, ...choices);
  const line = fc.tuple(tie("inline"), comment).map((parts) => [parts.join("")]);
  const indented = (rows, by) => rows.map((row) => " ".repeat(by) + row);
  const pair = fc.tuple(scalar, tie("inline")).map((both) => both.join(": "));
  const item = nested(line, tie("mapping")).map(([first, ...rest]) => [`- ${first}`, ...indented(rest, 2)]);
  const below = fc.oneof(
    tie("mapping"),
    some(item).map((items) => items.flat()),
  );
  const entry = nested(
    fc.tuple(scalar, line).map(([key, [value]]) => [`${key}: ${value}`]),
    fc
      .tuple(scalar, comment, below, fc.nat(4))
      .map(([key, rest, rows, by]) => [`${key}:${rest}`, ...indented(rows, by)]),
  );
  return {
    inline: nested(
      scalar,
      scalar,
      some(tie("inline"), 0).map((all) => `[${all.join(",")}]`),
      some(pair, 0).map((all) => `{ ${all.join(", ")} }`),
    ),
    mapping: some(entry).map((entries) => entries.flat()),
  };
});
const PIECES = [
  ..." \n\t\r#:,-?[]{}&*!|>%@`'\"\\.~\u00a0\u2028\ufeff",
  "",
  ": ",
  "- ",
  " #",
  "<<",
  "\n---",
  "\n...",
  "\n ",
];
const slip = fc.record({ at: fc.nat(), cut: fc.nat(2), put: fc.constantFrom(...PIECES) });

test("whatever is read as plain YAML, the whole parser reads alike", () => {
  const numRuns = Number(process.env.RUNS ?? 5000);
  let compared = 0;
  const around = fc.constantFrom("", "\n", "\n# c\n");
  fc.assert(
    fc.property(around, mapping, around, fc.array(slip, { maxLength: 2 }), (head, rows, tail, slips) => {
      const text = slips.reduce(
        (whole, { at, cut, put }) => whole.slice(0, at % whole.length) + put + whole.slice((at % whole.length) + cut),
        head + rows.join("\n") + tail,
      );
      if (agree(text)) compared++;
    }),
    { numRuns },
  );
  assert.ok(compared > numRuns / 5, `only ${compared} texts were compared`);
});

test("the example profiles and what capture writes are plain", async () => {
  const files = readdirSync(`${ROOT}profiles`, { recursive: true }).filter((name) => name.endsWith(".yaml"));
  const texts = files.map((name) => readFileSync(`${ROOT}profiles/${name}`, "utf8"));
  for (const text of [...texts, (await camstate(["capture", "-d", RECORDED_WEBCAM])).stdout]) {
    assert.ok(agree(text), text);
  }
});

test("a text near a limit is left to the whole parser", () => {
  const deep = `a: ${"[".repeat(40)}${"]".repeat(40)}`;
  for (const text of [deep, `${"k".repeat(1100)}: 1`, `a: [${"1,".repeat(LIMITS.values)}1]`]) {
    assert.not.ok(agree(text));
  }
});

test.run();
