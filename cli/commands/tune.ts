import { command, DEVICE } from "../command.ts";

export default command({
  name: "tune",
  summary: "Set a camera by eye in the browser, and save it as a profile",
  operand: { name: "[FILE]", missing: "" },
  writes: true,
  options: {
    device: DEVICE,
    port: { type: "string", requiresArg: true, describe: "Listen on this port; 0 takes any free one" },
    host: { type: "string", requiresArg: true, describe: "Listen on this address instead of 127.0.0.1" },
    "preview-url": {
      type: "string",
      requiresArg: true,
      describe: "Show this MJPEG stream, and leave the camera's own",
    },
    "no-open": { type: "boolean", describe: "Do not open a browser" },
  },
  examples: [
    ["tune desk.yaml", "Tune the camera, and save into desk.yaml"],
    ["tune printer.yaml --preview-url http://localhost:8080/stream", "Tune beside a running streamer"],
    ["tune -d snapshot.json", "Try the panel on a recorded device"],
  ],
  notes: "It runs until Ctrl-C, and leaves the camera as it is. One camstate undo takes the whole tuning back.",
  async run({ operands: [file], device, port, host, json, ...flags }, terminal) {
    const { runPanel } = await import("../tune.ts");
    return runPanel(
      { file, device, port, host, json, previewUrl: flags["preview-url"], open: !flags["no-open"] },
      terminal,
    );
  },
});
