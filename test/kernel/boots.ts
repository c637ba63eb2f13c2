// Where each test file runs, and in what order.
import { readdirSync } from "node:fs";
import { KERNELS, type Platform } from "./rig/platform.ts";

export interface Boot extends Platform {
  file: string;
}

const EACH_KERNEL: Platform[] = KERNELS.map((kernel) => ({ kernel, architecture: "amd64" }));
const NEWER_KERNEL: Platform[] = [{ kernel: "6.12", architecture: "amd64" }];
const ARM: Platform[] = [
  { kernel: "6.12", architecture: "armhf" },
  { kernel: "6.12", architecture: "arm64" },
];

/** Any other file runs on each kernel. One is enough for a file whose subject is not the driver. */
const PLATFORMS: Partial<Record<string, Platform[]>> = {
  arm: ARM,
  media: NEWER_KERNEL,
  package: NEWER_KERNEL,
  service: NEWER_KERNEL,
  "service-watch": NEWER_KERNEL,
  set: NEWER_KERNEL,
};

/** Roughly how long a boot takes. The longest start first, so that the cores finish together. */
const SECONDS: Partial<Record<string, number>> = {
  package: 280,
  arm: 190,
  tune: 140,
  faults: 130,
  watch: 115,
  service: 110,
  interruptions: 95,
  comparison: 45,
  set: 45,
  rig: 45,
  vendor: 40,
  media: 30,
};
const USUAL_SECONDS = 70;

export function listBoots(): Boot[] {
  const seconds = (name: string): number => SECONDS[name] ?? USUAL_SECONDS;
  return readdirSync(new URL(".", import.meta.url))
    .flatMap((file) => /^(.*)\.test\.ts$/.exec(file)?.[1] ?? [])
    .toSorted((a, b) => seconds(b) - seconds(a) || a.localeCompare(b))
    .flatMap((name) => (PLATFORMS[name] ?? EACH_KERNEL).map((platform) => ({ ...platform, file: `${name}.test.ts` })));
}
