// Measures camstate on real drivers with emulated cameras, in one boot. Alone: npm run build && npx tsx test/bench/kernel.ts
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { assertEnds, MANUAL, Product, untilHolds } from "../kernel/product.ts";
import { cameras, Lab, parseKernel, type Job } from "../kernel/rig/index.ts";
import { setRows } from "./set.ts";

interface Figure {
  what: string;
  measured: string;
  target: string;
  met: boolean;
}

const SLOW_TRANSFER_MS = 50;
const SLOW_ROUNDS = 3;
const CORRECTIONS = 1000;
const REPLUGS = 50;
/** Long enough for V8 to collect garbage and hand the memory back, which it does when a process is idle. */
const REST_MS = 30_000;
/** Memory that is this close counts as not grown: the heap's size moves in steps. */
const MEMORY_NOISE = 1.05;
/** watch backs off from a control that drifts six times in 20 s. */
const ROUND_MS = 4200;
/** vivid controls that take both 0 and 1, and that change no other. */
const DRIFTING =
  /^ *(brightness|contrast|saturation|hue|volume|mute|\w+_flip|alpha_\w+|boolean|integer_32_bits|show_\w+|insert_\w+|sensor_\w+|test_pattern|osd_\w+|\w+_movement) (0x\w+)/gm;

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
const megabytes = (kilobytes: number): string => `${(kilobytes / 1024).toFixed(1)} MB`;

export async function kernelBenchmarks(): Promise<Figure[]> {
  const lab = await Lab.boot({ kernel: parseKernel(process.env["CAMSTATE_KERNEL"] ?? "6.12") });
  try {
    const product = await Product.install(lab);
    return [
      ...(await traffic(lab, product)),
      ...(await setRows(lab, product)),
      await slowCameras(lab, product),
      ...(await watching(lab, product)),
    ];
  } finally {
    await lab.down();
  }
}

async function traffic(lab: Lab, product: Product): Promise<Figure[]> {
  const setBrightness = async (brightness: number) => {
    const ours = await product.only();
    await lab.output(`camstate apply ${await product.profile({ brightness })}`);
    const theirs = await product.only();
    await lab.output(`v4l2-ctl -d ${theirs.node} -c brightness=${brightness}`);
    return { ours, theirs };
  };
  const change = await setBrightness(140);
  const same = await setBrightness(cameras.webcam.controls.brightness.default);
  return [
    {
      what: "USB transfers to change one control on a freshly plugged webcam",
      measured: `${change.ours.transfers} (v4l2-ctl ${change.theirs.transfers})`,
      target: "at most half of v4l2-ctl, and at most 12",
      met: change.ours.transfers <= Math.min(12, change.theirs.transfers / 2),
    },
    {
      what: "Writes when nothing differs",
      measured: `${same.ours.writes.length} (v4l2-ctl ${same.theirs.writes.length})`,
      target: "0",
      met: same.ours.writes.length === 0,
    },
  ];
}

/** From the first USB transfer to the last, as the cameras see them. That leaves out start-up. */
async function slowCameras(lab: Lab, product: Product): Promise<Figure> {
  const profile = await product.profile(MANUAL.controls);
  const busyTime = async (ports: number[]): Promise<number> => {
    await lab.unplugAll();
    const plugged = await Promise.all(
      ports.map((port) => lab.plug(port, { ...cameras.webcam, serial: `S${port}`, transfer_ms: SLOW_TRANSFER_MS })),
    );
    const job = await product.start(["apply", profile]);
    const times: number[] = [];
    for (let seen = 0; job.running; await sleep(2)) {
      const transfers = plugged.reduce((sum, camera) => sum + camera.transfers, 0);
      if (transfers > seen) times.push(performance.now());
      seen = transfers;
    }
    assertEnds(await job.wait(), 0);
    return Math.max(...times) - Math.min(...times) + SLOW_TRANSFER_MS;
  };
  const [ones, fours]: [number[], number[]] = [[], []];
  for (let round = 0; round < SLOW_ROUNDS; round++) {
    ones.push(await busyTime([1]));
    fours.push(await busyTime([1, 2, 3, 4]));
  }
  const [one, four] = [median(ones), median(fours)];
  return {
    what: `Time in device calls, four slow cameras (${SLOW_TRANSFER_MS} ms a transfer) against one`,
    measured: `${(four / one).toFixed(2)} times (${Math.round(four)} ms, ${Math.round(one)} ms)`,
    target: "at most 1.5 times",
    met: four <= 1.5 * one,
  };
}

