import { IMPORT_FORMATS } from "../../src/import/formats.ts";
import { importSettings } from "../../src/index.ts";
import { command, OUTPUT, printText } from "../command.ts";

export default command({
  name: "import",
  summary: "Turn another tool's settings into a profile",
  operand: { name: "FILE", missing: "a file: a script, a udev rule, a unit or another tool's settings" },
  options: {
    from: { choices: IMPORT_FORMATS, requiresArg: true, describe: "The format, when detection fails" },
    output: OUTPUT,
  },
  examples: [
    ["import set-camera.sh -o desk.yaml", "Convert a v4l2-ctl script, without running it"],
    ["import crowsnest.conf", "Print a profile for each camera in it"],
    ["import usb_cam.launch", "Convert the parameters of a ROS camera node"],
  ],
  async run({ operands: [file = ""], from, output, json }, terminal) {
    return printText(() => importSettings({ file, from, output }), json, output, terminal);
  },
});
