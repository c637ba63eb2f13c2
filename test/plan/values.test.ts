import { test } from "uvu";
import * as assert from "uvu/assert";
import { Budget, field } from "../../src/document/node.ts";
import { parseYaml } from "../../src/document/yaml.ts";
import { Rejection } from "../../src/plan/values/rejection.ts";
import { resolveValue } from "../../src/plan/values/resolve.ts";
import { Source } from "../../src/text/source.ts";

const base = { id: 0x0098f900, name: "Control", flags: [] };
const integer = (min, max, step = 1, more = {}) => ({
  ...base,
  type: "integer",
  min: BigInt(min),
  max: BigInt(max),
  step: BigInt(step),
  ...more,
});
const menu = (labels, more = {}) => {
  const items = Object.entries(labels).map(([index, label]) => ({ index: Number(index), label }));
  return { ...base, type: "menu", min: 0n, max: BigInt(items.at(-1)?.index ?? 3), items, ...more };
};
const EXPOSURE = menu({ 1: "Manual Mode", 3: "Aperture Priority Mode" }, { id: 0x009a0901, default: 3n });
const LEVEL = menu({ 0: "1", 1: "1b", 2: "1.1", 4: "1.3", 10: "3.2", 11: "4" });
const GRID = { ...integer(0, 9), type: "u8", dims: [2, 3], default: 4n };
const DYNAMIC = { ...integer(0, 9), dims: [4], flags: ["dynamic-array"], value: [1n, 1n] };

