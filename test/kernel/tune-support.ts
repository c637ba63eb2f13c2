// camstate tune inside a lab.
import { assertEnds, type Product } from "./product.ts";
import { cameras, type Job, type Lab } from "./rig/index.ts";

/** Its first format is small, since each frame crosses an emulated USB bus and an emulated network. */
export const TUNABLE = {
  ...cameras.brio,
  formats: { MJPG: { "640x480": [30, 15], "1280x720": [30, 60] }, YUYV: { "160x120": [30, 7.5] } },
};

export interface Tune {
  job: Job;
  url: string;
  /** A route's address, with the token. */
  route(name: string, query?: string): string;
  /** Ctrl-C. */
  stop(): Promise<void>;
}

/** The lab must forward a port. */
export async function startTune(lab: Lab, product: Product, ...words: string[]): Promise<Tune> {
  const job = await product.start(["tune", "--port", String(lab.forwardedPort), ...words]);
  const url = await job.line(/^/, { timeoutMs: 180_000 });
  return {
    job,
    url,
    route: (name, query = "") => `${url.replace("/?", `/api/${name}?`)}&${query}`,
    async stop() {
      await job.signal("SIGINT");
      assertEnds(await job.wait(), 0);
    },
  };
}
