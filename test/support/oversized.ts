import { LIMITS } from "../../src/text/limits.ts";

const numbered = (count, each) => Array.from({ length: count }, (_, at) => each(at));
const bomb = numbered(20, (at) => `  k${at + 1}: &k${at + 1} [${`*k${at}, `.repeat(9)}]`).join("\n");

/** For each limit, files whose profile.yaml goes past it. */
export const OVERSIZED = {
  "file size": { "profile.yaml": `controls: {}\n#${"x".repeat(LIMITS.fileBytes)}` },
  "nesting in YAML": { "profile.yaml": `controls:\n  gain: ${"[".repeat(500_000)}` },
  "nesting in block YAML": { "profile.yaml": `controls:\n  gain:\n    ${"- ".repeat(400_000)}1` },
  "nesting in JSON": { "profile.yaml": `{"controls": ${"[".repeat(500_000)}` },
  "expanding aliases": { "profile.yaml": `controls:\n  k0: &k0 [1]\n${bomb}` },
  "number of aliases": { "profile.yaml": `controls:\n  a: &a 1\n  b: [${"*a, ".repeat(LIMITS.aliases + 1)}]` },
  "values in YAML": { "profile.yaml": `controls:\n  gain: [${"1,".repeat(500_000)}]` },
  "empty values in YAML": { "profile.yaml": `controls:\n  gain:\n${"  -\n".repeat(250_000)}` },
  "values in JSON": { "profile.yaml": `{"controls": {"gain": [${"1,".repeat(500_000)}]}}` },
  "array size": { "profile.yaml": `controls:\n  gain: [${"1,".repeat(LIMITS.arrayElements + 1)}]` },
  settings: { "profile.yaml": `controls:\n${numbered(LIMITS.controls + 1, (at) => `  c${at}: 1`).join("\n")}` },
  devices: { "profile.yaml": `devices:\n${"- controls: {}\n".repeat(LIMITS.devices + 1)}` },
  "extends depth": Object.fromEntries(
    numbered(LIMITS.extendsDepth + 3, (at) => [at ? `${at}.yaml` : "profile.yaml", `extends: ${at + 1}.yaml`]),
  ),
  "extends: /dev/zero": { "profile.yaml": "extends: /dev/zero" },
};
