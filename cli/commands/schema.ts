import { schema } from "../../src/index.ts";
import { command, DEVICE, printText } from "../command.ts";

export default command({
  name: "schema",
  summary: "Print the JSON Schema of profiles, for an editor",
  options: { device: DEVICE },
  examples: [["schema -d 0 > .webcam.schema.json", "With that device's names, ranges and menu items"]],
  notes: "In a profile, point to it with:\n# yaml-language-server: $schema=.webcam.schema.json",
  async run({ device, json }, terminal) {
    return printText(() => schema({ device }), json, undefined, terminal);
  },
});
