import { devices } from "../../src/index.ts";
import { command, print } from "../command.ts";

export default command({
  name: "devices",
  summary: "List the devices, each with a match to paste",
  options: {},
  examples: [["devices", "See which cameras are present"]],
  async run({ json }, terminal) {
    const { renderDevices } = await import("../render/devices.ts");
    return print(await devices(), json, terminal, (report) => renderDevices(report, terminal.out));
  },
});