// For each control: what is written, and the value that it means or a part of the fix.
const CASES = {
  integer: [
    integer(0, 250, 5, { default: 10n }),
    [
      ["30", 30n],
      ['"90"', 90n],
      ["90.0", 90n],
      ["+5", 5n],
      ["0x1e", 30n],
      ["1e2", 100n],
      ["min", 0n],
      ["MAX", 250n],
      ["default", 10n],
      ["33%", 85n],
      ["0%", 0n],
      ["100 %", 250n],
      ["12.5%", 30n],
      ["33", /Use 30 or 35/],
      ["255", /nearest value is 250/],
      ["-5", /nearest value is 0/],
      ["32.5", /whole numbers only.*30 or 35/],
      ["101%", /0% to 100%/],
      ["010", /Write 10, or 8/],
      ["1,5", /comma/],
      ["true", /whole number/],
      ["[1]", /whole number/],
      ["1e999", /whole number/],
    ],
  ],
  "steps from the minimum": [
    integer(-7, 10, 4),
    [
      ["-3", -3n],
      ["\u22123", -3n],
      ["max", 9n],
      ["100%", 9n],
      ["0", /Use -3 or 1/],
      ["-3.5", /Use -7 or -3/],
      ["10", /nearest value is 9/],
    ],
  ],
  "step 0": [integer(0, 9, 0), [["7", 7n]]],
  "0 to 1": [integer(0, 1), [["off", 0n]]],
  "64 bits": [
    { ...integer(-(2n ** 63n), 2n ** 63n - 1n), type: "integer64" },
    [
      ["9007199254740993", 9007199254740993n],
      ["-9223372036854775808", -(2n ** 63n)],
      ["0x7fffffffffffffff", 2n ** 63n - 1n],
      ["9223372036854775808", /nearest/],
    ],
  ],
  "a bad default": [
    integer(0, 95, 1, { default: 57343n }),
    [
      ["default", /device is at fault/],
      ["5", 5n],
    ],
  ],
  "minimum above maximum": [
    integer(9, 1, 1, { value: 128n }),
    [
      ["5", /device is at fault/],
      ["max", /device is at fault/],
      ["128", 128n],
    ],
  ],
  "a value outside its range": [
    integer(0, 10, 1, { value: 99n }),
    [
      ["99", 99n],
      ["98", /range is 0 to 10/],
    ],
  ],
  boolean: [
    { ...base, type: "boolean", default: 1n },
    [
      ["true", 1n],
      ["No", 0n],
      ["ON", 1n],
      ["0", 0n],
      ['"yes"', 1n],
      ["default", 1n],
      ["2", /true or false/],
    ],
  ],
  exposure: [
    EXPOSURE,
    [
      ["manual", 1n],
      ["Manual-Mode", 1n],
      ["auto", 3n],
      ["aperture priority", 3n],
      ["3", 3n],
      ["default", 3n],
      ["2", /Use Manual Mode \(1\) or/],
      ["mode", /several/],
      ["man", /Use/],
      ["true", /Use/],
      ["{ index: 0 }", /Use/],
    ],
  ],
  "two automatic items": [
    menu({ 1: "Manual Mode", 2: "Shutter Priority Mode", 3: "Aperture Priority Mode" }, { id: 0x009a0901 }),
    [["auto", /several/]],
  ],
  frequency: [
    menu({ 0: "Disabled", 1: "50 Hz", 2: "60 Hz" }),
    [
      ["50hz", 1n],
      ["60", 2n],
      ["1", 1n],
      ["off", /Use/],
      ["Disabeld", /Did you mean Disabled/],
      ["01", /leading zero/],
    ],
  ],
  "a switch as a label": [
    menu({ 0: "Blink", 1: "Off", 2: "On" }),
    [
      ["false", 1n],
      ["off", 1n],
      ["yes", 2n],
    ],
  ],
  "a hole whose number is in a label": [
    menu({ 1: "Zone 2", 3: "Zone 9" }),
    [
      ["2", /Use/],
      ["9", 3n],
    ],
  ],
  "signs in labels": [
    menu({ 0: "-1 EV", 1: "1 EV" }),
    [
      ["-1ev", 0n],
      ["1 ev", 1n],
    ],
  ],
  "a label named Default": [
    menu({ 0: "Default", 1: "sRGB" }, { default: 1n }),
    [
      ["Default", 0n],
      ["default", 1n],
    ],
  ],
  "numbers as labels": [
    LEVEL,
    [
      ["4", /\{ index: 4 \}.*\{ item: 4 \}/],
      ["{ index: 4 }", 4n],
      ["{ item: 4 }", 11n],
      ["1.1", 2n],
      ["11", 11n],
      ["1b", 1n],
      ["{ item: 11 }", /Use/],
    ],
  ],
  "integer menu": [
    { ...menu({ 0: "-1000", 1: "0", 2: "1000" }), type: "integer-menu" },
    [
      ["-1000", 0n],
      ["1000", 2n],
      ["0", /both an index/],
      ["2", 2n],
      ["500", /Use/],
    ],
  ],
  "no items": [
    menu({}, { value: 0n }),
    [
      ["1", /device is at fault/],
      ["0", 0n],
    ],
  ],
  bitmask: [
    { ...base, type: "bitmask", max: 0x80000011n },
    [
      ["0x80000001", 0x80000001n],
      ["-2147483648", 0x80000000n],
      ["3", /usable bits are 0x80000011/],
      ["0x180000000", /usable/],
      ["[a]", /Write a number/],
    ],
  ],
  "named bits": [
    { ...base, id: 0x009a091b, type: "bitmask", max: 5n },
    [
      ["[exposure, Focus]", 5n],
      ["[]", 0n],
      ["[white balance]", /exposure and focus/],
      ["[zoom]", /list out of/],
    ],
  ],
  string: [
    { ...integer(2, 6, 2), type: "string" },
    [
      ["0012", "0012"],
      ["é", "é"],
      ["true", "true"],
      ["abc", /this has 3/],
      ['"a\\0"', /NUL/],
      ["default", /no valid default/],
    ],
  ],
  array: [
    GRID,
    [
      ["[[1, 2, 3], [4, max, 6]]", [1n, 2n, 3n, 4n, 9n, 6n]],
      ["7", Array(6).fill(7n)],
      ["default", Array(6).fill(4n)],
      ["[1, 2, 3, 4, 5, 6]", /2x3/],
      ["[[1, 2], [3, 4]]", /has 2/],
      ["[[1, 2, 3], [4, 5, 10]]", /nearest value is 9/],
    ],
  ],
  "dynamic array": [
    DYNAMIC,
    [
      ["[5]", [5n]],
      ["3", [3n, 3n]],
      ["[]", /1 to 4/],
      ["[1, 2, 3, 4, 5]", /1 to 4/],
    ],
  ],
  area: [
    { ...base, type: "area" },
    [
      ["{ height: 2, width: 3 }", { width: 3, height: 2 }],
      ["{ width: 3 }", /height: N/],
      ["{ width: 0, height: 1 }", /at least/],
      ["{ width: 4294967296, height: 1 }", /must be 0 to/],
    ],
  ],
  compound: [
    { ...base, type: "compound", elementSize: 2 },
    [
      ['{ hex: "0A ff" }', { hex: "0aff" }],
      ["{ hex: 0012 }", { hex: "0012" }],
      ["{ hex: 00 }", /exactly 2 bytes/],
      ["{ hex: xyzw }", /two hex digits/],
    ],
  ],
};

for (const [name, [control, cases]] of Object.entries(CASES)) {
  test(name, () => {
    for (const [written, expected] of cases) {
      const result = resolveValue(control, field(parseYaml(new Source("t", `v: ${written}`), new Budget(100)), "v"));
      if (expected instanceof RegExp) {
        assert.match(
          result instanceof Rejection ? result.fix : "",
          expected,
          `${written} gave ${result.fix ?? result}`,
        );
      } else assert.equal(result, expected, `${written} gave ${result.fix ?? result}`);
    }
  });
}

test.run();
