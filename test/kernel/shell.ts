// Boots the rig by hand and runs one command in it.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { cameras, Lab, parseArchitecture, parseKernel, type CameraDescription } from "./rig/index.ts";

const USAGE = `Usage: npx tsx test/kernel/shell.ts [OPTIONS] 'COMMAND'

  --kernel 6.1|6.12   default 6.12
  --plug CAMERA       ${Object.keys(cameras).join(", ")}, or a description in a .json file; repeatable
  --systemd           boot systemd and udev
  --arch NAME         amd64 (the default), arm64 or armhf
  --media             add vimc's sub-devices and the codec vim2m
  --vivid OPTIONS     vivid's module options
  --overlay DIR       lay a folder over / before init
  --share DIR         share a folder besides the repository; repeatable
  --forward PORT      the guest's 127.0.0.1:PORT answers on the host's
  --timeout SECONDS   default 600

Example: npx tsx test/kernel/shell.ts --plug webcam 'v4l2-ctl -d /dev/video1 -c brightness=10'`;

function describe(camera: string): CameraDescription {
  if (camera.endsWith(".json")) return JSON.parse(readFileSync(camera, "utf8"));
  const description = new Map(Object.entries(cameras)).get(camera);
  if (!description) throw new Error(`Unknown camera "${camera}".\n\n${USAGE}`);
  return description;
}

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({
    options: {
      kernel: { type: "string", default: "6.12" },
      plug: { type: "string", multiple: true, default: [] },
      systemd: { type: "boolean" },
      arch: { type: "string", default: "amd64" },
      media: { type: "boolean" },
      vivid: { type: "string" },
      overlay: { type: "string" },
      share: { type: "string", multiple: true },
      forward: { type: "string" },
      timeout: { type: "string", default: "600" },
      help: { type: "boolean", short: "h" },
    },
    allowPositionals: true,
  });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  const timeoutMs = Number(values.timeout) * 1000;
  if (positionals.length === 0 || !(timeoutMs > 0)) throw new Error(USAGE);

  const lab = await Lab.boot({
    ...values,
    kernel: parseKernel(values.kernel),
    architecture: parseArchitecture(values.arch),
    plug: values.plug.map(describe),
    forward: values.forward === undefined ? undefined : Number(values.forward),
  });
  try {
    const { status, stdout, stderr } = await lab.sh(positionals.join(" "), { timeoutMs });
    process.stdout.write(stdout);
    process.stderr.write(stderr);
    for (const [index, name] of values.plug.entries()) {
      const { node, transfers, writes, stream, strays } = lab.camera(index + 1);
      console.error(`${name} (${node}): ${transfers} transfers, writes ${JSON.stringify(writes)}`);
      if (stream) console.error(`  last stream: ${JSON.stringify(stream)}`);
      if (strays.length > 0) console.error(`  strays: ${JSON.stringify(strays)}`);
    }
    return status;
  } finally {
    await lab.down();
  }
}

process.exitCode = await main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  return 1;
});
