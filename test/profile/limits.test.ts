import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { show, validate } from "../../src/index.ts";
import { LIMITS } from "../../src/text/limits.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { OVERSIZED } from "../support/oversized.ts";
import { codes, hasStatus, messages } from "../support/reports.ts";

for (const [limit, files] of Object.entries(OVERSIZED)) {
  test(`refused: ${limit}`, async () => {
    assert.match(
      messages(hasStatus(await validate({ profiles: [join(folderWith(files), "profile.yaml")] }), 1)),
      /past the limit|not a regular file/,
    );
  });
}

test("an endless file is refused without being read to its end", async () => {
  assert.equal(codes(await validate({ profiles: ["/dev/zero"] })), ["too-large"]);
});

test("a deeply nested snapshot is refused", async () => {
  assert.equal(codes(await show({ device: fileWith(`{"a":${"[".repeat(1_000_000)}`, "s.json") })), ["too-large"]);
});

test("just below the limits, files are read", async () => {
  hasStatus(await validate({ profiles: [fileWith(`controls:\n  grid: [${"1, ".repeat(LIMITS.arrayElements)}]`)] }), 0);
  // Each level names the next twice, which must not double the work.
  const levels = Array.from({ length: LIMITS.extendsDepth + 1 }, (_, at) => [
    `${at}.yaml`,
    at < LIMITS.extendsDepth ? `extends: [${at + 1}.yaml, ${at + 1}.yaml]` : "controls: {}",
  ]);
  hasStatus(await validate({ profiles: [join(folderWith(Object.fromEntries(levels)), "0.yaml")] }), 0);
});

test.run();
