import { undo } from "../../src/index.ts";
import { command, DEVICE, print, tellWaits } from "../command.ts";
import { renderRun } from "../render/run.ts";
import { stopSignal } from "../signals.ts";

export default command({
  name: "undo",
  summary: "Restore the state before the last apply",
  writes: true,
  options: { device: DEVICE },
  examples: [
    ["undo", "Take back the last apply that changed something"],
    ["undo -d 2", "Take back the last one on /dev/video2"],
  ],
  notes:
    "After an interrupted apply, it returns to the state before that one.\nFor an apply by root or by the service, run it with sudo.",
  async run({ device, json }, terminal) {
    const report = await undo({ device, signal: stopSignal(), onWait: tellWaits(terminal) });
    return print(report, json, terminal, () => renderRun(report, terminal.out));
  },
});
