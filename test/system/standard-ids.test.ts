import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CLASSES, MACRO_ALIASES } from "../../src/control/standard-controls.ts";
import { standardNamed } from "../../src/control/standard.ts";

/** The header of Linux 6.1 defines over 400 of them. */
const FEWEST_COMPARED = 350;

function outputOf(program: string): string {
  const folder = mkdtempSync(join(tmpdir(), "camstate-ids-"));
  try {
    execFileSync("cc", ["-x", "c", "-o", join(folder, "ids"), "-"], { input: program });
    return execFileSync(join(folder, "ids"), { encoding: "utf8" });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test("every standard ID equals the kernel header's", () => {
  const macros = [
    ...CLASSES.flatMap(({ table }) => table.match(/(?<=^[0-9a-f]{4}=)\w+/gm) ?? []),
    ...MACRO_ALIASES.map(([deprecated]) => deprecated),
  ].map((macro) => `V4L2_CID_${macro}`);
  const program = [
    "#include <stdio.h>",
    "#include <linux/videodev2.h>",
    "#include <linux/uvcvideo.h>",
    "int main(void) {",
    ...macros.map((macro) => `#ifdef ${macro}\nprintf("${macro} %u\\n", (unsigned) ${macro});\n#endif`),
    "}",
  ];
  const lines = outputOf(program.join("\n")).trim().split("\n");
  assert.ok(lines.length >= FEWEST_COMPARED, `only ${lines.length} macros were compared`);
  for (const line of lines) {
    const [macro = "", id] = line.split(" ");
    assert.is(standardNamed(macro)?.id, Number(id), macro);
  }
});

test.run();
