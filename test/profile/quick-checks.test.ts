// Data that passes the quick check never reaches ajv, so the two must agree.
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { ROOT } from "../support/files.ts";

const STORED = "test/stored/v1";
const SAMPLES = {
  profile: [`${STORED}/profile.yaml`, "profiles/stereo/rig.yaml", "profiles/video-call.yaml"],
  snapshot: [`${STORED}/snapshot.json`, "profiles/recorded/webcam.json"],
  "saved-plan": [`${STORED}/plan.json`],
  journal: readdirSync(`${ROOT}${STORED}/state`).map((name) => `${STORED}/state/${name}`),
};
const value = fc.oneof(
  fc.constantFrom(undefined, null, "", "1", -1, 0.5, 2 ** 53, [], {}),
  fc.jsonValue({ maxDepth: 2 }),
);
const change = fc.record({
  steps: fc.array(fc.nat(), { maxLength: 5, size: "max" }),
  newKey: fc.option(fc.constantFrom("x", "value", "stream", "constructor"), { freq: 2 }),
  value,
});

/** Follows the steps down as far as they lead, and there replaces, adds or removes one value. */
function changed(data, { steps: [step, ...steps], newKey, value }) {
  if (step === undefined || typeof data !== "object" || data === null) return value;
  const keys = Object.keys(data);
  const key = (steps.length === 0 && newKey) || (keys[step % keys.length] ?? "0");
  return Object.assign(Array.isArray(data) ? [...data] : { ...data }, {
    [key]: changed(data[key], { steps, newKey, value }),
  });
}

for (const [name, files] of Object.entries(SAMPLES)) {
  test(`the quick check of a ${name} agrees with ajv`, async () => {
    const { fits } = await import(`../../src/generated/validate-${name}.js`);
    const { validate } = await import(`../../src/generated/validate-${name}-fully.js`);
    const samples = files.map((file) => parse(readFileSync(ROOT + file, "utf8")));
    const verdicts = new Set();
    fc.assert(
      fc.property(fc.constantFrom(...samples), change, (sample, each) => {
        const data = JSON.parse(JSON.stringify(changed(sample, each)) ?? "null");
        verdicts.add(validate(data));
        assert.is(fits(data), validate(data));
      }),
      { numRuns: 1000 },
    );
    assert.is(verdicts.size, 2);
  });
}

test.run();
