import { capture } from "../../src/index.ts";
import { command, DEVICE, OUTPUT, printText } from "../command.ts";

export default command({
  name: "capture",
  summary: "Write a device's current state as a profile",
  options: {
    device: DEVICE,
    output: OUTPUT,
    format: { choices: ["yaml", "json"], requiresArg: true, describe: "By default as the file's name says, else yaml" },
    changed: { type: "boolean", describe: "Keep only what differs from the defaults" },
    stream: { type: "boolean", describe: "Add the pixel format, the size and the frame rate" },
  },
  examples: [
    ["capture -d 0 -o desk.yaml", "Save /dev/video0 as it is now"],
    ["capture --changed", "Print what differs from the defaults"],
  ],
  async run({ device, output, format, changed, stream, json }, terminal) {
    return printText(() => capture({ device, output, format, changed, stream }), json, output, terminal);
  },
});
