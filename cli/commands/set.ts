import { set, type SetOptions } from "../../src/index.ts";
import { command, DEVICES, print, tellWaits } from "../command.ts";
import { stopSignal } from "../signals.ts";

export default command({
  name: "set",
  summary: "Change controls now, wholly or not at all",
  operand: { name: "NAME=VALUE...", missing: "a control and its value", many: true },
  writes: true,
  options: {
    device: DEVICES,
    save: { type: "string", requiresArg: true, describe: "Then write the values into this profile" },
  },
  examples: [
    ["set brightness=140 -d 0", "Change one control of /dev/video0"],
    ["set auto_exposure=manual exposure_time_absolute=250", "Change several, in the order that works"],
    ["set zoom_absolute+=10", "Move it, and stop at the limit: for hot keys"],
    ["set pixel_format=MJPG size=1280x720 fps=30", "Change the stream"],
    ["set brightness=140 --save desk.yaml", "Change it, and keep it in a profile"],
  ],
  notes: "It has the checks, the rollback and the exit statuses of apply, and undo takes it back.",
  async run({ operands, device, save, json }, terminal) {
    const options: SetOptions = {
      settings: operands,
      device,
      save,
      onWait: tellWaits(terminal),
      // Read late, so that Ctrl-C still ends a wait for a recording on standard input.
      get signal() {
        return stopSignal();
      },
    };
    const [report, { renderSet }] = await Promise.all([set(options), import("../render/set.ts")]);
    return print(report, json, terminal, () => renderSet(report, terminal.out));
  },
});
