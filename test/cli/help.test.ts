import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMANDS } from "../../cli/commands/index.ts";
import { camstate } from "../support/cli.ts";

test("help names each option's choices, and none of yargs' types", async () => {
  for (const { name, options } of COMMANDS) {
    const { stdout } = await camstate([...name.split(" "), "--help"]);
    assert.not.match(stdout, /\[(?:string|array|boolean|number|choices)/, name);
    const described = stdout.replace(/--json.*|Examples:[^]*/g, "");
    for (const { choices = [], hidden } of Object.values(options)) {
      for (const choice of hidden ? [] : choices) assert.match(described, choice, `${name}: ${choice}`);
    }
  }
});

test.run();
