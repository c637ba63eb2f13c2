import { show } from "../../src/index.ts";
import { command, DEVICE, print } from "../command.ts";

export default command({
  name: "show",
  summary: "Show a device's controls and modes",
  options: { device: DEVICE },
  examples: [
    ["show -d 0", "The control panel of /dev/video0"],
    ["show -d 0 --json > webcam.json", "Record it, to use with -d where there is no camera"],
  ],
  async run({ device, json }, terminal) {
    const { renderPanel } = await import("../render/panel.ts");
    return print(await show({ device }), json, terminal, (report) => renderPanel(report, terminal.out));
  },
});
