import { apply, type ApplyOptions, type RunReport } from "../../src/index.ts";
import { command, DEVICES, IF_PRESENT, PATHS, print, secondsIn, tellWaits, usageError } from "../command.ts";
import { waitForEnter } from "../confirm.ts";
import { renderChanges, renderRun } from "../render/run.ts";
import { stopSignal } from "../signals.ts";
import type { Terminal } from "../terminal.ts";

export default command({
  name: "apply",
  summary: "Apply profiles, each wholly or not at all",
  operand: PATHS,
  writes: true,
  options: {
    device: DEVICES,
    wait: { type: "string", requiresArg: true, describe: "Wait this many seconds for an absent device" },
    "if-present": IF_PRESENT,
    rewrite: { type: "boolean", describe: "Write the values that read right too" },
    "confirm-within": {
      type: "string",
      requiresArg: true,
      describe: "Restore unless Enter is pressed within this many seconds",
    },
  },
  examples: [
    ["apply desk.yaml", "Put the camera in the profile's state"],
    ["apply /etc/camstate --wait 10", "Apply a folder, waiting for late cameras"],
    ["apply desk.yaml --confirm-within 15", "Try it, and keep it only on Enter"],
    ["apply desk.plan", "Apply a saved plan, unless it is stale"],
  ],
  notes:
    "Exit status: 0 done, 1 refused with nothing written, 3 no device, 4 failed and restored, 5 failed and not restored.",
  async run({ operands, device, rewrite, json, ...flags }, terminal) {
    const within = secondsIn("--confirm-within", flags["confirm-within"]);
    let shown = "";
    const options: ApplyOptions = {
      profiles: operands,
      device,
      rewrite,
      wait: secondsIn("--wait", flags.wait),
      ifPresent: flags["if-present"],
      confirm: within === undefined ? undefined : await confirmation(within, terminal, (text) => (shown = text)),
      onWait: tellWaits(terminal),
      // Read once the input files are in, so that Ctrl-C still ends a wait on standard input.
      get signal() {
        return stopSignal();
      },
    };
    return print(await apply(options), json, terminal, (report) =>
      report.status === 0 && report.results.every(({ outcome }) => outcome === "skipped")
        ? "Nothing was applied.\n"
        : renderRun(report, terminal.out).replace(shown, ""),
    );
  },
});

/** `onShown` hears of the changes that are on the screen already, where the result will go too. */
async function confirmation(
  seconds: number,
  { out, err }: Terminal,
  onShown: (text: string) => void,
): Promise<(report: RunReport) => Promise<boolean>> {
  if (seconds === 0) {
    throw usageError("--confirm-within 0 leaves no time to confirm", "For example: --confirm-within 15");
  }
  if (!(await import("node:tty")).isatty(0)) {
    throw usageError(
      "--confirm-within needs a terminal on standard input",
      "Run it in a terminal (ssh -t gives one), or leave the flag out.",
    );
  }
  return (report) => {
    const changes = renderChanges(report, err);
    if (out.columns !== undefined && err.columns !== undefined) onShown(changes);
    err.write(`${changes}Press Enter within ${seconds} s to keep this. Otherwise it is restored.\n`);
    return waitForEnter(seconds, stopSignal());
  };
}
