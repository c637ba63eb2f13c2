import { watch, type WatchEvent } from "../../src/index.ts";
import { toJson } from "../../src/text/escape.ts";
import { command, PATHS } from "../command.ts";
import { renderEvent } from "../render/event.ts";
import { stayResident } from "../resident.ts";
import { stopSignal } from "../signals.ts";

export default command({
  name: "watch",
  summary: "Stay running, and keep devices in their profiles' state",
  operand: PATHS,
  writes: true,
  options: {},
  examples: [
    ["watch desk.yaml", "Correct drift, replugs and resets until stopped"],
    ["watch ~/.config/camstate --json", "Watch a folder, and log JSON Lines"],
  ],
  async run({ operands, json }, { out, err }) {
    const markBusy = await stayResident();
    const onEvent = (event: WatchEvent): void => {
      markBusy();
      if (json) out.write(`${toJson(event)}\n`);
      else (event.diagnostics.length > 0 ? err : out).write(renderEvent(event, out.columns !== undefined));
    };
    return watch({
      profiles: operands,
      onEvent,
      get signal() {
        return stopSignal();
      },
    });
  },
});