async function watching(lab: Lab, product: Product): Promise<Figure[]> {
  const ids = [...(await lab.output("v4l2-ctl -d 0 -l")).matchAll(DRIFTING)].map(([, , id]) => Number(id));
  const profiles = [
    await product.profile(MANUAL.controls),
    await product.profile(Object.fromEntries(ids.map((id) => [id, 0])), { driver: "vivid" }),
  ];
  await product.only();
  const vivid = await product.guest.call("open", "/dev/video0");
  const bare = await lab.start("exec node -e 'setInterval(() => {}, 1e9)'");
  const watcher = await product.start(["watch", ...profiles]);
  for (const _ of profiles) await watcher.line(/^applied/);
  const atRest = async () => {
    await sleep(REST_MS);
    return product.guest.call("usage", watcher.pid);
  };

  const before = await atRest();
  const { residentKb: bareKb } = await product.guest.call("usage", bare.pid);
  await drift(watcher, ids, (id) => product.guest.call("set", vivid, [id], 1));
  const delays = await replug(lab, watcher);
  const after = await atRest();

  const work = `${CORRECTIONS.toLocaleString("en")} corrections and ${REPLUGS} replugs`;
  return [
    {
      what: "watch: from plugging in to the right values, USB enumeration included",
      measured: `median ${Math.round(median(delays))} ms, slowest ${Math.round(Math.max(...delays))} ms`,
      target: "under 2000 ms",
      met: Math.max(...delays) < 2000,
    },
    {
      what: "watch: resident memory at rest, against an idle Node.js process",
      measured: `${(before.residentKb / bareKb).toFixed(2)} times (${megabytes(before.residentKb)}, ${megabytes(bareKb)})`,
      target: "at most 1.6 times",
      met: before.residentKb <= 1.6 * bareKb,
    },
    {
      what: `watch: resident memory before and after ${work}`,
      measured: `${megabytes(before.residentKb)}, ${megabytes(after.residentKb)}`,
      target: "no growth (within 5%)",
      met: after.residentKb <= MEMORY_NOISE * before.residentKb,
    },
    {
      what: `watch: descriptors before and after ${work}`,
      measured: `${before.descriptors}, ${after.descriptors}`,
      target: "no growth",
      met: after.descriptors <= before.descriptors,
    },
  ];
}

/** Changes one control at a time, and waits for each correction. */
async function drift(watcher: Job, ids: number[], change: (id: number) => Promise<void>): Promise<void> {
  for (let done = 0; done < CORRECTIONS; done += ids.length) {
    const roundIsOver = sleep(ROUND_MS);
    for (const id of ids.slice(0, CORRECTIONS - done)) {
      await change(id);
      await watcher.line(/^corrected/);
    }
    await roundIsOver;
  }
}

async function replug(lab: Lab, watcher: Job): Promise<number[]> {
  const delays: number[] = [];
  while (delays.length < REPLUGS) {
    const earlier = lab.camera(1);
    await earlier.unplug();
    await watcher.line(/unplugged/);
    const start = performance.now();
    const plugged = lab.plug(1, cameras.webcam);
    const camera = await watcher.until("a new camera", () => (lab.camera(1) === earlier ? undefined : lab.camera(1)));
    await untilHolds(watcher, camera, MANUAL.firmware);
    delays.push(performance.now() - start);
    await Promise.all([plugged, watcher.line(/^applied/)]);
  }
  return delays;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const { what, measured, target, met } of await kernelBenchmarks()) {
    console.log(`${met ? "met   " : "MISSED"} ${what}: ${measured}; target ${target}`);
  }
}
