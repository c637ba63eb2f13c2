import { validate } from "../../src/index.ts";
import { command, DEVICES, PATHS, print } from "../command.ts";
import { renderRun } from "../render/run.ts";

export default command({
  name: "validate",
  summary: "Check profiles; with -d, against a device's rules too",
  operand: PATHS,
  options: { device: DEVICES },
  examples: [
    ["validate cameras/", "Check the syntax of a folder of profiles"],
    ["validate desk.yaml -d webcam.json", "Check names and values against a recorded device"],
  ],
  async run({ operands, device, json }, terminal) {
    return print(await validate({ profiles: operands, device }), json, terminal, (report) =>
      renderRun(report, terminal.out),
    );
  },
});
