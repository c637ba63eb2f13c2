import { get } from "../../src/index.ts";
import { command, DEVICE, print } from "../command.ts";
import { lines } from "../render/layout.ts";

export default command({
  name: "get",
  summary: "Print the values of controls, one a line",
  operand: { name: "NAME...", missing: "the name of a control, which camstate show lists", many: true },
  options: { device: DEVICE },
  examples: [
    ["get brightness -d 0", "Print one value, as set takes it"],
    ["get pixel_format size fps", "The stream of the only camera"],
  ],
  async run({ operands, device, json }, terminal) {
    const report = await get({ names: operands, device });
    return print(report, json, terminal, ({ values = [] }) => lines(values.map(({ text }) => text)));
  },
});
