import { plan } from "../../src/index.ts";
import { printable } from "../../src/text/escape.ts";
import { command, DEVICES, IF_PRESENT, PATHS, print } from "../command.ts";
import { renderRun } from "../render/run.ts";

export default command({
  name: "plan",
  summary: "Show what apply would change",
  operand: PATHS,
  options: {
    device: DEVICES,
    out: { type: "string", requiresArg: true, describe: "Save the plan to this file, for apply" },
    "detailed-exitcode": { type: "boolean", describe: "Exit with 2 when there are changes" },
    "if-present": IF_PRESENT,
  },
  examples: [
    ["plan desk.yaml", "Compare the profile with its camera"],
    ["plan desk.yaml -d webcam.json", "The same with a recorded device"],
    ["plan desk.yaml --out desk.plan", "Save the plan, to apply exactly that later"],
  ],
  async run({ operands, device, out, json, ...flags }, terminal) {
    const options = {
      profiles: operands,
      device,
      out,
      detailedExitCode: flags["detailed-exitcode"],
      ifPresent: flags["if-present"],
    };
    return print(await plan(options), json, terminal, (report) => {
      const isSaved =
        out !== undefined &&
        (report.status === 0 || report.status === 2) &&
        report.results.every(({ status }) => status === 0);
      return renderRun(report, terminal.out) + (isSaved ? `Saved in ${printable(out)}, for camstate apply.\n` : "");
    });
  },
});
