// Measures the panel beside Debian's ustreamer, on one emulated camera in one boot.
import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { Product } from "../kernel/product.ts";
import { Lab, type Camera } from "../kernel/rig/index.ts";
import { startTune, TUNABLE, type Tune } from "../kernel/tune-support.ts";
import { launchBrowser, PanelPage } from "../support/browser.ts";
import { median } from "./measure.ts";

const SIZE = "1280x720";
const [WARM_UP_MS, COUNTING_MS] = [10_000, 20_000];
const [FRAMES, PAGE_LOADS, MOVES, SETS] = [5000, 50, 21, 5];
/** The command collects its garbage 5 s after the last request. */
const REST_MS = 15_000;
/** Memory that is this close counts as not grown: the heap's size moves in steps. */
const MEMORY_NOISE = 1.05;
const MS_A_TICK = 10;

/** Receives frames until it is stopped. */
interface Viewer {
  frames: number;
  stop(): Promise<void>;
}

interface Bench {
  lab: Lab;
  product: Product;
  camera: Camera;
}

const megabytes = (kilobytes: number): string => `${(kilobytes / 1024).toFixed(1)} MB`;
const open = async (url: string): Promise<IncomingMessage> => (await once(get(url), "response"))[0];

export async function tuneRows() {
  const lab = await Lab.boot({ kernel: "6.12", forward: "free" });
  const browser = await launchBrowser();
  try {
    const product = await Product.install(lab);
    const camera = await product.only({ ...TUNABLE, formats: { MJPG: { [SIZE]: [30] } } });
    const bench = { lab, product, camera };
    const peer = await ustreamer(bench);
    const tune = await startTune(lab, product, "-d", camera.node);
    const openPage = () => PanelPage.open(browser, tune.url);
    return [
      ...(await delivery(bench, tune, peer)),
      await latency(bench, await openPage()),
      ...(await endurance(bench, tune, openPage)),
      await idleness(bench),
    ];
  } finally {
    await browser.close();
    await lab.down();
  }
}

async function streamViewer(url: string): Promise<Viewer> {
  const response = await open(url);
  const viewer = { frames: 0, stop: async () => void response.destroy() };
  const marker = "image/jpeg";
  let tail = "";
  response.setEncoding("latin1").on("data", (text: string) => {
    viewer.frames += (tail + text).split(marker).length - 1;
    tail = (tail + text).slice(1 - marker.length);
  });
  return viewer;
}

/** Asks as the page does. */
async function pageViewer(tune: Tune): Promise<Viewer> {
  let stopped = false;
  const viewer = { frames: 0, stop: () => ((stopped = true), asking) };
  const ask = async () => {
    for (let after = ""; !stopped; viewer.frames++) {
      const response = await open(tune.route("frame", `after=${after}`));
      if (response.statusCode !== 200) throw new Error(String(await response.toArray()));
      after = String(response.headers["frame-number"]);
      await once(response.resume(), "end");
    }
  };
  const asking = ask();
  return viewer;
}

async function rates({ product }: Bench, pid: number, viewer: Viewer) {
  const read = async () => ({
    ...(await product.guest.call("usage", pid)),
    frames: viewer.frames,
    at: performance.now(),
  });
  await sleep(WARM_UP_MS);
  const before = await read();
  await sleep(COUNTING_MS);
  const after = await read();
  await viewer.stop();
  const frames = after.frames - before.frames;
  return { fps: (1000 * frames) / (after.at - before.at), cpu: (MS_A_TICK * (after.ticks - before.ticks)) / frames };
}

async function ustreamer(bench: Bench) {
  const { lab, camera } = bench;
  const job = await lab.start(`exec ustreamer -d ${camera.node} -m MJPEG -r ${SIZE} -p ${lab.forwardedPort}`);
  await job.line(/Capturing \.\.\./, { stream: "stderr" });
  const measured = await rates(bench, job.pid, await streamViewer(`http://127.0.0.1:${lab.forwardedPort}/stream`));
  await job.signal("SIGTERM");
  await job.wait();
  return measured;
}

async function delivery(bench: Bench, tune: Tune, peer: { fps: number; cpu: number }) {
  const ways = {
    "an MJPEG stream": await rates(bench, tune.job.pid, await streamViewer(tune.route("stream"))),
    "a request for each, as the page": await rates(bench, tune.job.pid, await pageViewer(tune)),
  };
  return Object.entries(ways).flatMap(([way, { fps, cpu }]) => [
    {
      what: `tune: MJPG frames delivered, ${way}`,
      measured: `${Math.round((100 * fps) / peer.fps)}% (${fps.toFixed(1)} a second, ustreamer ${peer.fps.toFixed(1)})`,
      target: "at least 90% of ustreamer's",
      met: fps >= 0.9 * peer.fps,
    },
    {
      what: `tune: server CPU for each frame, ${way}`,
      measured: `${(cpu / peer.cpu).toFixed(2)} times (${cpu.toFixed(1)} ms, ustreamer ${peer.cpu.toFixed(1)} ms)`,
      target: "none; aim, 2 times",
      met: true,
    },
  ]);
}

/** Both with the picture running. */
async function latency({ lab, camera }: Bench, panel: PanelPage) {
  await panel.untilText("Live");
  const move = (slider, value: number) => {
    slider.value = value;
    const at = Date.now();
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    return at;
  };
  const [moves, sets]: number[][] = [[], []];
  while (moves.length < MOVES) {
    const written = camera.untilWrite(camera.writes.length + 1).then(Date.now);
    const movedAt = await panel.named("slider", "Brightness").evaluate(move, 100 + moves.length);
    moves.push((await written) - movedAt);
    await panel.untilText(`+ brightness: ${99 + moves.length}`);
  }
  // The first fills the code cache.
  for (let round = 0; round <= SETS; round++) {
    const set = `camstate set contrast=${round} -d ${camera.node} >&2`;
    const microseconds = await lab.output(`a=\${EPOCHREALTIME/.}; ${set} && echo $((\${EPOCHREALTIME/.} - a))`);
    if (round > 0) sets.push(Number(microseconds) / 1000);
  }
  await panel.close();
  const [ours, whole] = [median(moves), median(sets)];
  return {
    what: "tune: from a slider's move to the camera's write, against a whole camstate set",
    measured: `${(ours / whole).toFixed(3)} times (${ours} ms, ${Math.round(whole)} ms)`,
    target: "under 0.1 times",
    met: ours < whole / 10,
  };
}

async function endurance({ lab, product }: Bench, tune: Tune, openPage: () => Promise<PanelPage>) {
  const usage = (pid = tune.job.pid) => product.guest.call("usage", pid);
  const bare = await lab.start("exec node -e 'setInterval(() => {}, 1e9)'");
  await sleep(REST_MS);
  const [before, { residentKb: bareKb }] = [await usage(), await usage(bare.pid)];

  const stalled = await open(tune.route("stream"));
  stalled.on("error", () => {});
  const viewers = [await streamViewer(tune.route("stream")), await pageViewer(tune)];
  const panel = await openPage();
  for (let loads = 1; loads < PAGE_LOADS; loads++) {
    await panel.page.reload();
    await panel.untilText("Live");
  }
  await panel.close();
  while (viewers.reduce((sum, { frames }) => sum + frames, 0) < FRAMES) await sleep(1000);
  const busy = await usage();
  for (const viewer of viewers) await viewer.stop();
  stalled.destroy();
  await sleep(REST_MS);
  const after = await usage();

  const work = `${FRAMES.toLocaleString("en")} frames, ${PAGE_LOADS} page loads and a stalled viewer`;
  return [
    {
      what: `tune: resident memory before and after ${work}`,
      measured: `${megabytes(before.residentKb)}, ${megabytes(after.residentKb)}`,
      target: "no growth (within 5%)",
      met: after.residentKb <= MEMORY_NOISE * before.residentKb,
    },
    {
      what: "tune: resident memory at the end of that work, against an idle Node.js process",
      measured: `${(busy.residentKb / bareKb).toFixed(2)} times (${megabytes(busy.residentKb)}, ${megabytes(bareKb)})`,
      target: "under 2 times",
      met: busy.residentKb < 2 * bareKb,
    },
    {
      what: "tune: descriptors before and after that work",
      measured: `${before.descriptors}, ${after.descriptors}`,
      target: "no growth",
      met: after.descriptors <= before.descriptors,
    },
  ];
}

async function idleness({ lab, camera }: Bench) {
  const count = "cat /sys/bus/usb/devices/1-1/urbnum";
  const [before = NaN, after = NaN] = (await lab.output(`${count}; sleep 10; ${count}`)).split("\n").map(Number);
  const other = await lab.sh(`v4l2-ctl -d ${camera.node} --stream-mmap --stream-count 3 2>&1`);
  const isFree = other.stdout.includes("<<<");
  return {
    what: "tune: USB transfers in 10 s with no page open",
    measured: `${after - before}, and v4l2-ctl ${isFree ? "streams" : "cannot stream"}`,
    target: "0, and the camera is free",
    met: after === before && isFree,
  };
}
